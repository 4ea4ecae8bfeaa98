"""The pieces of physics that a squeeze film can use. Each, and each pair, needs an independent check."""

from __future__ import annotations

from collections.abc import Mapping

from tribo.solvers.squeeze_film.inputs import SqueezeFilmInputs

_METHODS = {
    "exact": "the exact film",
    "modal": "a series of modes",
    "grid": "the linear grid",
    "nonlinear": "the nonlinear film",
    "prony": "a given Prony series",
}


def options(inputs: SqueezeFilmInputs, groups: Mapping[str, float]) -> list[str]:
    """The options in use, beyond a ring in axial motion. A given series does not depend on the shape."""
    nonlinear = inputs.method == "nonlinear"
    used = {
        _METHODS[inputs.method]: True,
        "tilt": inputs.order,
        "a full disc": not inputs.inner_radius and inputs.method != "prony",
        "slip": inputs.mean_free_path,
        "gas inertia": inputs.density,
        "a Prony fit": inputs.fitted,
        "a frequency response": inputs.frequency is not None,
        "a response in time": inputs.time is not None,
        "a moving mass": inputs.moving_mass,
        "initial conditions": inputs.released,
        "the transform of a step": inputs.excitation == "step",
        "even nodes": nonlinear and inputs.radial_nodes,
    }
    return [words for words, on in used.items() if on]
