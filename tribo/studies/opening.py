"""Choosing who answers a design: our solver, or a team's own."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tribo.errors import InputError
from tribo.files import PathLike
from tribo.model import Model
from tribo.studies.designer import Designer, Signoffs

if TYPE_CHECKING:
    from tribo.harness.calling.outside import SolverSource


@contextmanager
def open_designer(
    model: Model,
    solver: SolverSource | None = None,
    *,
    run: PathLike | None = None,
    timeout: float = 60.0,
    jobs: int | None = None,
    signoffs: Signoffs | None = None,
) -> Iterator[Designer]:
    """Ours, or else `solver`, whose standing comes from the record `run` or from its sign-offs."""
    if solver is None:
        if run is not None:
            raise InputError("is the record of your own solver, and goes with --solver", field="run")
        yield Designer(model, signoffs)
        return
    from tribo.studies.own_solver import OwnDesigner, solver_for  # slow to load

    with solver_for(model, solver, timeout, jobs) as outside:
        yield OwnDesigner(model, outside, run, signoffs, named=not callable(solver))
