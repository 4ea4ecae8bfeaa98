"""A law's value, from the results of its two cases; and the likely cause if it breaks."""

from __future__ import annotations

from tribo.harness.calling.answer import Answer
from tribo.harness.planning.plan import OwedLaw
from tribo.harness.records.check import Check
from tribo.model import Model

_UNMOVED = 0.02  # of the change that the reference makes


def law_answer(owed: OwedLaw, first: Check, second: Check, model: Model) -> Answer:
    """Its note is the likely cause, for use if the value fails."""
    if first.computed is None or second.computed is None:
        lacking = first if first.computed is None else second
        return Answer("fault" if lacking.verdict == "fail" else "declined", note=lacking.note)
    law, change = owed.law, second.computed - owed.factor * first.computed
    if law.kind == "repeat":
        cause = "the same inputs give another answer: it is noisy, or keeps something from an earlier call"
        return Answer("value", change, cause)
    if law.kind == "symmetry":
        return Answer("value", change, law.cause)
    words, due = model.input_fields[law.of].words, owed.check.expected or 0.0
    if abs(change) <= _UNMOVED * abs(due):
        # Two errors that are each within the accuracy could hide this, so it is a fault by itself.
        noticeable = abs(due) > max(first.allowed or 0.0, second.allowed or 0.0)
        cause = (
            f"it does not respond to the {words}: is that fixed in its code, or left out of a cache's key?"
        )
        return Answer("fault" if noticeable else "value", change, cause)
    how = "the wrong way" if change * due < 0 else "too much" if abs(change) > abs(due) else "too little"
    return Answer("value", change, f"it responds {how} to the {words}")
