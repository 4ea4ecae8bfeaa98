"""Grid convergence of a design's results, or of a user's table of results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from tribo.errors import ConvergenceError, InputError, located
from tribo.files import PathLike, listed
from tribo.harness.calling.solver import Run
from tribo.numerics.convergence import GridStudy, check_sizes, study
from tribo.studies.converge.grid import GridChoice, grid_column
from tribo.studies.converge.result import Convergence, Estimate
from tribo.studies.converge.table import grid_table
from tribo.studies.design import Design, DesignSource, read_design
from tribo.studies.evidence import SolverEvidence
from tribo.studies.opening import open_evidence
from tribo.studies.origin import stamp_of
from tribo.tables import read_table
from tribo.units import KINDS

if TYPE_CHECKING:
    from tribo.harness.calling.outside import SolverSource

__all__ = ["Convergence", "Estimate", "converge", "converge_table"]

_SETTLED = 5e-3  # the accuracy that tribo asks of a default grid
_OF_A_MATRIX = ("stiffness", "damping")  # a term that is nearly zero is judged beside the largest
_MOST_GRIDS = 8
_LEAST_RATIO = 1.295  # 1.3, as a table may round it
_NOISE = 1e-7  # of a value: the level at which iterations are usually stopped
_FINER = "Try finer grids."
_DRIFT = (
    "They grow steadily, as when an iteration stops before it has converged: a finer grid needs more steps. "
    "Tighten its tolerance, or raise its limit of steps, before you try finer grids."
)
_NO_ORDER = "With no formal order, nothing shows that these grids are in the asymptotic range."


def converge(
    design: DesignSource | None = None,
    /,
    *,
    refinements: Sequence[float] | None = None,
    solver: SolverSource | None = None,
    order: float | None = None,
    run: PathLike | None = None,
    timeout: float = 60.0,
    jobs: int | None = None,
    reference: PathLike | Sequence[PathLike] = (),
    **inputs: Any,
) -> Convergence:
    """Solve a design on three grids or more, and estimate each output's numerical error.

    Args:
        design: An input file's path, or a mapping with the same keys.
        refinements: The model's `refinement` for each grid. By default they are the design's own, and 1.5 and
            2 times as fine; or 0.5 and 0.75 times, where those would pass the model's limit.
        solver, run: Your own solver, and the run from which its standing comes, as for `solve`.
        order: The formal order of your own solver.
        timeout, jobs, reference: As for `validate`.
        **inputs: Entries that add to or replace the design's: pint quantities, or texts with units.

    Returns:
        The `Convergence`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.
        ConvergenceError: If one of the grids has no answer.

    Example:
        >>> import tribo
        >>> from tribo.resources import EXAMPLES
        >>> tribo.converge(EXAMPLES / "journal.toml").sizes[-1]
        2.0
    """
    read = read_design(design, inputs, reference=listed(reference))
    with open_evidence(
        read.model, solver, run=run, timeout=timeout, jobs=jobs, reference=listed(reference)
    ) as evidence:
        return converge_design(read, evidence, refinements, order)


def converge_design(
    design: Design,
    evidence: SolverEvidence,
    refinements: Sequence[float] | None = None,
    order: float | None = None,
    *,
    solver_warnings: bool = True,
) -> Convergence:
    model, own, solver = design.model, design.inputs(), evidence.solver
    _check_order(order)
    if solver.built_in and order is not None:
        raise InputError("applies to your own solver, or to a table of results", field="--order")
    with located(file=design.file):
        order = model.order(own) if solver.built_in else order
        if getattr(own, "refinement", None) is None or (solver.built_in and order is None):
            cause = "uses no grid for these inputs" if solver.built_in else "has no input `refinement`"
            raise InputError(f"{model.name} {cause}, so there is nothing to refine")
        levels = _levels(own.refinement, model.input_fields["refinement"].at_most, refinements)
    chosen = own.refinement if own.refinement in levels else levels[0]
    grids = {level: design.inputs(refinement=level) for level in levels}

    def call(level: float) -> Run:
        try:
            with located(file=design.file):
                return solver.solve(model, grids[level])
        except ConvergenceError as error:
            raise type(error)(f"at refinement {level:g}: {error}") from error

    runs = list(solver.each(call, levels))
    results = [run.outputs for run in runs]
    if not solver.built_in and all(result == results[0] for result in results):
        cause = "gives the same numbers on every grid: it must use `refinement`, and print enough digits"
        raise InputError(f"{solver.title} {cause}", field="solver")
    answer = evidence.weigh(runs[levels.index(chosen)]) if solver_warnings else None
    warnings: list[str] = list(answer.warnings) if answer else []
    warnings += [_NO_ORDER] * (order is None)

    sizes = tuple(levels[0] / level for level in levels)
    kinds = {name: model.kind_of(output, design.values) for name, output in model.output_fields.items()}
    plain: dict[str, tuple[Estimate, str | None]] = {}
    for name, kind in kinds.items():
        values = [float(result[name]) for result in results if name in result]
        if values and (len(values) < len(levels) or (kind == "integer" and len(set(values)) > 1)):
            warnings.append(f"{name} depends on the grid in a way that gives no error estimate.")
        elif values and kind != "integer":
            scale = max(abs(value) for other, value in results[0].items() if kinds[other] == kind)
            found = study(sizes, values, order, scale)
            size = scale if kind in _OF_A_MATRIX else abs(found.value)
            found = _settled(found, values, size, solver.built_in)
            plain[name] = _estimate(found, values, levels.index(chosen), KINDS[kind].coherent), kind
    return replace(_finished(sizes, order, warnings, plain), _answer=answer, _stamp=stamp_of(design))


def uncertainties(design: Design, evidence: SolverEvidence) -> tuple[dict[str, float], list[str]]:
    """For ``solve --uncertainty``: the outputs' uncertainties in coherent SI, and what to say about them."""
    found = converge_design(design, evidence, solver_warnings=False)
    known = {name: one.uncertainty for name, (one, _) in found._plain.items() if one.uncertainty is not None}
    return known, list(found.warnings)


def converge_table(
    path: PathLike,
    *,
    order: float | None = None,
    size: str | None = None,
    cells: str | None = None,
    dimensions: int | None = None,
    columns: Sequence[str] = (),
    sheet: str | None = None,
    levels: str | None = None,
    ratio: float | None = None,
    block: int | None = None,
    encoding: str | None = None,
) -> Convergence:
    """Study a table with a row for each grid, and a column for each result.

    Args:
        path: The table. A column of grids with a usual heading is found unasked.
        order: The scheme's formal order.
        size: The column of spacings. A column may go by its name or its number.
        cells, dimensions: In its place, the column of counts of cells, in so many dimensions.
        levels, ratio: Or the column of levels, each `ratio` times as fine as the last; 2 unless given.
        columns: The results; by default every other column of numbers.
        sheet, block, encoding: Which sheet, which table on it, and which code page, where that is in doubt.

    Returns:
        The `Convergence`, in the table's own units.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> import tribo
        >>> from tribo.resources import EXAMPLES
        >>> tribo.converge_table(EXAMPLES / "grid-study.csv").sizes[0]
        1.0
    """
    _check_order(order)
    choice = GridChoice(size, cells, dimensions, levels, ratio)
    read = read_table(
        path, sheet=sheet, block=block, encoding=encoding, suits=lambda t: grid_column(t, choice)
    )
    table = grid_table(read, choice, [columns] if isinstance(columns, str) else columns)
    warnings, plain = list(table.warnings), {}
    for result in table.results:
        with located(field=result.name, file=path):
            found = study(table.sizes, result.values, order)
        found = _unchanged(found, abs(found.value))
        if abs(result.values[1] - result.values[0]) < 5 * result.last_place:
            warnings.append(f"{result.name} changes by little more than its last digit: give more digits.")
        if found.uncertainty is not None:
            found = replace(found, uncertainty=max(found.uncertainty, result.last_place / 2))
        plain[result.name] = _estimate(found, result.values, 0, result.unit), None
    if order is None:
        warnings.append(_NO_ORDER)
    return replace(_finished(table.sizes, order, warnings, dict(plain)), taken=table.taken)


def _check_order(order: float | None) -> None:
    if order is not None and not 0.1 <= order <= 20:
        raise InputError("must be from 0.1 to 20", field="order")


def _levels(own: float, most: float | None, given: Sequence[float] | None) -> list[float]:
    """The refinements, finest first."""
    if given is None:
        return [own * factor for factor in ((2, 1.5, 1) if 2 * own <= (most or 2 * own) else (1, 0.75, 0.5))]
    with located(field="refinements"):
        if len(given) > _MOST_GRIDS:
            raise InputError(f"has more than the limit of {_MOST_GRIDS} grids")
        check_sizes(given)
    return sorted(map(float, given), reverse=True)


def _unchanged(found: GridStudy, size: float) -> GridStudy:
    if found.uncertainty is None and found.spread <= _NOISE * size:
        return GridStudy("unchanged", found.value, found.spread, None, found.value, 0.0, found.spread)
    return found


def _settled(found: GridStudy, values: Sequence[float], size: float, built_in: bool) -> GridStudy:
    """Small changes that do not shrink are errors that cancel, or a cavity that moves.

    Our schemes are known to converge. In another's, a steady drift may be the start of a large one.
    """
    found = _unchanged(found, size)
    if found.uncertainty is None and found.spread < _SETTLED * size and (built_in or not _drifts(values)):
        return replace(found, behaviour="irregular", uncertainty=3 * found.spread)
    return found


def _drifts(values: Sequence[float]) -> bool:
    """Whether the last change, to the finest grid, goes the way of the one before and is clearly larger."""
    last, before = values[0] - values[1], values[1] - values[2]
    return last * before > 0 and abs(last) > max(1.2 * abs(before), _SETTLED / 5 * abs(values[0]))


def _estimate(found: GridStudy, values: Sequence[float], index: int, unit: str) -> Estimate:
    """The study of the finest grid, with its uncertainty widened to cover the grid at `index`."""
    uncertainty = None if found.uncertainty is None else found.uncertainty + abs(values[index] - values[0])
    return Estimate(
        behaviour=found.behaviour,
        value=values[index],
        uncertainty=uncertainty,
        extrapolated=found.extrapolated,
        spread=found.spread,
        values=tuple(values),
        order=found.order,
        gci=found.gci,
        asymptotic=found.asymptotic,
        unit=unit,
    )


def _finished(
    sizes: Sequence[float],
    order: float | None,
    warnings: list[str],
    plain: dict[str, tuple[Estimate, str | None]],
) -> Convergence:
    if min(sizes[1] / sizes[0], sizes[2] / sizes[1]) < _LEAST_RATIO:
        warnings.append("Grids that differ by a factor under 1.3 give an unreliable order.")
    result = Convergence(tuple(sizes), order, (), plain)
    if result.diverging:
        names = ", ".join(result.diverging)
        drifts = any(_drifts(plain[name][0].values) for name in result.diverging)
        warnings.append(
            f"No error estimate for {names}: the changes do not shrink. {_DRIFT if drifts else _FINER}"
        )
    return replace(result, warnings=tuple(warnings))
