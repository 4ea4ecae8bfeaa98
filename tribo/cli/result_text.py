"""A solved design for the eye: the inputs as understood, the main outputs and their trust, then the rest."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from typing import Any

from tribo.cli.console import print_table, say, say_wrapped
from tribo.harness.trust.standing import Trust
from tribo.model import Table
from tribo.studies.design import Design
from tribo.studies.result_words import input_rows, result_table
from tribo.tables import heading
from tribo.units import System, display_unit, from_si, pretty
from tribo.units.kinds import difference_kind
from tribo.units.rounding import unit_to_suit

_SHORT_TABLE = 60  # rows
_WIDTH = 100
_COLOURS = {"measured": None, "verified": None, "unchecked": "yellow", "invalid": "red"}


def print_inputs(design: Design, system: System) -> None:
    """What was given, and the choices that were made for the user."""
    parts = [f"{words} {value}".replace(" ", "\0") for _, words, value in input_rows(design, system)]
    say(design.model.title, "reset")
    say(textwrap.fill("; ".join(parts), _WIDTH, break_on_hyphens=False).replace("\0", " ") + "\n")


def print_trust(design: Design, outputs: Mapping[str, float], trust: Trust, system: System) -> None:
    """The main outputs and the coefficients, to the digits that their ranges support, and the standing."""
    headings, *rows = result_table(design, outputs, trust, system)
    print_table(headings, rows, right=(1,))
    print_standing(trust)


def print_standing(trust: Trust) -> None:
    say(f"\nStanding: {trust.standing}", _COLOURS[trust.standing] or "reset")
    for reason in trust.reasons:
        say_wrapped(reason, indent=2, hanging=0)
    say()


def print_outputs(design: Design, outputs: Mapping[str, Any], system: System, uncertain: bool) -> None:
    """Every output, by the name that files and programs know it by."""
    rows = []
    for name, entry in outputs.items():
        field = design.model.output_fields[name]
        kind = design.model.kind_of(field, design.values)
        unit = unit_to_suit(entry["value"], kind, system)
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
