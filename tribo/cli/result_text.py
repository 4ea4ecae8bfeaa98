"""A solved design for the eye: the inputs as understood, the main outputs and their trust, then the rest."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from typing import Any

from tribo.cli.console import print_table, say
from tribo.harness.trust.standing import Trust
from tribo.model import Table
from tribo.studies.design import Design
from tribo.tables import heading
from tribo.units import System, display_unit, from_si, pretty
from tribo.units.kinds import difference_kind
from tribo.units.rounding import to_suit

_SHORT_TABLE = 60  # rows
_WIDTH = 100
_COLOURS = {"measured": None, "verified": None, "unchecked": "yellow", "invalid": "red"}
_BASES = {"measured": "95 % of measurements", "verified": "numerical error only"}


def print_inputs(design: Design, system: System) -> None:
    """What was given, and the choices that were made for the user."""
    model, inputs, parts = design.model, design.inputs(), []
    for name, value in model.understood(inputs).items():
        field = model.input_fields[name]
        kind = model.kind_of(field, design.values)
        if name in design.values or kind == "choice" or getattr(inputs, name) != field.default:
            parts.append(f"{field.words} {_value(value, kind, system)}".replace(" ", "\0"))
    say(model.title, "reset")
    say(textwrap.fill("; ".join(parts), _WIDTH, break_on_hyphens=False).replace("\0", " ") + "\n")


def print_trust(design: Design, outputs: Mapping[str, Any], trust: Trust, system: System) -> None:
    """The main outputs, to the digits that their ranges support, and the standing."""
    fields, rows = design.model.output_fields, []
    for name in [name for name in outputs if fields[name].main or name in trust.outputs]:
        kind = design.model.kind_of(fields[name], design.values)
        unit, found = display_unit(kind, system), trust.outputs.get(name)
        ends = (found.low, found.high) if found else ()
        value, *span = to_suit(*(from_si(size, kind, unit) for size in (outputs[name]["value"], *ends)))
        basis = _BASES[found.basis] if found else ""
        rows.append((fields[name].words, value, pretty(unit), " to ".join(dict.fromkeys(span)), basis))
    if rows:
        print_table(("result", "value", "unit", "range", "which holds"), rows, right=(1,))
    print_standing(trust)


def print_standing(trust: Trust) -> None:
    say(f"\nStanding: {trust.standing}", _COLOURS[trust.standing] or "reset")
    for reason in trust.reasons:
        say(textwrap.fill(reason, _WIDTH, initial_indent="  ", subsequent_indent="  "))
    say()


def print_outputs(design: Design, outputs: Mapping[str, Any], system: System, uncertain: bool) -> None:
    """Every output, by the name that files and programs know it by."""
    rows = []
    for name, entry in outputs.items():
        field = design.model.output_fields[name]
        kind = design.model.kind_of(field, design.values)
        unit = display_unit(kind, system)
        spread = entry.get("uncertainty")
        margin = "unknown" if spread is None else f"{from_si(spread, difference_kind(kind), unit):.2g}"
        value = f"{from_si(entry['value'], kind, unit):.6g}"
        rows.append((name, value, *[margin] * uncertain, pretty(unit), field.meaning))
    print_table(
        ("output", "value", *["±"] * uncertain, "unit", "meaning"), rows, right=range(1, 2 + uncertain)
    )


def print_history(table: Table, system: System) -> None:
    if not 0 < len(table.columns[0].values) <= _SHORT_TABLE:
        return
    headings, columns = [], []
    for column in table.columns:
        unit = display_unit(column.kind, system)
        headings.append(heading(column.name, pretty(unit)))
        columns.append([f"{from_si(value, column.kind, unit):.6g}" for value in column.values])
    say(f"\n{table.title}")
    print_table(headings, zip(*columns, strict=True), right=range(len(headings)))


def _value(value: Any, kind: str, system: System) -> str:
    if isinstance(value, str | bool):
        return str(value).lower() if isinstance(value, bool) else value
    unit = display_unit(kind, system)
    items = [f"{from_si(item, kind, unit):.5g}" for item in (value if isinstance(value, tuple) else [value])]
    return f"{', '.join(items[:4])}{', ...' if items[4:] else ''} {pretty(unit)}".strip()
