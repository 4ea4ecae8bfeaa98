"""Trying modelling differences against a failing dataset. The candidates come with the model's cases."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tribo.errors import TriboError
from tribo.harness.datasets.dataset import Dataset, Row
from tribo.harness.records.check import Check
from tribo.model.declaration import values_of

Values = Mapping[str, Any]
Solve = Callable[..., Mapping[str, float]]  # our solver's outputs for the row, with these inputs changed

_ROWS = 8  # that are tried, spread over those that fail
_FITTING = 0.9  # the share of cells that must fit
_TOLERANCES = 2  # two sound solvers may err by one each, on opposite sides
_NEARER = 0.35  # of its distance from the reference, or a solver that is only coarse would be "explained"


@dataclass(frozen=True)
class Explanation:
    """`predict` gives what a sound solver with this difference would return, in coherent SI.

    It speaks for the outputs that it gives, and gives none where it does not apply.
    """

    words: str
    predict: Callable[[Values, Solve], Mapping[str, float]]


def _misread(words: str, **factors: float) -> Explanation:
    """The solver works with these inputs at a multiple of their values."""

    def predict(inputs: Values, solve: Solve) -> Mapping[str, float]:
        changes = {name: inputs[name] * factor for name, factor in factors.items() if name in inputs}
        return solve(**changes) if changes else {}

    return Explanation(words, predict)


def diameters(*radii: str) -> list[Explanation]:
    return _each_way("diameter for radius", radii)


def clearances(*radial: str) -> list[Explanation]:
    return _each_way("diametral clearance", radial)


def _each_way(slip: str, names: Sequence[str]) -> list[Explanation]:
    return [
        _misread(
            f"{slip}: the results are those for {size} {' and '.join(names)}", **dict.fromkeys(names, factor)
        )
        for size, factor in (("half the", 0.5), ("twice the", 2.0))
    ]


def explain(dataset: Dataset, checks: Sequence[Check], candidates: Sequence[Explanation]) -> list[Check]:
    """Add to each failure's note the difference that explains it best, if any. Verdicts never change."""
    answered = {
        check.id: check for check in checks if check.computed is not None and check.expected is not None
    }
    cells = [(row, [answered[c.id] for c in row.checks.values() if c.id in answered]) for row in dataset.rows]
    failing = [(row, found) for row, found in cells if any(check.verdict == "fail" for check in found)]
    if not failing:
        return list(checks)
    count = min(_ROWS, len(failing))
    sample = [(row, _solver(dataset, row), found) for row, found in (
        failing[(2 * index + 1) * len(failing) // (2 * count)] for index in range(count)
    )]  # fmt: skip
    fits = [(fit, one.words) for one in candidates if (fit := _fit(one, dataset, sample))]
    hints: dict[str, str] = {}
    for (_, outputs), words in sorted(fits, key=lambda found: (-len(found[0][1]), round(found[0][0], 3))):
        hints = dict.fromkeys(outputs, words) | hints
    own = {check.id for _, found in failing for check in found if check.verdict == "fail"}
    return [
        check.model_copy(update={"note": "; ".join(filter(None, (check.note, hints[str(check.output)])))})
        if check.id in own and check.output in hints
        else check
        for check in checks
    ]


def _solver(dataset: Dataset, row: Row) -> Solve:
    @functools.cache
    def solve(**changes: Any) -> Mapping[str, float]:
        model = dataset.model
        return values_of(model.solve(model.build(values_of(row.inputs) | changes)).outputs)

    return solve


def _fit(
    candidate: Explanation, dataset: Dataset, sample: Sequence[tuple[Row, Solve, list[Check]]]
) -> tuple[float, set[str]] | None:
    """How much of the failures' size is left over, and the outputs that it explains; None if it does not."""
    fitting: list[bool] = []
    left: list[tuple[str, float, bool]] = []  # for each failure
    for row, solve, checks in sample:
        try:
            predicted = candidate.predict(dataset.model.understood(row.inputs), solve)
        except (TriboError, ArithmeticError, ValueError):
            continue
        for check in checks:
            if check.output and check.output in predicted:
                assert check.computed is not None and check.expected is not None
                value = predicted[check.output]
                miss, error = abs(check.computed - value), abs(check.computed - check.expected)
                growth = max(1.0, abs(value / check.expected)) if check.expected else 1.0
                fits = miss <= _TOLERANCES * (check.tolerance or 0.0) * growth
                if check.verdict == "fail":
                    fits = fits and miss <= _NEARER * error
                    left.append((check.output, miss / (error or 1.0), fits))
                fitting.append(fits)
        if sum(not fits for *_, fits in left) > max(1, len(left) / 2):
            return None  # and the other rows need not be solved
    explained = [(output, share) for output, share, fits in left if fits]
    if len(explained) < max(2, _FITTING * len(left)) or sum(fitting) < _FITTING * len(fitting):
        return None
    return sum(share for _, share in explained) / len(explained), {output for output, _ in explained}
