"""A design: a model and its inputs, from an input file or a mapping."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tribo.errors import InputError, located, quoted
from tribo.files import PathLike, read_toml
from tribo.model import Model
from tribo.solvers.catalogue import MODULES, model_named

DesignSource = PathLike | Mapping[str, Any]


@dataclass(frozen=True)
class Design:
    """`values` holds the inputs that were given, in coherent SI; they may not be complete yet."""

    model: Model
    values: dict[str, Any]
    file: str | None = None
    given: Mapping[str, Any] = field(default_factory=dict)  # as the user wrote them
    tolerances: Any = field(default_factory=dict)  # these two are read only by `assess`
    limits: Any = field(default_factory=dict)

    def __reduce__(self) -> tuple[Any, ...]:
        return Design, (self.model, self.values, self.file)  # `given` may hold anything

    def inputs(self, **changes: Any) -> Any:
        """The model's checked `Inputs`, with `changes` in coherent SI."""
        with located(file=self.file):
            return self.model.build(self.values | changes)


def read_design(
    source: DesignSource | None = None,
    changes: Mapping[str, Any] | None = None,
    *,
    reference: Sequence[PathLike] = (),
) -> Design:
    """Read an input file (format 1) or a mapping with the same keys; `changes` replace its entries.

    `reference` names the folders that hold a user's own models.
    """
    names, named = _models(reference)
    file = os.fspath(source) if isinstance(source, str | os.PathLike) else None
    if file in names:
        source, file = {"model": file}, None
    content = read_toml(file) if file is not None else source or {}
    with located(file=file):
        if not isinstance(content, Mapping):
            raise InputError(f"a design is a file's path or a mapping of inputs, not {quoted(content)}")
        given, extra = dict(content), dict(changes or {})
        header = {
            str(key).strip().lower(): part.pop(key)
            for part in (given, extra)
            for key in list(part)
            if str(key).strip().lower() in ("model", "format") or _is_a_table(key, part[key])
        }
        if header.get("format", 1) != 1:
            raise InputError(f"{quoted(header['format'])} is not one that this tribo reads", field="format")
        if "model" not in header:
            raise InputError(f"is missing; choose from {', '.join(names)}", field="model")
        model = named(header["model"])
        replaced = {model.input_named(key).name for key in extra}
        kept = {
            key: value for key, value in given.items() if model.input_named(str(key)).name not in replaced
        }
        return Design(
            model,
            model.read(kept | extra),
            file,
            kept | extra,
            header.get("tolerances", {}),
            header.get("limits", {}),
        )


def _is_a_table(key: object, value: object) -> bool:
    """Whether it is [tolerances] or [limits], and not an input of that name in a user's model."""
    table = isinstance(value, Mapping) and set(value) != {"value", "unit"}
    return table and str(key).strip().lower() in ("tolerances", "limits")


def _models(reference: Sequence[PathLike]) -> tuple[list[str], Callable[[object], Model]]:
    if not reference:
        return list(MODULES), model_named
    from tribo.cases.library import Library  # slow to load, and most designs are of our models

    library = Library(reference)
    return library.model_names, library.model
