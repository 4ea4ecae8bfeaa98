"""A design's inputs and results in words and units, for commands, sheets and the service."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from tribo.harness.trust.standing import Trust
from tribo.studies.design import Design
from tribo.units import System, from_si, pretty
from tribo.units.rounding import number, to_suit, unit_to_suit

_STANDINGS = {"measured": "measured: 95 % of readings", "verified": "verified: numerical error only"}


def input_rows(design: Design, system: System) -> list[tuple[str, str, str]]:
    """The name, words and value of what was given, and of the choices that were made for the user."""
    model, inputs, rows = design.model, design.inputs(), []
    for name, value in model.understood(inputs).items():
        field = model.input_fields[name]
        kind = model.kind_of(field, design.values)
        if name in design.values or kind == "choice" or getattr(inputs, name) != field.default:
            rows.append((name, field.words, value_words(value, kind, system)))
    return rows


def result_table(
    design: Design, outputs: Mapping[str, float], trust: Trust, system: System, also: Iterable[str] = ()
) -> list[list[str]]:
    """The main outputs and the coefficients, to the digits that their ranges support, with headings."""
    fields, rows = design.model.output_fields, [["result", "value", "unit", "range", "standing"]]
    chosen = [name for name in outputs if fields[name].main or name in also]
    chosen += [name for name in outputs if fields[name].matrix and name not in chosen]
    chosen += [name for name in trust.outputs if name not in chosen and not trust.outputs.keys() & chosen]
    for name in chosen or outputs:
        kind, found = design.model.kind_of(fields[name], design.values), trust.outputs.get(name)
        ends = (found.low, found.high) if found else ()
        unit = unit_to_suit(max((outputs[name], *ends), key=abs), kind, system)
        value, *span = to_suit(*(from_si(size, kind, unit) for size in (outputs[name], *ends)))
        standing = trust.standings.get(name, trust.standing)
        span_words = " to ".join(dict.fromkeys(span))
        rows.append([fields[name].words, value, pretty(unit), span_words, _STANDINGS.get(standing, standing)])
    return rows


def value_words(value: Any, kind: str, system: System = "si", digits: int = 5) -> str:
    """A value in coherent SI, as it is read.

    >>> value_words(92.5, "stiffness"), value_words((1.0, 2.5), "number"), value_words(True, "flag")
    ('92.5 N/m', '1, 2.5', 'true')
    """
    if isinstance(value, str | bool):
        return str(value).lower() if isinstance(value, bool) else value
    values = value if isinstance(value, tuple) else (value,)
    unit = unit_to_suit(max(values, key=abs, default=0.0), kind, system)
    items = [number(from_si(item, kind, unit), digits) for item in values]
    return f"{', '.join(items[:4])}{', ...' if items[4:] else ''} {pretty(unit)}".strip()
