"""Which designs one sign-off covers, and what a user of one must be told."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from tribo.harness.records.record import RunRecord
from tribo.harness.signoff.open_findings import unseen_sentence
from tribo.harness.signoff.reach import InputsReached
from tribo.harness.signoff.statement import model_in
from tribo.harness.signoff.store import SignoffState
from tribo.harness.signoff.terms import (
    NO_MEASUREMENT,
    bias_sentence,
    signed_scope,
)
from tribo.harness.trust.checked import checked
from tribo.harness.trust.rigs import known_biases
from tribo.harness.trust.scope import beyond
from tribo.harness.trust.shipped import shipped_checks
from tribo.harness.trust.sizes import size_of
from tribo.harness.trust.standing import VOUCHED, Trust
from tribo.model import Model


class NotCovered(Exception):
    """The message says why."""


@dataclass(frozen=True)
class Cover:
    """`outputs` has the accuracy of each that is covered, and `bias` the known bias of those measured."""

    name: str
    use: str
    standing: str
    outputs: dict[str, str]
    not_covered: list[str]
    bias: dict[str, str]
    unseen: list[str]
    scope: str = ""  # its own words on the use, and its range

    def document(self) -> dict[str, Any]:
        """The keys that it adds to a result's JSON."""
        return {"signoff": self.name, "cover": asdict(self)}

    def lines(self) -> list[str]:
        outputs = ", ".join(f"{name} ({size})" if size else name for name, size in self.outputs.items())
        lines = [
            f"Covered by the sign-off {self.name}.",
            f"  Signed use: {' '.join(self.use.split())}",
            *([f"  Scope: {self.scope}"] if self.scope else []),
            f"  Outputs covered: {outputs}",
            *([f"  Not covered: {', '.join(self.not_covered)}"] if self.not_covered else []),
            "  Known bias:" if self.bias else f"  Known bias: {NO_MEASUREMENT}",
            *(f"    {name}: {size}" for name, size in self.bias.items()),
        ]
        return lines + ([f"  {unseen_sentence(self.unseen)}"] if self.unseen else [])


class SignedDesigns:
    """The designs that one valid sign-off covers."""

    def __init__(self, found: SignoffState, model: Model):
        assert found.signoff is not None
        self.name, self.signoff, self.model = found.name, found.signoff, model
        self.record: RunRecord = found.record()
        info = model_in(self.record, model.name)
        self._built_in = self.record.solver.kind == "built-in"
        self._scope = self.signoff.scope or signed_scope(self.record, info)
        self._checked = checked(self.record, info)
        # With no reference solver to confirm each design, only the checks themselves vouch for its size.
        self._reached = None if model.solver or self.record.drawn else InputsReached(self.record, model)

    def cover(self, inputs: Any, outputs: Mapping[str, float], trust: Trust) -> Cover:
        """`trust` is the design's, by this sign-off's run. Raises `NotCovered`, with the reason."""
        model, scope, drawn = self.model, self._scope, self.record.drawn
        bounded = trust.standing != "invalid" and self._built_in and scope.given
        if bounded and (outside := beyond(bounded, model, inputs, outputs, drawn.ranges if drawn else None)):
            raise NotCovered(f"it is outside the scope of {self.name} ({'; '.join(outside)})")
        if trust.standing not in VOUCHED:
            by = f" by the evidence of {self.name}" * (trust.standing == "unchecked")
            reasons = [warning for warning in trust.warnings if warning.limit] or trust.reasons
            raise NotCovered(f"it is {trust.standing}{by} ({' '.join(reasons)})")
        signed = [name for name in scope.outputs if trust.standings.get(name) in VOUCHED]
        causes = {name: cause for name in signed if (cause := self._shortfall(name, inputs, outputs, trust))}
        if not (covered := [name for name in signed if name not in causes]):
            cause = next(iter(causes.values()), "none of its outputs is checked here")
            raise NotCovered(f"{self.name} does not reach it: {cause}")
        method = model.method(inputs)
        return Cover(
            self.name,
            self.signoff.intended_use,
            trust.standing,
            {name: self._accuracy(name, method) for name in covered},
            [name for name in outputs if name not in covered],
            self._bias(method, [n for n in outputs if n in covered or model.output_fields[n].main]),
            self.signoff.unseen,
            f"{' '.join(scope.given.use.split())}; {scope.range[0]}" if scope.given else "",
        )

    def _shortfall(self, name: str, inputs: Any, outputs: Mapping[str, float], trust: Trust) -> str:
        """Why an output that is verified is still not covered, if it is not."""
        model, found = self.model, trust.outputs[name]
        if self._reached and (cause := self._reached.shortfall(inputs, name)):
            return f"{cause}; add rows or a property there, or name a reference_solver"
        if self._built_in and self._scope.given and found.basis == "verified":
            allowed = self._scope.given.outputs[name].width(size_of(model, inputs, outputs, name))
            if max(found.high - outputs[name], outputs[name] - found.low) > allowed:
                return f"the numerical error of {name} may be over the accuracy signed; raise `refinement`"
        return ""

    def _accuracy(self, name: str, method: str) -> str:
        one = self._scope.outputs[name]
        parts = (
            one.asked and f"signed to {one.asked}",
            method in one.errors and f"worst {one.errors[method]}",
        )
        return ", ".join(str(part) for part in parts if part)

    def _bias(self, method: str, names: list[str]) -> dict[str, str]:
        """A solver that agrees with ours shares its bias, even where a scope leaves the measurements out."""
        sources = [shipped_checks(self.model.name), self._checked]
        known = {m: one for source in sources for m, one in source.items() if one["bias"]}
        found = {
            name: "; ".join(
                bias_sentence(bias["words"], bias["rigs"], bias["flatters"])
                + f", by the method '{other}'" * (other != method)
                for other, bias in known_biases(known, method, name).items()
            )
            for name in names
        }
        return {name: text for name, text in found.items() if text}
