"""Opening the solver of a user's designs, ours or their own, with its evidence."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from tribo.files import PathLike
from tribo.harness.records.folder import RUN, USUAL_FOLDER, USUAL_RECORDS, stored_runs
from tribo.model import Model
from tribo.studies.evidence import BuiltInEvidence, SignoffPolicy, SolverEvidence

if TYPE_CHECKING:
    from tribo.harness.calling.outside import SolverSource


@contextmanager
def open_evidence(
    model: Model,
    solver: SolverSource | None = None,
    *,
    run: PathLike | None = None,
    timeout: float = 60.0,
    jobs: int | None = None,
    policy: SignoffPolicy | None = None,
    reference: Sequence[PathLike] = (),
) -> Iterator[SolverEvidence]:
    """For our solver, or else for `solver`, whose standing comes from the record `run` or its sign-offs."""
    path = None if run is None else Path(run)
    if solver is None:
        yield built_in_evidence(model, path, policy, reference)
        return
    from tribo.harness.calling.outside import solver_for  # slow to load
    from tribo.studies.outside_evidence import OutsideEvidence

    with ExitStack() as stack:
        outside = stack.enter_context(solver_for(model, solver, timeout, jobs))
        yield OutsideEvidence(
            model, outside, path, policy, stack, by_name=not callable(solver), reference=reference
        )


def built_in_evidence(
    model: Model,
    run: Path | None = None,
    policy: SignoffPolicy | None = None,
    reference: Sequence[PathLike] = (),
) -> BuiltInEvidence:
    """A user's own datasets count too: those of `run`, of the folders `reference`, or in `reports`.

    So do those of a failed run that is kept beside the sign-offs.
    """
    checks = None
    kept = [f for f in stored_runs(policy.records if policy else USUAL_RECORDS) if _has_users_datasets(f)]
    if model.solver and (run or reference or kept or _has_users_datasets(USUAL_FOLDER / RUN)):
        from tribo.studies.own_datasets import checks_with  # slow to load

        checks = checks_with(
            model, run and (run / RUN if run.is_dir() else run), reference, USUAL_FOLDER / RUN, kept
        )
    return BuiltInEvidence(model, policy, checks)


def _has_users_datasets(record: Path) -> bool:
    """Told from the bytes, as reading a whole validation's record would take a second."""
    try:
        found = record.stat()
    except OSError:
        return False
    return _holds_users_page(record.absolute(), found.st_mtime_ns, found.st_size)


@functools.lru_cache(256)
def _holds_users_page(record: Path, *version: int) -> bool:
    return record.is_file() and b'"users":true' in record.read_bytes()
