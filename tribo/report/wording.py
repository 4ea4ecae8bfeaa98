"""Checks as people read them: numbers in their units, and findings in groups. Plain text, for any medium."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from tribo.errors import first_few
from tribo.harness.records.check import NEXT, ORIGINS, Check, Verdict, unanswered
from tribo.harness.records.plan import Drawn
from tribo.harness.records.record import RunRecord
from tribo.harness.records.scope import Allowance, Scope, Span
from tribo.harness.trust.findings import DIFFERENCE_KINDS, Finding
from tribo.units import display_unit, from_si, pretty
from tribo.units.kinds import difference_kind
from tribo.units.rounding import number, percent

_NOUNS = {
    "pass": ("passed", "passed"),
    "fail": ("failed", "failed"),
    "erratum": ("erratum", "errata"),
    "discrepancy": ("discrepancy", "discrepancies"),
    "not-checkable": ("not checkable", "not checkable"),
}
ORIGIN_WORDS = {
    "measurement": "measurements",
    "published": "published tables",
    "other-program": "others' programs",
    "closed-form": "closed forms",
    "own-program": "separate programs",
    "reference-solver": "the reference solver",
    "property": "properties",
    "self": "the solver itself",
    "symmetry": "zeros by symmetry",
    "identity": "identities",
    "repeat": "values used twice",
}
UNSAFE_WORDS = {"high": "too high", "low": "too low", "either": "either way", None: "not declared"}


@dataclass(frozen=True)
class Shown:
    """A check's numbers as text, all in `unit`."""

    unit: str
    expected: str
    printed: str
    computed: str
    error: str
    tolerance: str
    uncertainty: str


def noticed(threshold: float) -> str:
    """The smallest error that fails a check; an exact comparison notices any."""
    return percent(threshold) if threshold > 0 else "any"


def shown(check: Check) -> Shown:
    """In the source's own unit, where the check has one."""
    unit = display_unit(check.kind, "si") if check.shown_in is None else check.shown_in

    def value(si: float | None) -> str:
        return "" if si is None else number(from_si(si, check.kind, unit))

    def difference(si: float | None, sign: str = "") -> str:
        if si is None:
            return ""
        if check.expected and check.kind not in DIFFERENCE_KINDS:
            return percent(si / max(abs(check.expected), check.least_size or 0.0), sign)
        return number(from_si(si, difference_kind(check.kind), unit), 2, sign)

    within = check.relation == "within"
    corrected = check.printed is not None
    expected = check.as_printed if check.as_printed and not corrected else value(check.expected)
    return Shown(
        unit=pretty(unit),
        expected=expected if within else f"{check.relation} {expected}",
        printed=(check.as_printed or value(check.printed)) if corrected else "",
        computed=value(check.computed),
        error=difference(check.error, "+") if within else "",
        tolerance=difference(check.tolerance),
        uncertainty=difference(check.uncertainty),
    )


def account(check: Check) -> str:
    """One line on how a check came out."""
    numbers = shown(check)
    unit = f" {numbers.unit}".rstrip()
    parts = [check.note] if check.note else []
    if numbers.computed:
        gap = f" (error {numbers.error}, tolerance {numbers.tolerance})" if numbers.error else ""
        printed = f"; printed {numbers.printed}{unit}" if numbers.printed else ""
        parts.insert(0, f"computed {numbers.computed}{unit}, expected {numbers.expected}{unit}{gap}{printed}")
    return "; ".join(parts)


def counted(verdict: Verdict, total: int) -> str:
    return f"{total} {_NOUNS[verdict][total != 1]}"


def tally(counts: dict[Verdict, int]) -> str:
    """``12 passed, 1 erratum``."""
    return ", ".join(counted(verdict, total) for verdict, total in counts.items() if total) or "no checks"


def outcome(record: RunRecord) -> str:
    """The run's result in one line, which never says more than was checked."""
    counts = tally(record.counts)
    if record.outcome == "failed":
        causes = record.problems + ([] if record.checks else record.gaps)
        return f"FAILED: {'; '.join(causes)} ({counts})"
    if record.outcome == "incomplete":
        missing = first_few((shortened(text.partition(NEXT)[0]) for text in record.missing), 2, "; ")
        return f"INCOMPLETE: {missing}. No check failed: {counts}"
    return f"{'PASSED the scope. ' if record.scope else ''}No check failed: {counts}"


def next_steps(record: RunRecord) -> list[tuple[str, str]]:
    """Each thing that is missing, with the step to take."""
    causes = Counter(check.note for check in record.checks if check.unanswered)
    why = first_few((note for note, _ in causes.most_common()), 3, "; ")
    step = "fill them in" if record.solver.kind == "file" else "make the solver answer"
    step += ", or narrow the scope" if record.scope else ", or give a scope that says what is needed"
    rows = [(shortened(text), f"{step} ({why})") for text in unanswered(record.checks)]
    return rows + gap_steps(record.gaps)


def gap_steps(gaps: Iterable[str]) -> list[tuple[str, str]]:
    """A gap that names no step is a part of the range that the tables do not reach."""
    usual = "narrow the range, add a dataset there, or name a reference_solver"
    return [(what, step or usual) for what, _, step in (gap.partition(NEXT) for gap in gaps)]


def shortened(listing: str, most: int = 6) -> str:
    """A list with commas, cut short.

    >>> shortened("no value of a, b, c, d", 2)
    'no value of a, b and 2 more'
    """
    items = listing.split(", ")
    return f"{', '.join(items[:most])} and {len(items) - most} more" if items[most + 1 :] else listing


def scope_lines(scope: Scope, drawn: Drawn | None = None) -> list[tuple[str, str]]:
    """A scope, as the head of a report gives it, with what its cases were drawn over."""

    def spans(ranges: Mapping[str, Span]) -> str:
        return "; ".join(f"{name.replace('_', ' ')} {span.text}" for name, span in ranges.items())

    def accuracies(outputs: Mapping[str, Allowance]) -> str:
        return "; ".join(f"{name.replace('_', ' ')} within {one.text}" for name, one in outputs.items())

    lines = [
        ("Scope", scope.use),
        ("Accuracy", accuracies(scope.outputs)),
        ("Against measurements", accuracies(scope.measured)),
        ("Range", spans(scope.range) or ("the usual designs" if drawn else "wherever there are references")),
        ("Drawn over, and covering no more than", spans(drawn.ranges) if drawn else ""),
        ("Left at their defaults", ", ".join(name.replace("_", " ") for name in scope.left_out)),
        ("To be signed by", ", ".join(scope.signers)),
    ]
    return [(name, text) for name, text in lines if text]


def drawn_words(drawn: Drawn) -> str:
    """How many cases there are, and what share of the random designs was drawn again."""
    roles = Counter(case.role for case in drawn.cases)
    text = f"Seed {drawn.seed}: {roles['random']} random cases, {roles['corner']} corners, "
    text += f"and {roles['law']} calls for laws."
    total = roles["random"] + sum(drawn.redrawn.values())
    shares = [f"{100 * count / total:.0f} % {cause}" for cause, count in drawn.redrawn.items()]
    return (
        text
        + f" Of {total} designs drawn in the range, {' and '.join(shares)}; those are not covered."
        * bool(shares)
    )


def origins(checks: Iterable[Check]) -> str:
    found = {check.origin for check in checks}
    return ", ".join(ORIGIN_WORDS[origin] for origin in ORIGINS if origin in found)


def finding_heading(finding: Finding) -> str:
    headings = {
        "fail": "Failures",
        "discrepancy": "Errors on the unsafe side" if finding.unsafe else "Other discrepancies",
        "not-checkable": "Not checked",
        "erratum": "Errors in the sources",
    }
    return headings[finding.verdict]
