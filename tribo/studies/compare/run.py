"""Comparing two solvers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any

from tribo.errors import InputError, quoted, suggestion
from tribo.files import PathLike, listed
from tribo.harness.calling.outside import SolverSource, solver_for
from tribo.harness.calling.solver import BuiltInSolver, Caller, Solver
from tribo.studies.compare.findings import Unanswered, WorstDifference, leads, silences, worst_cases
from tribo.studies.compare.gauge import Within, read_limits
from tribo.studies.compare.result import Comparison
from tribo.studies.compare.search import AnswerPair, DisagreementSearch, compared_of
from tribo.studies.compare.space import make_space
from tribo.studies.design import DesignSource, read_design
from tribo.studies.vary import Vary, held_while_varied

__all__ = ["Comparison", "compare"]

MAX_CALLS = 20_000
_FEWEST = 0.5  # of the designs that either solver answers: so many must be compared, for a pass


def compare(
    design: DesignSource,
    solver: SolverSource,
    *,
    vary: Vary,
    against: SolverSource | None = None,
    within: Within = None,
    outputs: str | Sequence[str] = (),
    calls: int = 300,
    seed: int = 0,
    timeout: float = 60.0,
    jobs: int | None = None,
    reference: PathLike | Sequence[PathLike] = (),
    progress: Callable[[int, int, str], None] | None = None,
) -> Comparison:
    """Search ranges of a design's inputs for the worst disagreement between two solvers.

    Args:
        design: An input file's path, or a mapping with the same keys.
        solver: The solver under test, as for `validate`.
        vary: Texts such as ``"load=1 kN:9 kN"``, or a mapping of names to ``(low, high)``.
        against: The other solver; by default tribo's.
        within: The disagreement allowed: ``"2 %"``, or a list that may add ``"attitude_angle=1 deg"``.
        outputs: The outputs to compare; by default all that both give.
        calls: The most calls of each solver.
        seed: Another one tries other designs.
        timeout: Seconds allowed for each call of your solver.
        jobs, reference, progress: As for `validate`.

    Returns:
        The `Comparison`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> import tribo
        >>> oil = {"model": "oil", "oil": "SAE 30", "temperature": "60 degC"}
        >>> tribo.compare(oil, tribo.solve, vary="temperature=40 degC:80 degC", within="1 %", calls=8).passed
        True
    """
    if not 1 <= calls <= MAX_CALLS:
        raise InputError(f"must be from 1 to {MAX_CALLS}", field="calls")
    if seed < 0:
        raise InputError("must not be negative", field="seed")
    read = read_design(design, reference=listed(reference))
    model, space = read.model, make_space(read, vary)
    kinds = {name: model.kind_of(field, read.values) for name, field in model.output_fields.items()}
    limits = read_limits(within, model, kinds)
    wanted: list[str] = listed(outputs)
    for name in wanted:
        if name not in kinds:
            raise InputError(f"{quoted(name)} is not an output; {suggestion(name, kinds)}", field="output")
    if against is None and not model.solver:
        raise InputError(f"is missing: {model.name} has no built-in solver to compare with", field="against")

    def worst_of(trials: Sequence[AnswerPair]) -> dict[str, WorstDifference]:
        return {n: one for n, one in worst_cases(trials, kinds, limits).items() if n in (wanted or kinds)}

    with ExitStack() as stack:
        first = stack.enter_context(solver_for(model, solver, timeout, jobs))
        second = None if against is None else stack.enter_context(solver_for(model, against, timeout, jobs))
        other: Solver = second or BuiltInSolver()
        search = DisagreementSearch(space, Caller(first), Caller(other), calls, seed)
        search.run(lambda trials: leads(worst_of(trials)), progress or (lambda done, total, doing: None))
    if not search.trials:
        cause = f"no design in these ranges is valid: {search.refusals[0]}"
        raise InputError(cause, field="vary", file=read.file)
    worst, silent = worst_of(search.trials), silences(search.trials, wanted or list(kinds))
    names = {"solver": first.title, "against": other.title}
    named = {*wanted, *(n for n, limit in limits.items() if limit.named and n in (wanted or kinds))}
    problems = _problems(search, worst, silent, names, sorted(named - worst.keys()))
    warnings = [
        *held_while_varied(read, [one.field.name for one in space.ranges]),
        *first.warnings,
        *(second.warnings if second else ()),
        *_remarks(search, worst, wanted or kinds),
    ]
    return Comparison(tuple(warnings), space, names, kinds, seed, search.trials, worst, silent, problems)


def _problems(
    search: DisagreementSearch,
    worst: Mapping[str, WorstDifference],
    silent: Sequence[Unanswered],
    names: Mapping[str, str],
    missed: Sequence[str],
) -> tuple[str, ...]:
    problems = []
    both, answered = compared_of(search.trials)
    if both and both < _FEWEST * answered:
        problems.append(
            f"only {both} of {answered} designs were compared, as one solver did not answer the rest"
        )
    if past := [name for name, one in worst.items() if one.past]:
        problems.append(f"past the limit: {', '.join(past)}")
    problems += [
        f"{names[one.side]} {one.state} where the other answered" for one in silent if not one.declined
    ]
    if not worst:
        trial = search.trials[0]
        causes = [run.message for run in (trial.run, trial.reference) if run.message]
        problems.append("nothing was compared" + "".join(f": {cause}" for cause in causes[:1]))
    elif missed:
        problems.append(f"asked for, but never given by both: {', '.join(missed)}")
    if search.gave_up:
        problems.append(f"the search stopped after {Caller.MAX_TIME_OUTS} time-outs in a row")
    return tuple(problems)


def _remarks(
    search: DisagreementSearch, worst: Mapping[str, Any], names: Sequence[str] | Mapping[str, str]
) -> list[str]:
    trials, remarks = search.trials, []
    given = {name for trial in trials for name in (*trial.run.outputs, *trial.reference.outputs)}
    if worst and (alone := [name for name in names if name in given and name not in worst]):
        remarks.append(f"only one solver gives these, so they were not compared: {', '.join(alone)}")
    if neither := [trial for trial in trials if not trial.run.outputs and not trial.reference.outputs]:
        remarks.append(
            f"neither solver answered {len(neither)} designs; the first: {neither[0].reference.message}"
        )
    if search.refusals:
        count = len(search.refusals)
        remarks.append(
            f"{count} points are no valid design, and were passed over; the first: {search.refusals[0]}"
        )
    return remarks
