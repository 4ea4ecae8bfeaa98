"""The models by name. Each loads on first use."""

from __future__ import annotations

import copyreg
import importlib
from typing import Any

from tribo.errors import InputError, quoted, suggestion
from tribo.model import Model
from tribo.names import fold

# The five machine elements come first; the rest support them.
MODULES = {
    "squeeze-film": "tribo.solvers.squeeze_film.model",
    "journal": "tribo.solvers.journal.model",
    "gear": "tribo.solvers.gear.model",
    "spherical-pad": "tribo.solvers.spherical_pad.model",
    "face-seal": "tribo.solvers.face_seal.model",
    "oil": "tribo.solvers.journal.oil_model",
    "film": "tribo.solvers.film.model",
    "grid-convergence": "tribo.solvers.grid_convergence.model",
}


def model_named(name: object) -> Model:
    """The model that a user means by `name`."""
    key = next((key for key in MODULES if fold(key) == fold(str(name))), None)
    if key is None:
        raise InputError(f"{quoted(name)} is not a model; {suggestion(str(name), MODULES)}", field="model")
    model: Model = importlib.import_module(MODULES[key]).MODEL
    return model


def _reduced(model: Model) -> Any:
    """A model holds lambdas, so one of ours goes to another process by its name."""
    is_ours = model.name in MODULES and model_named(model.name) is model
    return (model_named, (model.name,)) if is_ours else model.__reduce_ex__(2)


copyreg.pickle(Model, _reduced)
