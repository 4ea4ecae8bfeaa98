"""From a solver's answer to a verdict, where the answer may be missing, misnamed or a crash."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Mapping

from tribo.errors import quoted
from tribo.harness.calling.solver import NotOffered, Run, SolverFailed
from tribo.harness.judging.compare import failed, judge, not_checkable
from tribo.harness.records.check import Check, Point
from tribo.harness.trust.place import placing
from tribo.names import fold, named_by_symbol

_ALIKE = 0.75  # difflib's ratio, from which a name is taken for a slip


def judge_output(check: Check, run: Run, *, built_in: bool) -> Check:
    """The verdict on the run's value of the check's output."""
    try:
        result = judge(check, run[str(check.output)], built_in=built_in)
    except SolverFailed as error:
        return failed(check, str(error), error.stderr)
    except NotOffered as error:
        if note := misnamed(run, str(check.output)):
            return failed(check, note, run.stderr)
        return not_checkable(check, str(error), unanswered=True)
    return failed(result, result.note, run.stderr) if result.verdict == "fail" else result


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


def point_of(run: Run, references: Mapping[str, float] | None = None) -> Point:
    """Where a run lies. With `references`, which may be empty, it does not take an outside solver's word."""
    model, outputs = run.model, dict(run.outputs)
    if references is not None and run.outputs and not run.built_in:
        outputs, _ = placing(model, run.inputs, outputs, references)
    return Point(method=model.method(run.inputs), groups=model.groups_at(run.inputs, outputs))
