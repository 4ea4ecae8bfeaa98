"""A solver's warnings. Each says what it is about, and so what it does to the result's standing."""

from __future__ import annotations

from typing import Any, Literal

Topic = Literal["assumption", "numerics", "safety"]
Limit = Literal["invalid", "unchecked"] | None


class Caution(str):
    """A warning's text, with its `topic`, and the `limit` that it puts on the result's standing, if any."""

    topic: Topic
    limit: Limit

    def __new__(cls, text: str, topic: Topic, limit: Limit) -> Caution:
        caution = super().__new__(cls, text)
        caution.topic, caution.limit = topic, limit
        return caution

    def __getnewargs__(self) -> tuple[Any, ...]:
        return str(self), self.topic, self.limit


def assumption(text: str, limit: Limit = "invalid") -> Caution:
    """The design breaks an assumption of the model. With no `limit`, it only comes near to that."""
    return Caution(text, "assumption", limit)


def numerics(text: str, limit: Limit = "unchecked") -> Caution:
    """The answer is coarser than those that were checked. One that has not converged is "invalid"."""
    return Caution(text, "numerics", limit)


def safety(text: str) -> Caution:
    """The machine is unsafe. The solver may be right about that, so the standing is kept."""
    return Caution(text, "safety", None)
