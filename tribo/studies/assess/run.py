"""Assessing a design against its tolerances and limits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from tribo.errors import InputError, Refused, located
from tribo.files import PathLike, listed
from tribo.harness.trust.standing import VOUCHED
from tribo.studies.assess.result import Assessment, OutputSpread
from tribo.studies.assess.scatter import Scatter, first_points, scatters
from tribo.studies.assess.search import corners_of, extreme, search
from tribo.studies.assess.solves import Place, PointOutcome, Progress, SolvedPoints, inside
from tribo.studies.assess.tolerances import OutputLimit, read_bands, read_limits
from tribo.studies.assess.verdict import BEST_FIRST, LimitVerdict, WorstCase, chance, verdict_on
from tribo.studies.design import Design, DesignSource, read_design
from tribo.studies.evidence import SolvedDesign, SolverEvidence
from tribo.studies.opening import open_evidence
from tribo.studies.solve import Result, result_of
from tribo.studies.vary import held_while_varied

if TYPE_CHECKING:
    from tribo.harness.calling.outside import SolverSource

__all__ = ["Assessment", "assess"]

USUAL_CALLS, MAX_CALLS = 4000, 200_000
_SURVEYED_CORNERS, _SURVEYED_WITHIN = 32, 40


def assess(
    design: DesignSource,
    /,
    *,
    solver: SolverSource | None = None,
    run: PathLike | None = None,
    calls: int = USUAL_CALLS,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout: float = 60.0,
    reference: PathLike | Sequence[PathLike] = (),
    progress: Progress | None = None,
    **inputs: Any,
) -> Assessment:
    """Find how a design's outputs scatter over its tolerances, and whether its limits are met.

    Args:
        design: An input file's path, or a mapping with the same keys, with `tolerances` and `limits`.
        solver: Your own solver, as for `validate`; by default tribo's.
        run: The run record, or its folder, from which the solver's standing comes; by default `reports`.
        calls: The most solves to spend. A smooth design takes about a hundred; one that jumps takes more.
        jobs: Solves at once; by default one for each core, but one for your own solver.
        scheduler: The address of a Dask scheduler to solve on.
        timeout: Seconds allowed for each call of your solver.
        reference: Folders of your own models and datasets.
        progress: Called with the solves done, those planned so far, and what is under way.
        **inputs: Entries that add to or replace the design's; each is a pint quantity or a text with a unit.

    Returns:
        An `Assessment`, whose `outcome` is "met", "not-met" or "undecided".

    Raises:
        InputError: For a mistake in the design, a band or a limit.
        ConvergenceError: If the nominal design has no answer.

    Example:
        >>> import tribo
        >>> oil = {"model": "oil", "oil": "SAE 30", "temperature": "60 degC"}
        >>> oil["tolerances"] = {"temperature": "± 5 K"}
        >>> tribo.assess(oil, limits={"viscosity": {"at_least": "10 mPa*s"}}).outcome
        'met'
    """
    read = read_design(design, inputs, reference=listed(reference))
    read_bands(read), read_limits(read)  # a mistake is refused before a slow solver is started
    opened = open_evidence(
        read.model, solver, run=run, timeout=timeout, jobs=jobs, reference=listed(reference)
    )
    with opened as evidence:
        return assess_design(read, evidence, calls, jobs, scheduler, progress)


def assess_design(
    design: Design,
    evidence: SolverEvidence,
    calls: int = USUAL_CALLS,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Assessment:
    model, bands, limits = design.model, read_bands(design), read_limits(design)
    fewest = 2 * first_points(len(bands)) if bands else 1
    if type(calls) is not int or not fewest <= calls <= MAX_CALLS:
        raise InputError(
            f"must be from {fewest} to {MAX_CALLS}, for {len(bands)} uncertain inputs", field="calls"
        )
    if scheduler and not evidence.solver.built_in:
        raise InputError("runs only tribo's own solvers", field="scheduler")
    with located(file=design.file):
        run = evidence.solver.solve(model, design.inputs())
        nominal = result_of(design, evidence.weigh(run), evidence.solver)
    values = nominal._solved.outputs
    for name in limits.keys() - values.keys():
        raise InputError("is not an output that this design gives", field=f"limits.{name}", file=design.file)
    names = [name for name in values if model.output_fields[name].main or name in limits] or list(values)
    # Our solver solves each worst case once more, for its range.
    again = sum(map(len, limits.values())) * evidence.solver.built_in * bool(bands)
    solves = SolvedPoints(
        design, bands, evidence.solver, calls - again, jobs, scheduler, progress or (lambda *_: None)
    )
    centre = tuple(min(max(band.place_of(band.nominal), -1.0), 1.0) for band in bands)
    solves.done[centre] = PointOutcome(values, run=run)
    if bands:
        whole = [name for name in names if model.output_fields[name].kinds == ("integer",)]
        found = scatters(solves, names, whole)
        unsettled = search(solves, found)
    else:
        found, unsettled = {name: Scatter(np.array([values[name]]), {}) for name in names}, set()
    cases = _Cases(solves, evidence, {centre: nominal._solved})
    if (
        evidence.signoff_required
        or nominal._solved.cover
        or (limits and not evidence.solver.built_in and _is_vouched(nominal))
    ):
        cases.survey()
    if evidence.signoff_required:
        cases.require_covered(names, limits)
    elif nominal._solved.cover and not cases.all_covered(names, limits):
        nominal = replace(nominal, _solved=replace(nominal._solved, cover=None))
    verdicts = {name: _verdict(cases, name, limits[name], found[name], name in unsettled) for name in limits}
    spreads = {name: _spread(solves, name, values[name], found[name]) for name in names}
    warnings = [
        *_warnings(nominal, verdicts),
        *held_while_varied(design, [band.field.name for band in bands]),
        *_unanswered(solves, names),
    ]
    if unsettled:
        warnings.append(
            f"The budget of {calls} calls ran out before the search had settled: give more --calls."
        )
    unanswered = [(solves.changes(place), one.cause) for place, one in solves.done.items() if not one.outputs]
    return Assessment(
        len(solves.done) + cases.calls, tuple(warnings), nominal, bands, limits, spreads, verdicts, unanswered
    )


def _is_vouched(result: Result) -> bool:
    return result.trust.standing in VOUCHED


class _Cases:
    """The worst cases, with their trust. That is dear, and so is found for these alone."""

    def __init__(self, solves: SolvedPoints, evidence: SolverEvidence, known: dict[Place, SolvedDesign]):
        self.solves, self._evidence, self._known, self.calls = solves, evidence, known, 0
        self.surveyed: list[Place] = []
        self.cut_short = False

    def at(self, place: Place) -> tuple[dict[str, Any], Any, SolvedDesign]:
        changes = self.solves.changes(place)
        inputs = self.solves.design.inputs(**changes)
        if place not in self._known:
            run, evidence = self.solves.done[place].run, self._evidence
            self.calls += run is None
            self._known[place] = evidence.weigh(run or evidence.solver.solve(evidence.model, inputs))
        return changes, inputs, self._known[place]

    def survey(self) -> None:
        """Choose points to trust besides the extremes, which a wrong solver may put in the wrong place."""
        size, solves = len(self.solves.bands), self.solves
        corners = solves.solve(corners_of(size, _SURVEYED_CORNERS), "checking the corners") if size else []
        within = (
            [place for place in solves.done if inside(place)] if not self._evidence.solver.built_in else []
        )
        places = dict.fromkeys([*corners, *within[:: len(within) // _SURVEYED_WITHIN + 1]])
        self.cut_short = len(corners) < min(2**size, _SURVEYED_CORNERS) and bool(size)
        self.surveyed = [place for place in places if solves.done[place].outputs]

    def unvouched(self, name: str) -> str:
        """Why an output cannot be trusted at one of the surveyed points, if that is so."""
        for place in self.surveyed:
            if (trust := self.at(place)[2].trust).standings.get(name) not in VOUCHED:
                return f"At another point in the bands this output is not vouched for. {trust.reasons[0]}"
        return ""

    def all_covered(self, names: Sequence[str], limits: Mapping[str, Any]) -> bool:
        try:
            self.require_covered(names, limits)
        except Refused:
            return False
        return True

    def require_covered(self, names: Sequence[str], limits: Mapping[str, Any]) -> None:
        places = {
            extreme(self.solves, name, side)[0]: f"the case of {word} {name}"
            for name in names
            for side, word in ((-1, "least"), (1, "greatest"))
        }
        for place, words in (dict.fromkeys(self.surveyed, "a point in the bands") | places).items():
            try:
                cover = self.at(place)[2].cover
            except Refused as error:
                raise Refused(f"at {words}, {error}") from None
            if cover is None or (lacking := limits.keys() - cover.outputs.keys()):
                raise Refused(f"at {words}, no valid sign-off covers {', '.join(lacking) if cover else 'it'}")


def _verdict(
    cases: _Cases, name: str, limits: Sequence[OutputLimit], scatter: Scatter, unsettled: bool
) -> LimitVerdict:
    """Of an output with two limits, the side that does worse."""
    solves = cases.solves
    design, in_bands = solves.design, [one for place, one in solves.done.items() if inside(place)]
    doubt = ""
    if lacking := sum(name not in one.outputs for one in in_bands):
        doubt = f"{lacking} of the {len(in_bands)} points solved in the bands have no value of it."
    elif doubted := [one.doubt for one in in_bands if one.doubt]:
        doubt = f"{len(doubted)} of the points solved in the bands cannot be trusted. {doubted[0]}"
    elif unsettled or cases.cut_short:
        doubt = "The search for the worst case had not settled when the calls ran out."
    doubt = doubt or cases.unvouched(name)
    kind = design.model.kind_of(design.model.output_fields[name], design.values)
    sides = [
        verdict_on(
            design.model,
            name,
            kind,
            WorstCase(limit, *cases.at(extreme(solves, name, -limit.side)[0])),
            doubt,
        )
        for limit in limits
    ]
    probability, error = chance(scatter, limits)
    worse = max(sides, key=lambda verdict: (BEST_FIRST.index(verdict.outcome), -verdict.margin))
    return replace(worse, probability=probability, probability_error=error if solves.bands else 0.0)


def _spread(solves: SolvedPoints, name: str, nominal: float, scatter: Scatter) -> OutputSpread:
    (least_at, least), (greatest_at, greatest) = (extreme(solves, name, side) for side in (-1, 1))
    known = scatter.samples[~np.isnan(scatter.samples)]
    low, high = np.percentile(known, [2.5, 97.5]) if known.size else (least, greatest)
    if not any(band.normal for band in solves.bands):  # a surrogate's last digit must not pass a real extreme
        low, high = np.clip([low, high], least, greatest)
    return OutputSpread(
        nominal,
        least,
        greatest,
        float(low),
        float(high),
        scatter,
        solves.changes(least_at),
        solves.changes(greatest_at),
    )


def _warnings(nominal: Result, verdicts: Mapping[str, LimitVerdict]) -> list[str]:
    """The nominal design's, and those that only a worst case has."""
    found = list(nominal.warnings)
    seen = {_gist(warning) for warning in found}
    for name, verdict in verdicts.items():
        for warning in verdict.worst.solved.warnings:
            if _gist(warning) not in seen:
                seen.add(_gist(warning))
                found.append(f"At the worst case of {name}: {warning}")
    return found


def _gist(warning: str) -> str:
    """A warning without its numbers, so that one which only changes in size is not told again."""
    return "".join(letter for letter in warning if letter.isalpha())


def _unanswered(solves: SolvedPoints, names: Sequence[str]) -> list[str]:
    causes = Counter(one.cause for one in solves.done.values() if not one.outputs)
    found = []
    if causes:
        found.append(
            f"{causes.total()} of {len(solves.done)} points have no answer, and count as breaking every "
            f"limit. The commonest cause: {causes.most_common(1)[0][0].rstrip('.')}."
        )
    for name in names:
        if count := sum(bool(one.outputs) and name not in one.outputs for one in solves.done.values()):
            found.append(f"{count} points have no {name}; its spread is that of the rest.")
    return found
