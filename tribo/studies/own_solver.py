"""A team's own solver, opened for work on a design."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import closing
from typing import Any

from tribo.door import Model
from tribo.errors import InputError, quoted
from tribo.files import PathLike
from tribo.harness.calling.live import Outside
from tribo.harness.calling.outside import SolverSource, open_solver

__all__ = ["SolverSource", "listed", "solver_for"]


def solver_for(
    model: Model, solver: SolverSource, timeout: float, jobs: int | None, files: Sequence[PathLike] = ()
) -> closing[Outside]:
    """For a `with` block. A solver file must be one for this model."""

    def named(name: str) -> Model:
        if name != model.name:
            raise InputError(f"is {quoted(name)}, but the design is of {model.name}", field="model")
        return model

    return closing(open_solver(solver, timeout, files, jobs=jobs, models=named))


def listed(value: Any) -> list[Any]:
    """One name or path, or several, as a list."""
    return [value] if isinstance(value, str | os.PathLike) else list(value)
