"""Verifying an outside solver's answer to one design: by its own run, and against the reference solver."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from tribo.harness.records.record import RunRecord
from tribo.harness.trust.accuracy import difference_words
from tribo.harness.trust.built_in import release_checks
from tribo.harness.trust.checked import checked
from tribo.harness.trust.nearness import NearChecks
from tribo.harness.trust.place import built_in_answer, placing
from tribo.harness.trust.reference import Reference, Unusable
from tribo.harness.trust.rigs import Rigs
from tribo.harness.trust.scope import beyond
from tribo.harness.trust.sizes import size_of
from tribo.harness.trust.standing import Verification, typed, words_of
from tribo.model import Caution, Model, assumption, numerics
from tribo.model.declaration import values_of
from tribo.model.fields import shown
from tribo.model.sampling import rounded
from tribo.units.rounding import percent

_UNSCOPED = 0.05  # how far a solver that was checked under no scope may be from the reference


class RunEvidence:
    """What one run shows of an outside solver. `reference` opens the reference solver, if there is one."""

    def __init__(self, record: RunRecord, model: Model, reference: Callable[[], Reference] | None):
        self.model, self._record, self._reference = model, record, reference
        self._checked = checked(record, next(info for info in record.models if info.name == model.name))
        self.rigs = Rigs(self._checked)
        self._near = {
            name: NearChecks(model.groups, known["points"]) for name, known in self._checked.items()
        }
        self._worst: dict[
            str, float
        ] = {}  # each output's largest error in the drawn cases, over its accuracy
        for check in (c for c in record.checks if c.origin == "reference-solver" and c.agrees and c.allowed):
            share = abs(check.error or 0.0) / (check.allowed or 1.0)
            self._worst[str(check.output)] = max(share, self._worst.get(str(check.output), 0.0))

    def verify(self, inputs: Any, outputs: Mapping[str, float], warnings: Sequence[Caution]) -> Verification:
        model, scope, drawn = self.model, self._record.scope, self._record.drawn
        asked = [name for name in outputs if scope is None or name in scope.outputs]
        found = Verification((*assumptions(model, inputs), *warnings), asked)
        if any(caution.limit for caution in found.cautions):
            return found
        try:
            reference = self._reference() if self._reference else None
            known = reference.solved(inputs) if reference else {}
            placed, own_word = placing(model, inputs, outputs, known)
            if scope and (outside := beyond(scope, model, inputs, placed, drawn.ranges if drawn else None)):
                found.cautions += (
                    numerics(f"It is outside the scope that was checked: {'; '.join(outside)}."),
                )
            elif drawn and self._record.missing:
                found.cautions += (numerics(f"Its run is incomplete: {self._record.missing[0]}."),)
            elif drawn:
                self._from_drawn(found, inputs, outputs, known)
            else:
                self._from_near(found, inputs, outputs, placed, own_word)
            if reference and found.errors:
                self._compare(found, reference, inputs, outputs)
        except Unusable as error:
            cause = (
                f"It cannot be held to the reference solver, which {error.cause}: {error.detail.rstrip('.')}."
            )
            found.cautions += (numerics(cause),)
        if others := [name for name in outputs if name not in asked and model.output_fields[name].main]:
            found.notes.append(f"The scope does not ask for {words_of(model, others)}, so that is unchecked.")
        return found

    def _from_drawn(
        self, found: Verification, inputs: Any, outputs: Mapping[str, float], known: Mapping[str, float]
    ) -> None:
        for name in (name for name in found.speaks_for if name in self._worst):
            width = self._worst[name] * self._allowed(name, inputs, {**outputs, **known}, 0.0)
            found.errors[name] = (width, width)

    def _from_near(
        self,
        found: Verification,
        inputs: Any,
        outputs: Mapping[str, float],
        placed: Mapping[str, float],
        own_word: set[str],
    ) -> None:
        model, method = self.model, self.model.method(inputs)
        if (near := self._near.get(method)) is None:
            found.notes.append(f"No check against an independent value covers the method '{method}'.")
            return
        if unsure := sorted(own_word - near.outputs):
            found.notes.append(f"Its groups need {', '.join(unsure)}, which no check covers.")
            return
        widths, lacks = near.widths(model.groups_at(inputs, placed))
        for name in (name for name in found.speaks_for if name in widths):
            error, additive = widths[name]
            width = error * (1.0 if additive else size_of(model, inputs, outputs, name))
            found.errors[name] = (width, width)
        main = [name for name in found.speaks_for if model.output_fields[name].main] or found.speaks_for
        causes = {n: lacks.get(n, "no independent value has checked it") for n in main if n not in widths}
        for cause in dict.fromkeys(causes.values()):
            names = [name for name in causes if causes[name] == cause]
            found.notes.append(f"Unchecked: {words_of(model, names)}, as {cause}.")
        if found.errors and self._record.scope is None:
            found.speaks_for = [name for name in main if name in found.errors] or found.speaks_for

    def _allowed(self, name: str, inputs: Any, outputs: Mapping[str, float], checked_to: float) -> float:
        size, scope = size_of(self.model, inputs, outputs, name), self._record.scope
        return scope.outputs[name].width(size) if scope else max(_UNSCOPED * size, 2 * checked_to)

    def _compare(
        self, found: Verification, reference: Reference, inputs: Any, outputs: Mapping[str, float]
    ) -> None:
        """Each range is widened to hold the reference's value. One that is past its accuracy is no range."""
        model = self.model

        def allowed(known: Mapping[str, float]) -> dict[str, float]:
            return {n: self._allowed(n, inputs, known, e[0]) for n, e in found.errors.items() if n in known}

        known = reference.solved(inputs)
        if reference.solver is None:
            unreached = release_checks(model).cautions(inputs, known, built_in_answer(model, inputs).warnings)
            for caution in (caution for caution in unreached if caution.limit):
                raise Unusable("is itself unchecked here", caution)
        known, errors = reference.converged(
            inputs, lambda known: {name: width / 3 for name, width in allowed(known).items()}, must=False
        )
        for name, width in allowed(known).items():
            gap, field = outputs[name] - known[name], model.output_fields[name]
            if abs(gap) > width * (1 + 1e-9) + (
                errors.get(name, 0.0) if errors.get(name, 0.0) > width / 3 else 0
            ):
                kind, size = model.kind_of(field, values_of(inputs)), size_of(model, inputs, known, name)
                values = [shown(rounded(value, kind), kind) for value in (outputs[name], known[name])]
                limit = difference_words(width, kind) if field.additive or not size else percent(width / size)
                text = (
                    f"Its {field.words} is {values[0]}, and the reference solver's is {values[1]}: they are "
                    f"further apart than {limit}."
                )
                limits = name in found.speaks_for
                found.cautions += (numerics(text, "unchecked" if limits else None),)
                del found.errors[name]
            elif errors.get(name, width * 2) > width:
                found.notes.append(f"The reference solver is too coarse here to confirm the {field.words}.")
                del found.errors[name]
            else:
                below, above = found.errors[name]
                found.errors[name] = (max(below, gap + errors[name]), max(above, errors[name] - gap))
        for name in found.errors.keys() - known.keys():
            found.notes.append(f"The reference solver gives no {model.output_fields[name].words} here.")
            del found.errors[name]


def assumptions(model: Model, inputs: Any) -> list[Caution]:
    """A design that breaks the model's assumptions does so whoever solves it. Ours knows when that is."""
    ours = built_in_answer(model, inputs)
    if ours.refusal:
        cause = "The model's assumptions could not be tested, as tribo's own solver has no answer"
        return [assumption(f"{cause}: {ours.refusal}.", "unchecked")]
    return [warning for warning in typed(ours.warnings) if warning.topic == "assumption"]
