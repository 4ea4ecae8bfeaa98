"""The models and datasets described as JSON, for ``tribo list`` and the service."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from tribo.cases.library import Library
from tribo.files import PathLike
from tribo.harness.datasets.dataset import read_spec
from tribo.model import Field, Model
from tribo.units import KINDS


def describe_model(model: Model) -> dict[str, Any]:
    """Bounds and defaults are in coherent SI."""
    return {
        "name": model.name,
        "title": model.title,
        "built_in_solver": bool(model.solver),
        "inputs": {name: _field(field) | _limits(field) for name, field in model.input_fields.items()},
        "outputs": {name: _field(field) for name, field in model.output_fields.items()},
    }


def describe_datasets(reference: Sequence[PathLike] = ()) -> list[dict[str, Any]]:
    """A "dataset" has results to compute, and so a template; a "suite" is code."""
    found = []
    for entry in Library(reference).entries.values():
        columns = read_spec(entry.folder).columns.values() if entry.folder else ()
        form = "dataset" if any(column.role == "result" for column in columns) else "suite"
        found.append({"name": entry.name, "model": entry.model, "title": entry.title, "form": form})
    return found


def _field(field: Field) -> dict[str, Any]:
    units = [KINDS[kind].coherent for kind in field.kinds] if field.numeric else []
    return {"meaning": field.meaning, "kinds": list(field.kinds), "units": units}


def _limits(field: Field) -> dict[str, Any]:
    limits = {
        name: getattr(field, name) for name in ("default", "above", "at_least", "below", "at_most", "choices")
    }
    stated = {name: value for name, value in limits.items() if isinstance(value, int | float | str | tuple)}
    return {"required": field.required, "list": field.many} | {k: v for k, v in stated.items() if v != ()}
