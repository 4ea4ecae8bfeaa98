"""Choosing who answers a design: our solver, or a team's own."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from tribo.files import PathLike
from tribo.harness.records.folder import RUN, USUAL_FOLDER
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
    reference: Sequence[PathLike] = (),
) -> Iterator[Designer]:
    """Ours, or else `solver`, whose standing comes from the record `run` or from its sign-offs.

    For ours, a user's own datasets count too: those of the record `run`, or else of the folders `reference`.
    """
    path = None if run is None else Path(run)
    if solver is None:
        evidence = None
        if model.solver and (path or reference or _has_users_datasets(USUAL_FOLDER / RUN)):
            from tribo.studies.own_datasets import evidence_with  # slow to load

            evidence = evidence_with(
                model, path and (path / RUN if path.is_dir() else path), reference, USUAL_FOLDER / RUN
            )
        yield Designer(model, signoffs, evidence)
        return
    from tribo.studies.own_solver import OwnDesigner, solver_for  # slow to load

    with ExitStack() as stack:
        outside = stack.enter_context(solver_for(model, solver, timeout, jobs))
        yield OwnDesigner(model, outside, path, signoffs, stack, by_name=not callable(solver))


def _has_users_datasets(record: Path) -> bool:
    """Told from the bytes, as reading a whole validation's record would take a second."""
    try:
        found = record.stat()
    except OSError:
        return False
    return _holds_users_page(record.absolute(), found.st_mtime_ns, found.st_size)


@functools.lru_cache(4)
def _holds_users_page(record: Path, *version: int) -> bool:
    return record.is_file() and b'"users":true' in record.read_bytes()
