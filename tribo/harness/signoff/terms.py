"""What a sign-off covers: the scope that its run was given, or else what was in fact checked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from tribo.harness.records.check import EVIDENCE, Check
from tribo.harness.records.record import ModelInfo, RunRecord
from tribo.harness.records.scope import Scope, Span
from tribo.harness.records.stored import Stored
from tribo.harness.trust.accuracy import Accuracy, accuracies
from tribo.harness.trust.checked import biases_elsewhere

Envelope = dict[str, dict[str, dict[str, list[float]]]]  # method, evidence, group: lowest and highest
NO_MEASUREMENT = "no measurement bears on it, so the bias against real machines is not known"


class Covered(Stored):
    """One output. `errors` and `bias` are by method, against computed references and measurements."""

    checks: int
    asked: str = ""
    errors: dict[str, str] = {}
    bias: dict[str, str] = {}


class SignedScope(Stored):
    """`checked` has each group's span by method; `missing` is what the solver was asked and left."""

    given: Scope | None = None
    outputs: dict[str, Covered]
    checked: dict[str, dict[str, list[float]]]
    missing: list[str] = []
    unsaid: dict[str, Span] = {}  # the ranges that the scope left unsaid, as far as its cases were drawn
    shows: str = ""  # what its drawn cases show

    @property
    def range(self) -> list[str]:
        """In words: the scope's range, or a line for each method."""
        if self.given:
            spans = [f"{name} {span.text}" for name, span in (self.given.range | self.unsaid).items()]
            return [", ".join(spans) or "wherever a check is near"]
        return [
            f"{method}: "
            + ", ".join(
                f"{name} {' to '.join(dict.fromkeys(f'{end:.3g}' for end in span))}"
                for name, span in groups.items()
                if any(span)
            )
            for method, groups in self.checked.items()
        ]

    @property
    def summary(self) -> str:
        names = ", ".join(
            f"{name} ({one.asked})" if one.asked else name for name, one in self.outputs.items()
        )
        where = f"for {self.range[0]}" if self.given else "each only near its own checks"
        return f"{names}; {where}"

    def holds(self, check: Check) -> bool:
        """Whether a check may lie in the signed scope: it misses no range that its record lets one test."""
        known = check.inputs | (check.points[0].groups if check.points else {})
        spans = self.given.range if self.given else {}
        method = check.points[0].method.split(", ") if check.points else []
        words = {
            name for name, span in spans.items() if name not in known and set(span.choices) & set(method)
        }
        return all(
            span.holds(known[name]) if name in known else name in words or not span.choices
            for name, span in spans.items()
        )

    def lines(self) -> list[str]:
        """All of it, for the signer."""
        found = [
            f"Scope: {self.given.use}"
            if self.given
            else "No scope was given, so this covers what was checked:"
        ]
        for name, one in self.outputs.items():
            errors = ", ".join(size + _in_brackets(method) for method, size in one.errors.items())
            parts = [
                one.asked and f"asked to {one.asked}",
                f"{one.checks} {'check' if one.checks == 1 else 'checks'}",
                errors and f"worst error {errors}",
            ]
            found.append(f"  {name}: {'; '.join(filter(None, parts))}")
        found += ["Range:" if self.unsaid else "Range, and in it only designs near a check:"]
        found += [*(f"  {line}" for line in self.range), *filter(None, [self.shows])]
        bias = [
            f"  {name}{_in_brackets(method)}: {size}"
            for name, one in self.outputs.items()
            for method, size in one.bias.items()
        ]
        return [*found, "Known bias:" if bias else f"{NO_MEASUREMENT.capitalize()}.", *bias]


def vouching(checks: Iterable[Check], model: str) -> list[Check]:
    """The checks that show an output to be right."""
    return [c for c in checks if c.model == model and c.anchored and c.agrees and c.apart != "symmetry"]


def signed_scope(record: RunRecord, model: ModelInfo) -> SignedScope:
    checks, found = vouching(record.checks, model.name), accuracies(record, model)
    outputs = {}
    for name in record.scope.outputs if record.scope else model.outputs:
        if count := sum(check.output == name for check in checks):
            own = [item for item in found if item.output == name]
            outputs[name] = Covered(
                checks=count,
                asked=record.scope.outputs[name].text if record.scope else "",
                errors={item.method: size for item in own if (size := _error(item))},
                bias={
                    item.method: bias_sentence(bias.words, len(bias.rigs), item.flatters)
                    for item in own
                    if (bias := item.measured)
                }
                | {
                    method: bias_sentence(known["words"], known["rigs"], True)
                    for method, known in biases_elsewhere(record, model, name).items()
                },
            )
    return SignedScope(
        given=record.scope, outputs=outputs, checked=_spans(checks), missing=record.missing,
        unsaid=record.drawn.ranges if record.drawn else {}, shows=record.shows,
    )  # fmt: skip


def bias_sentence(words: str, rigs: int, flatters: bool) -> str:
    return f"{words} against measurements on {rigs} rig{'s' * (rigs > 1)}" + ", on the unsafe side" * flatters


def envelope(checks: Sequence[Check], model: str) -> Envelope:
    """All that format 1 said of its range: each group's span over the passing checks."""
    passing = [c for c in checks if c.model == model and c.verdict == "pass" and c.origin != "self"]
    found: Envelope = {}
    for evidence in EVIDENCE:
        for method, spans in _spans([check for check in passing if check.evidence == evidence]).items():
            found.setdefault(method, {})[evidence] = spans
    return dict(sorted(found.items()))


def _in_brackets(method: str) -> str:
    """Nothing, for a model that has only one."""
    return "" if method == "default" else f" ({method})"


def _error(item: Accuracy) -> str:
    sides = [side for side in (item.exact, item.others, item.drawn) if side]
    return max(sides, key=lambda side: abs(side.error)).words() if sides else ""


def _spans(checks: Sequence[Check]) -> dict[str, dict[str, list[float]]]:
    spans: dict[str, dict[str, list[float]]] = {}
    for point in (point for check in checks for point in check.points):
        for name, exact in point.groups.items():
            ends = [float(f"{exact:.6g}"), *spans.setdefault(point.method, {}).get(name, ())]
            spans[point.method][name] = [min(ends), max(ends)]
    return dict(sorted(spans.items()))
