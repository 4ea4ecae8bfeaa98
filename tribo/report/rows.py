"""A dataset's rows as a reviewer needs them: every input, on its page and in files to take away."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tribo.harness.records.check import Check
from tribo.harness.records.fingerprint import content_hash
from tribo.harness.records.page import Page
from tribo.harness.records.record import ModelInfo
from tribo.report.markup import Markup, escape
from tribo.resources import REFERENCE
from tribo.tables import csv_line, heading
from tribo.units import KINDS, display_unit, from_si, pretty
from tribo.units.rounding import number


@dataclass(frozen=True)
class Rows:
    """`inputs` and `expected` are by row, in coherent SI. `kinds` lacks an input whose kind may vary."""

    inputs: dict[str, dict[str, Any]]
    expected: dict[str, dict[str, Check]]
    kinds: dict[str, str]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.inputs.values() for name in row))

    @property
    def shared(self) -> dict[str, Any]:
        """The inputs that all rows have alike."""
        first, *others = self.inputs.values()
        return {name: value for name, value in first.items() if all(row.get(name) == value for row in others)}

    def shown(self, name: str, value: Any) -> Markup:
        """With its unit. A number carries its SI value, for the switch of units."""
        if isinstance(value, list | tuple):
            return Markup("; ".join(self.shown(name, item) for item in value))
        if value is None or isinstance(value, str | bool):
            return Markup(escape(str(value).lower() if isinstance(value, bool) else value or ""))
        if (kind := self.kinds.get(name)) is None:
            return Markup(f"{value:.6g}" + " (SI)" * isinstance(value, float))
        unit = display_unit(kind, "si")
        text = escape(f"{number(from_si(value, kind, unit), 6)} {pretty(unit)}".strip())
        return Markup(
            f'<span data-kind="{escape(kind)}" data-si="{value:.9g}" data-unit>{text}</span>'
            if unit
            else text
        )

    def csv(self) -> bytes:
        """Every input of every row, and its expected values, in coherent SI."""
        names = self.names
        results = {column: check.unit for row in self.expected.values() for column, check in row.items()}
        units = {name: KINDS[kind].coherent for name, kind in self.kinds.items() if kind in KINDS}
        head = [heading(name, units.get(name, "")) for name in names]
        lines = [
            csv_line(["row", *head, *(heading(f"expected_{name}", unit) for name, unit in results.items())])
        ]
        for label, row in self.inputs.items():
            expected = (
                check.expected if (check := self.expected[label].get(name)) else None for name in results
            )
            lines.append(csv_line([label, *(_cell(row.get(name)) for name in names), *expected]))
        return "".join(lines).encode()


def rows_of(page: Page, checks: Sequence[Check], model: ModelInfo | None) -> Rows | None:
    columns = {section.name for section in page.sections if section.is_column}
    rows = Rows({}, {}, model.input_kinds if model else {})
    for check in (check for check in checks if check.section in columns and check.inputs):
        rows.inputs[check.name] = check.inputs
        rows.expected.setdefault(check.name, {})[check.section] = check
    return rows if rows.inputs else None


def source_files(page: Page) -> dict[str, bytes]:
    """A shipped dataset's own two files, if they are those that the run used."""
    files = (REFERENCE / page.name / name for name in ("table.csv", "dataset.toml"))
    return {f.name: f.read_bytes() for f in files if f.is_file() and content_hash(f) in page.data.values()}


def _cell(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return "; ".join(f"{item:.12g}" for item in value)
    return str(value).lower() if isinstance(value, bool) else value
