"""What a check expects: its value, tolerance and findings, in coherent SI."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from tribo.errors import InputError, located
from tribo.harness.datasets.schema import CellDiscrepancy, CellErratum, CellRemark, ToleranceSpec, Value
from tribo.harness.records.check import Check
from tribo.model import Model
from tribo.tables import TableColumn, UserTable
from tribo.units import KINDS, conversion, last_place, to_si
from tribo.units.convert import split
from tribo.units.kinds import difference_kind


@dataclass(frozen=True)
class Tolerance:
    """The larger of `absolute` (coherent SI) and `relative` times the expected value. There is no default."""

    reason: str
    relative: float | None = None
    absolute: float | None = None

    def __post_init__(self) -> None:
        if not self.reason.strip() or (self.relative is None and self.absolute is None):
            raise ValueError("a tolerance needs a size and a reason")

    def width(self, expected: float) -> float:
        return max(self.absolute or 0.0, (self.relative or 0.0) * abs(expected))


@dataclass(frozen=True)
class Erratum:
    """The source's own value, shown wrong by `evidence`; the check's expected value is the corrected one."""

    printed: float | None
    evidence: str


@dataclass(frozen=True)
class Discrepancy:
    """A known disagreement. The computed value must stay `within` (absolute) of `pinned`."""

    pinned: float
    within: float
    reason: str


@dataclass(frozen=True)
class DatasetCell:
    table: UserTable
    column: TableColumn
    row: int
    kind: str
    siblings: list[TableColumn]  # the columns whose largest value a relative tolerance refers to


def declared_side(model: Model, output: str, inputs: Any) -> dict[str, Any]:
    """What a check keeps of its output's declaration."""
    field = model.output_fields[output]
    return {
        "unsafe": field.unsafe,
        "datum": model.understood(inputs).get(field.datum) if field.datum else None,
    }


def expectation(
    base: dict[str, Any],
    cell: DatasetCell,
    tolerance: ToleranceSpec,
    erratum: CellErratum | None,
    discrepancy: CellDiscrepancy | None,
    unchecked: CellRemark | None,
    circular: CellRemark | None,
) -> Check:
    """A check that waits for its computed value, and fails until it has one."""
    table, kind = cell.table, cell.kind
    expected = printed = table.value(cell.column, cell.row, kind)
    text, unit = cell.column.cells[cell.row], table.split(cell.column, cell.row)[1]

    def in_column_unit(value: Value) -> float:
        number, own = split(value)
        return to_si({"value": number, "unit": own or unit}, kind)

    if erratum:
        with located(field="corrected"):
            expected = in_column_unit(erratum.corrected)
    siblings = (abs(table.value(other, cell.row, kind)) for other in cell.siblings if other.cells[cell.row])
    size = max([abs(expected), *siblings])
    with located(field="tolerance"):
        widths = [0.0 if tolerance.absolute is None else size_from(tolerance.absolute, kind)]
        if tolerance.relative is not None:
            widths.append(_fraction(tolerance.relative, kind) * size)
        if tolerance.rounding:
            digit = last_place(str(erratum.corrected)) if erratum else last_place(text, cell.column.decimal)
            widths.append(min(digit, last_place(text, cell.column.decimal)) / 2 * conversion(unit, kind)[0])
        uncertainty = None if tolerance.uncertainty is None else size_from(tolerance.uncertainty, kind, size)
        drift = None if tolerance.drift is None else _fraction(tolerance.drift, "number") * size
    pin: dict[str, Any] = {}
    if discrepancy:
        with located(field="discrepancy"):
            pinned = in_column_unit(discrepancy.pinned)
            pin = {"pinned": pinned, "pin_tolerance": size_from(discrepancy.within, kind, abs(pinned))}
    if circular:
        base = base | {"origin": "self"}
    return Check(
        **base,
        **pin,
        verdict="not-checkable" if unchecked else "fail",
        note=unchecked.reason if unchecked else "",
        kind=kind,
        unit=KINDS[kind].coherent,
        shown_in=unit,
        as_printed=text.removesuffix(unit).strip(),
        expected=expected,
        printed=printed if erratum else None,
        tolerance=max(widths),
        uncertainty=uncertainty,
        drift=drift,
        reason=tolerance.reason,
        circular=circular.reason if circular else "",
        finding=discrepancy.reason if discrepancy else erratum.evidence if erratum else "",
    )


def _fraction(value: Value, kind: str) -> float:
    if kind == "temperature":
        raise InputError("a percentage of a temperature has no meaning: give it in degrees")
    fraction = to_si(value, "number")
    if not 0 <= fraction < 1:
        raise InputError('a relative size is at least 0 and below 100 %: write "0.5 %" or 0.005')
    return fraction


def size_from(value: Value, kind: str, whole: float | None = None) -> float:
    """An absolute size, or a percentage of `whole`."""
    if whole is not None and split(value)[1] == "%":
        return _fraction(value, kind) * whole
    size = to_si(value, difference_kind(kind))
    if size < 0:
        raise InputError("cannot be negative")
    return size
