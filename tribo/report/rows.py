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
class PageRows:
    """`inputs` and `expected` are by the row's label, in coherent SI."""

    model: ModelInfo
    inputs: dict[str, dict[str, Any]]
    expected: dict[str, dict[str, Check]]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.inputs.values() for name in row))

    @property
    def shared(self) -> list[str]:
        """The inputs that all rows have alike."""
        first, *others = self.inputs.values()
        alike = (name for name in first if all(row.get(name) == first[name] for row in others))
        return [name for name in alike if len(self._kinds(name)) == 1]

    def shown(self, name: str, row: dict[str, Any]) -> Markup:
        """One input of a row, with its unit. A number carries its SI value, for the switch of units."""
        value, kind = row.get(name), self.model.input_kind(name, row)
        items = value if isinstance(value, list | tuple) else [value]
        return Markup("; ".join(_shown(item, kind) for item in items))

    def csv(self) -> bytes:
        """Every input of every row, and its expected values, in coherent SI.

        A column whose unit differs between rows has it in each cell.
        """
        columns = {
            name: [(row.get(name), _unit(self.model.input_kind(name, row))) for row in self.inputs.values()]
            for name in self.names
        }
        for name in dict.fromkeys(name for row in self.expected.values() for name in row):
            checks = (row.get(name) for row in self.expected.values())
            columns[f"expected_{name}"] = [(c.expected, c.unit) if c else (None, "") for c in checks]
        table: list[list[Any]] = [["row", *self.inputs]]
        for name, cells in columns.items():
            units = {unit for value, unit in cells if value is not None}
            common = units.pop() if len(units) == 1 else ""
            table.append(
                [heading(name, common), *(_cell(value, "" if common else unit) for value, unit in cells)]
            )
        return "".join(map(csv_line, zip(*table, strict=True))).encode()

    def _kinds(self, name: str) -> set[str | None]:
        return {self.model.input_kind(name, row) for row in self.inputs.values()}


def rows_of(page: Page, checks: Sequence[Check], model: ModelInfo) -> PageRows | None:
    """A dataset's rows; and one for each check of a suite that holds an output against a value."""
    columns = {section.name for section in page.sections if section.is_column}
    rows = PageRows(model, {}, {})
    for check in (check for check in checks if check.output and check.inputs):
        in_table = check.section in columns
        label = check.name if in_table else f"{check.section}: {check.name}"
        rows.inputs[label] = check.inputs
        rows.expected.setdefault(label, {})[check.section if in_table else str(check.output)] = check
    return rows if rows.inputs else None


def source_files(page: Page) -> dict[str, bytes]:
    """A shipped dataset's own two files, if they are those that the run used."""
    files = (REFERENCE / page.name / name for name in ("table.csv", "dataset.toml"))
    return {f.name: f.read_bytes() for f in files if f.is_file() and content_hash(f) in page.data.values()}


def _shown(value: Any, kind: str | None) -> str:
    if value is None or isinstance(value, str | bool):
        return escape(str(value).lower() if isinstance(value, bool) else value or "")
    if kind not in KINDS:
        return f"{value:.6g}" + " (SI)" * isinstance(value, float)
    unit = display_unit(kind, "si")
    text = escape(f"{number(from_si(value, kind, unit), 6)} {pretty(unit)}".strip())
    return f'<span data-kind="{escape(kind)}" data-si="{value:.9g}" data-unit>{text}</span>' if unit else text


def _unit(kind: str | None) -> str:
    return KINDS[kind].coherent if kind in KINDS else ""


def _cell(value: Any, unit: str) -> Any:
    if isinstance(value, list | tuple):
        return "; ".join(f"{item:.12g} {unit}".strip() for item in value)
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.12g} {unit}" if unit and value is not None else value
