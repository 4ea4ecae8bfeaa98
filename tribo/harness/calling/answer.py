"""What a solver gave for one check: a value, or why there is none. It holds no verdict."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal

from tribo.errors import quoted
from tribo.harness.calling.solver import NotOffered, Run, SolverFailed
from tribo.names import fold, named_by_symbol

_ALIKE = 0.75  # difflib's ratio, from which a name is taken for a slip


@dataclass(frozen=True)
class Answer:
    """`state` says what came back, and `note` says it in words.

    A "fault" is a crash, a hang or a value that cannot be read. "declined" is a whole design that the solver
    does not offer, and "omitted" one output of a design that it solved. "refused" answers a check that asks
    for a refusal. `outputs` are all that it gave for the design.
    """

    state: Literal["value", "fault", "declined", "omitted", "refused"]
    value: float = 0.0
    note: str = ""
    stderr: str = ""
    outputs: Mapping[str, float] = field(default_factory=dict)


def answer_of(run: Run, output: str) -> Answer:
    """One output of a call."""
    try:
        return Answer("value", run[output], stderr=run.stderr, outputs=run.outputs)
    except SolverFailed as error:
        return Answer("fault", note=str(error), stderr=error.stderr, outputs=run.outputs)
    except NotOffered as error:
        if note := misnamed(run, output):
            return Answer("fault", note=note, stderr=run.stderr, outputs=run.outputs)
        state: Literal["declined", "omitted"] = "omitted" if run.state == "solved" else "declined"
        return Answer(state, note=str(error), stderr=run.stderr, outputs=run.outputs)


def misnamed(run: Run, output: str) -> str:
    """Why a missing output is an error, if the reply has a name that is nearer to it than to any other."""
    missing = [name for name in run.model.output_fields if name not in run.outputs]
    for given in run.unknown:
        if nearly(given, missing) == output:
            return f"the solver gave {quoted(given)} and no {output}: rename it"
    return ""


def nearly(given: str, names: Collection[str]) -> str | None:
    """The name that `given` most likely misspells, shortens, lengthens or is the symbol of, if any.

    >>> [nearly(word, ["min_film_thickness", "kyy"]) for word in ("min_film_thicknes", "Min film", "speed")]
    ['min_film_thickness', 'min_film_thickness', None]
    """

    def likeness(name: str) -> float:
        short, long = sorted((fold(given[:100]), fold(name)), key=len)
        ratio = difflib.SequenceMatcher(None, short, long).ratio()
        shuffled = sorted(short) == sorted(long)
        part = short in long and len(short) > 2 and len(short) > 0.25 * len(long)
        return max(ratio, _ALIKE) if shuffled or part else ratio

    best = max(names, key=likeness, default=None)
    return named_by_symbol(given[:100], names) or (best if best and likeness(best) >= _ALIKE else None)
