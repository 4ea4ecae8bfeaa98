"""Comparisons with measurements beside their uncertainties, as tables of text, headings first."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from tribo.harness.records.check import Check
from tribo.harness.records.record import ModelInfo
from tribo.harness.trust.validation import ModelError, model_errors
from tribo.units import display_unit, from_si, pretty
from tribo.units.kinds import difference_kind
from tribo.units.rounding import number, percent

_PLAUSIBLE = 1.5  # beyond this factor, a first-order estimate says only that the input cannot be the cause


def model_error_table(checks: Iterable[Check], model: ModelInfo) -> list[list[str]]:
    found = model_errors(checks, model)
    rows = [
        ["dataset", "output", "rows", "mean error E", "± 2u", "the model's error", "rows that resolve one"]
    ]
    for one in found:
        low, high = map(one.size, one.bounds)
        verdict = f"{'resolved' if one.resolved else 'not resolved'}: {low} to {high}"
        sizes = [one.size(one.mean), one.size(2 * one.uncertainty, "")]
        rows.append(
            [
                one.checks[0].dataset,
                _name(one, found, model),
                str(len(one.checks)),
                *sizes,
                verdict,
                str(one.rows_resolved),
            ]
        )
    return rows if found else []


def explanations(checks: Iterable[Check], model: ModelInfo) -> list[str]:
    """How large each unknown input would have to be, to explain each gap that the rig resolves."""
    found, sentences = model_errors(checks, model), []
    for one in (one for one in found if one.resolved):
        for name, (factor, left) in one.explanations.items():
            words, gap = name.replace("_", " "), f"the gap in {_name(one, found, model)}"
            if 1 / _PLAUSIBLE < factor < _PLAUSIBLE:
                change = f"{percent(abs(factor - 1))} {'larger' if factor > 1 else 'smaller'}"
                sentences.append(
                    f"A {words} {change} would best explain {gap}, leaving {one.size(left, '')} RMS."
                )
            else:
                sentences.append(f"No {words} within a factor of {_PLAUSIBLE:g} would explain {gap}.")
    return sentences


def uncertainty_table(checks: Sequence[Check]) -> list[list[str]]:
    """Each measured value's error, and its standard uncertainties."""
    rows = [["row", "output", "unit", "E", "numerical", "input", "measurement", "combined"]]
    for check in checks:
        if check.validation:
            kind = difference_kind(check.kind)
            unit = display_unit(kind, "si")
            sizes = [number(from_si(size, kind, unit), 3) for size in check.validation.model_dump().values()]
            rows.append([check.name, check.section.replace("_", " "), pretty(unit), *sizes])
    return rows if rows[1:] else []


def _name(one: ModelError, found: Sequence[ModelError], model: ModelInfo) -> str:
    methods = {other.checks[0].points[0].method for other in found}
    method = one.checks[0].points[0].method.removeprefix(f"{model.default_method}, ")
    return model.output(str(one.checks[0].output)).label + f" ({method})" * bool(len(methods) > 1)
