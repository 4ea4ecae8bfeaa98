"""An assessment in words and units. Each table has its headings first."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tribo.errors import first_few
from tribo.report.sheet import SheetPart
from tribo.studies.assess.verdict import LimitVerdict
from tribo.studies.calculation import AssessmentParts
from tribo.studies.result_words import value_words
from tribo.units import System, from_si, pretty
from tribo.units.kinds import difference_kind
from tribo.units.rounding import to_suit, unit_to_suit

if TYPE_CHECKING:
    from tribo.studies.assess.result import Assessment

Rows = list[list[str]]
_MATTERS = 0.05  # of the variance


def headline(found: Assessment) -> str:
    if not found._verdicts:
        return "UNDECIDED: the design states no [limits]."
    names = [_words(found, name) for name, one in found._verdicts.items() if one.outcome == found.outcome]
    if found.outcome == "met":
        return "MET: every limit holds at its worst case."
    return f"{found.outcome.replace('-', ' ').upper()}: {first_few(names, 4)}."


def limit_table(found: Assessment, system: System) -> Rows:
    rows = [["limit on", "is", "worst case", "margin", "chance of meeting it", "outcome"]]
    for name, one in found._verdicts.items():
        kind = found._kind(name)
        stated = " and ".join(
            f"{(('at most', 'at least'), ('below', 'above'))[limit.strict][limit.side > 0]} "
            + value_words(limit.value, kind, system)
            for limit in found._limits[name]
        )
        value, margin = (
            value_words(one.value, kind, system, 4),
            value_words(one.margin, difference_kind(kind), system, 2),
        )
        rows.append([_words(found, name), stated, value, margin, _chance(one), one.outcome.replace("-", " ")])
    return rows if rows[1:] else []


def limit_reasons(found: Assessment) -> list[str]:
    return [f"{_words(found, name).capitalize()}: {one.reason}" for name, one in found._verdicts.items()]


def spread_table(found: Assessment, system: System) -> Rows:
    rows = [["result", "unit", "nominal", "middle 95 %", "least to greatest", "matters most"]]
    for name, one in found._spreads.items():
        kind = found._kind(name)
        unit = unit_to_suit(max(one.least, one.greatest, key=abs), kind, system)
        sizes = [
            from_si(size, kind, unit) for size in (one.nominal, one.low, one.high, one.least, one.greatest)
        ]
        nominal, low, high, least, greatest = to_suit(*sizes, finer=1)
        ranked = sorted(one.scatter.shares.items(), key=lambda item: -item[1])
        most = [
            f"{_input_words(found, key)} {100 * share:.0f} %"
            for key, share in ranked[:2]
            if share >= _MATTERS
        ]
        rows.append(
            [
                _words(found, name),
                pretty(unit),
                nominal,
                f"{low} to {high}",
                f"{least} to {greatest}",
                ", ".join(most),
            ]
        )
    return rows if found._bands else []


def worst_table(found: Assessment, system: System) -> Rows:
    """Each uncertain input's band, and its value in each limit's worst case."""
    rows = [["input", "tolerance", *(f"worst for {_words(found, name)}" for name in found._verdicts)]]
    for band in found._bands:
        values = (one.worst.changes[band.field.name] for one in found._verdicts.values())
        rows.append(
            [band.field.words, band.text, *(value_words(value, band.kind, system) for value in values)]
        )
    return rows if rows[1:] else []


def method(found: Assessment) -> str:
    sampled = [_words(found, name) for name, one in found._spreads.items() if one.scatter.surrogate is None]
    text = f"{found.calls} solves. Each least, greatest and worst case is a real solve."
    if len(sampled) < len(found._spreads):
        text += " Spreads and chances are from a surrogate that was tested on solves which it had not seen."
    if sampled:
        text += f" No surrogate fitted {first_few(sampled, 6)}, so those are from real solves alone."
    return (
        text + " They hold the inputs' scatter only."
        if found._bands
        else "The design states no [tolerances]."
    )


def _chance(verdict: LimitVerdict) -> str:
    share, error = 100 * verdict.probability, 100 * verdict.probability_error
    places = 0 if error >= 1 or not error else 1 if error >= 0.1 else 2
    return f"{share:.{places}f} ± {error:.{places}f} %" if error else f"{share:.0f} %"


def _words(found: Assessment, name: str) -> str:
    return found.nominal._design.model.output_fields[name].words


def _input_words(found: Assessment, name: str) -> str:
    return found.nominal._design.model.input_fields[name].words


def sheet_additions(assessment: Assessment, units: System) -> AssessmentParts:
    spreads = [spread_table(assessment, units), worst_table(assessment, units)]
    figures = assessment._figures() if assessment._bands else []
    parts = [
        SheetPart("Limits and margins", [limit_table(assessment, units)], limit_reasons(assessment)),
        SheetPart("Spread over the tolerances", spreads, [method(assessment)], figures),
    ]
    return AssessmentParts(
        headline(assessment), assessment.outcome, list(assessment.warnings), tuple(assessment._limits), parts
    )
