"""Which designs one sign-off covers, and what a user of one must be told."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from tribo.harness.signoff.open_findings import unseen_sentence
from tribo.harness.signoff.statement import model_in
from tribo.harness.signoff.store import SignoffState
from tribo.harness.signoff.terms import NO_MEASUREMENT, bias_sentence, signed_scope
from tribo.harness.trust.checked import checked, known_biases
from tribo.harness.trust.place import located_outputs
from tribo.harness.trust.scope import beyond
from tribo.harness.trust.standing import OUTSIDE_ENVELOPE, CheckedDesigns, shipped_designs
from tribo.model import Model

_VOUCHED = ("measured", "verified")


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
        return asdict(self)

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
    """A design's standing follows from the run that was signed, which may hold the team's own datasets."""

    def __init__(self, found: SignoffState, model: Model):
        assert found.signoff is not None
        self.name, self.signoff, self.model = found.name, found.signoff, model
        record = self.record = found.record()
        info = model_in(record, model.name)
        self._built_in = record.solver.kind == "built-in"
        self._scope = self.signoff.scope or signed_scope(record, info)
        self._all = CheckedDesigns(model, checked(record, info), built_in=self._built_in)
        self._each = {}
        for name in () if self._scope.given and self._built_in else self._scope.outputs:
            own = record.model_copy(update={"checks": [c for c in record.checks if c.output == name]})
            self._each[name] = CheckedDesigns(model, checked(own, info), [name])

    def cover(self, inputs: Any, outputs: Mapping[str, float], warnings: Sequence[str]) -> Cover:
        """Raises `NotCovered` for a design that is invalid, outside the scope, or unchecked."""
        model, scope, placed = self.model, self._scope, outputs
        if not self._built_in:
            placed = dict(outputs) | located_outputs(model, inputs)
        own = [warning for warning in warnings if not warning.startswith(OUTSIDE_ENVELOPE)]
        trust = self._all.trust(inputs, placed, own)
        if (
            trust.standing == "unchecked" and scope.given and self._built_in
        ):  # its run has the scope's checks alone
            trust = shipped_designs(model).trust(inputs, placed, own)
        if (
            trust.standing != "invalid"
            and scope.given
            and (outside := beyond(scope.given, model, inputs, placed))
        ):
            raise NotCovered(f"it is outside the scope of {self.name} ({'; '.join(outside)})")
        if trust.standing not in _VOUCHED:
            by = f" by the evidence of {self.name}" * (trust.standing == "unchecked")
            raise NotCovered(f"it is {trust.standing}{by} ({' '.join(trust.reasons)})")
        covered = [
            name
            for name in scope.outputs
            if name in outputs
            and (name not in self._each or self._each[name].trust(inputs, placed).standing in _VOUCHED)
        ]
        if not covered:
            raise NotCovered(f"none of its outputs was checked near it in {self.name}")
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

    def _accuracy(self, name: str, method: str) -> str:
        one = self._scope.outputs[name]
        parts = (
            one.asked and f"signed to {one.asked}",
            method in one.errors and f"worst {one.errors[method]}",
        )
        return ", ".join(str(part) for part in parts if part)

    def _bias(self, method: str, names: list[str]) -> dict[str, str]:
        """The built-in solver's is known even where a scope leaves the measurements out."""
        sources = [shipped_designs(self.model)] * self._built_in + [self._all]
        known = {m: one for source in sources for m, one in source.checked.items() if one["bias"]}
        found = {
            name: "; ".join(
                bias_sentence(bias["words"], bias["rigs"], bias["flatters"])
                + f", by the method '{other}'" * (other != method)
                for other, bias in known_biases(known, method, name).items()
            )
            for name in names
        }
        return {name: text for name, text in found.items() if text}
