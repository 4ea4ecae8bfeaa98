"""What a solver may be used for, how far off it is, and in which direction. Plain text, for any medium."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tribo.harness.records.check import Check, problems, unanswered
from tribo.harness.records.record import ModelInfo, RunRecord
from tribo.harness.trust.accuracy import Accuracy, Bias, WorstError, accuracies, difference_words
from tribo.harness.trust.checked import biases_elsewhere
from tribo.harness.trust.findings import Finding, findings
from tribo.report.wording import percent, shortened


@dataclass(frozen=True)
class OverviewLine:
    """One output by the default method. `measured` has each variant of it that was compared with a rig."""

    output: str
    label: str
    exact: WorstError | None
    others: WorstError | None
    measured: list[Accuracy]
    drawn: WorstError | None = None
    failed: int = 0  # checks of it, or of its laws

    @property
    def unsafe(self) -> bool:
        return any(item.flatters for item in self.measured)

    @property
    def checked(self) -> bool:
        return bool(self.exact or self.others or self.measured or self.drawn or self.failed)


@dataclass(frozen=True)
class Overview:
    """`lines` are the scope's outputs, or else the main ones; and any other that failed."""

    model: ModelInfo
    use: str
    lines: list[OverviewLine]
    accuracies: list[Accuracy]
    elsewhere: list[tuple[str, str]]  # under a scope: the method's unsafe biases on rigs outside its range
    alarms: list[Finding]  # failures, and unsafe findings that `flattering` does not sum up

    @property
    def flattering(self) -> list[tuple[str, str]]:
        """Each output that errs on the unsafe side against measurements, and by how much."""
        return [
            (line.label, self.measured_words(unsafe))
            for line in self.lines
            if (unsafe := [item for item in line.measured if item.flatters])
        ]

    @property
    def unmeasured(self) -> str:
        """What a reader must know where nothing here is compared with a rig; else empty."""
        if self.rigs:
            return ""
        biases = "; ".join(f"{label} {words}" for label, words in self.elsewhere)
        return "No measurement is among these checks, so this is numerical accuracy alone." + (
            f" On rigs outside the scope's range it errs on the unsafe side: {biases}." if biases else ""
        )

    @property
    def errors(self) -> list[list[str]]:
        """The table of worst errors, headings first. A column with nothing in it is left out."""
        columns = [
            ["worst error of", *(line.label for line in self.lines)],
            ["failed", *(str(line.failed or "") for line in self.lines)],
            ["reference solver", *(worst_words(line.drawn) for line in self.lines)],
            [
                "independent values",
                *(worst_words(line.exact) if line.checked else "not checked" for line in self.lines),
            ],
            ["other authors", *(worst_words(line.others) for line in self.lines)],
            ["measurements", *(self.measured_words(line.measured) or "–" for line in self.lines)],
        ]
        return [list(row) for row in zip(*(c for c in columns if set(c[1:]) - {"", "–"}), strict=True)]

    @property
    def rigs(self) -> int:
        return _rigs(self.accuracies)

    @property
    def measured_on(self) -> str:
        return _rig_words(self.rigs) if self.rigs else "no measurements"

    def worst(self, part: str) -> str:
        """The largest error, of any output by any method, against `exact` or `others`."""
        by_unit: dict[str, WorstError] = {}
        for found in filter(None, (getattr(line, part) for line in self.accuracies)):
            unit = found.check.kind if found.additive else "%"
            by_unit[unit] = max(by_unit.get(unit, found), found, key=lambda one: abs(one.error))
        shown = [by_unit["%"]] if "%" in by_unit else by_unit.values()
        return ", ".join(found.words(sign="") for found in shown)

    @property
    def worst_output(self) -> str:
        """The output to which `worst("exact")` belongs, where that is one percentage."""
        errors = [
            (abs(item.exact.error), item.output)
            for item in self.accuracies
            if item.exact and not item.exact.additive
        ]
        return self.model.output(max(errors)[1]).label if errors else ""

    def measured_words(self, items: Sequence[Accuracy]) -> str:
        words = "; ".join(item.measured.words + self.variant(item) for item in items if item.measured)
        return f"{words}; on {_rig_words(_rigs(items))}" if words else ""

    def variant(self, item: Accuracy) -> str:
        """What tells this method from the default, in brackets."""
        parts = [
            part for part in item.method.split(", ") if part not in (self.model.default_method, "default")
        ]
        return f" ({', '.join(parts)})" if parts else ""


def overview(record: RunRecord, model: ModelInfo) -> Overview:
    found, checks = accuracies(record, model), [check for check in record.checks if check.model == model.name]
    names = list(record.scope.outputs) if record.scope else model.main_outputs
    if not record.scope and not any(item.output in names for item in found):
        names = [*dict.fromkeys(item.output for item in found), *names]
    failed = Counter(
        name for c in checks if c.verdict == "fail" for name in ([c.output] if c.output else c.uses)
    )
    lines = [
        _line(name, model, [item for item in found if item.output == name], failed[name])
        for name in dict.fromkeys([*names, *(name for name in model.outputs if failed[name])])
    ]
    summed = {line.output for line in lines if line.unsafe}
    alarms = [
        finding
        for finding in findings(checks)
        if finding.verdict == "fail"
        or (
            finding.unsafe
            and not all(c.origin == "measurement" and c.output in summed for c in finding.checks)
        )
    ]
    return Overview(model, _use(record, checks, lines), lines, found, _elsewhere(record, model), alarms)


def overviews(record: RunRecord) -> list[Overview]:
    """Of the run's models, but for those that only support another and have nothing to warn of."""
    supports = {name for model in record.models for name in model.rests_on}
    found = (overview(record, model) for model in record.models)
    return [one for one in found if one.model.name not in supports or one.alarms]


def tone(record: RunRecord) -> str:
    """The outcome, or "caution" for a pass with a discrepancy or an unsafe bias. Only "passed" is green."""
    if record.outcome != "passed":
        return record.outcome
    views = overviews(record) if record.scope else []
    biased = any(view.flattering or view.elsewhere for view in views)
    return "caution" if biased or record.counts["discrepancy"] else "passed"


def worst_words(worst: WorstError | None) -> str:
    return worst.words() if worst else "–"


def hottest_words(bias: Bias) -> str:
    """A mean over cool and hot places can hide the error where it matters."""
    if bias.checks[0].kind != "temperature" or not bias.checks[1:]:
        return ""
    hottest = max(bias.checks, key=lambda check: check.expected or 0.0)
    return f"At the hottest reading: {difference_words(hottest.error or 0.0, 'temperature', '+')}."


def scatter_words(bias: Bias) -> str:
    return difference_words(bias.scatter, bias.checks[0].kind) if bias.additive else percent(bias.scatter)


def range_words(bias: Bias) -> str:
    """Where about 95 % of measurements should lie, from the computed value."""
    ends = (-bias.mean - bias.half_width, -bias.mean + bias.half_width)
    if bias.additive:
        return " to ".join(difference_words(end, bias.checks[0].kind, "+") for end in ends)
    return " to ".join(percent(math.expm1(min(end, 50)), "+") for end in ends)


def _rigs(items: Iterable[Accuracy]) -> int:
    return len({rig for item in items if item.measured for rig in item.measured.rigs})


def _rig_words(rigs: int) -> str:
    return f"{rigs} {'rig' if rigs == 1 else 'rigs'}"


def _elsewhere(record: RunRecord, model: ModelInfo) -> list[tuple[str, str]]:
    return [
        (
            model.output(name).label,
            ", ".join(f"{bias['words']} ({method})" for method, bias in biases.items()),
        )
        for name in (record.scope.outputs if record.scope else ())
        if (biases := biases_elsewhere(record, model, name))
    ]


def _line(name: str, model: ModelInfo, found: list[Accuracy], failed: int) -> OverviewLine:
    usual = [item for item in found if item.usual and not failed] or found

    def largest(errors: Iterable[WorstError | None]) -> WorstError | None:
        return max(filter(None, errors), key=lambda worst: abs(worst.error), default=None)

    exact, others = largest(item.exact for item in usual), largest(item.others for item in usual)
    measured, drawn = [item for item in usual if item.measured], largest(item.drawn for item in found)
    return OverviewLine(name, model.output(name).label, exact, others, measured, drawn, failed)


def _use(record: RunRecord, checks: Sequence[Check], lines: list[OverviewLine]) -> str:
    if causes := problems(checks):
        return f"Nothing yet: {causes[0]}."
    if moved := {change.id for change in record.changes if change.fails} & {"scope", *(c.id for c in checks)}:
        return f"Nothing, until the changes against the baseline are explained ({len(moved)})."
    if record.scope:
        near = "" if record.drawn else ", near the checked cases"
        met = f"{record.scope.use.rstrip('.')}; in its range{near}."
        return "Not yet the scope's use: the run is incomplete." if record.missing else met
    agreeing = {check.output for check in checks if check.anchored and check.agrees}
    checked = [line.label for line in lines if line.output in agreeing]
    if not checked:
        return "Nothing yet: no output meets a value from outside the solver."
    if unanswered(checks) or record.only or len(checked) < len(lines):
        return f"Only {shortened(', '.join(checked))}, near the cases checked here."
    if any(line.unsafe for line in lines):
        return "Design near the checked cases, allowing for its bias."
    if any(line.measured for line in lines):
        return "Design near the checked cases."
    return "Studies near the checked cases, with your own margin."
