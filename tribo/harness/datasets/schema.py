"""The schema of dataset.toml, format 1. docs/formats.md describes it."""

from __future__ import annotations

from typing import Any, Literal

from pydantic import Field, model_validator

from tribo.harness.records.check import Evidence, Origin
from tribo.harness.records.page import Correction, Inference, Source
from tribo.harness.records.stored import Stored, Text

Value = str | float


class ToleranceSpec(Stored):
    """The largest of the sizes given."""

    reason: Text
    relative: Value | None = None
    absolute: Value | None = None
    rounding: bool = False  # half the last printed digit
    of_largest: list[str] = []  # `relative` is of the largest of these columns in the row
    uncertainty: Value | None = None  # shown beside the error; no part of the tolerance
    drift: Value | None = None  # relative; replaces the usual limit on drift from a baseline

    @model_validator(mode="after")
    def _has_a_size(self) -> ToleranceSpec:
        if self.relative is None and self.absolute is None and not self.rounding:
            raise ValueError("needs `relative`, `absolute` or `rounding`: there is no default tolerance")
        return self


class ColumnSpec(Stored):
    role: Literal["input", "result", "label"]
    field: str | None = None  # the model's name for it, where that differs
    meaning: str = ""
    tolerance: ToleranceSpec | None = None
    evidence: Evidence | None = None
    origin: Origin | None = None

    @model_validator(mode="after")
    def _results_have_tolerances(self) -> ColumnSpec:
        if (self.role == "result") != (self.tolerance is not None):
            raise ValueError("a result column, and no other, needs a `tolerance` with its reason")
        return self


class Cells(Stored):
    """The result cells of `columns` (all, if empty) in the rows that have these printed values."""

    rows: dict[str, Value | list[Value]] = {}
    columns: list[str] = []


class RowInputs(Stored):
    rows: dict[str, Value | list[Value]]
    inputs: dict[str, Any]


class CellTolerance(Cells):
    tolerance: ToleranceSpec
    evidence: Evidence | None = None
    origin: Origin | None = None


class CellErratum(Cells):
    corrected: Value  # in the column's unit, unless it has its own
    evidence: Text


class CellDiscrepancy(Cells):
    pinned: Value
    within: Value  # relative if it is a percentage, or else absolute
    reason: Text


class CellRemark(Cells):
    reason: Text


class PlotSpec(Stored):
    caption: Text
    x: str
    y: list[str]
    group: str | None = None
    log_x: bool = False
    log_y: bool = False


class DatasetSpec(Stored):
    format: Literal[1] = 1
    title: Text
    model: str
    evidence: Evidence
    origin: Origin | None = None
    description: str = ""
    equations: list[Text] = []
    source: Source
    keys: list[str] = Field(min_length=1)
    inputs: dict[str, Any] = {}
    row_inputs: list[RowInputs] = []
    input_uncertainties: dict[str, Value] = {}  # at 95 %, as a result's is
    unknown_inputs: list[str] = []  # those that the source does not state, and that could explain a gap
    columns: dict[str, ColumnSpec]
    tolerances: list[CellTolerance] = []
    errata: list[CellErratum] = []
    corrections: list[Correction] = []
    discrepancies: list[CellDiscrepancy] = []
    not_checkable: list[CellRemark] = []
    circular: list[CellRemark] = []
    inferred: list[Inference] = []
    plots: list[PlotSpec] = []
