"""The points of a sweep. Each follows from its number, so none has to be stored."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from typing import Any

from tribo.errors import InputError, located, quoted
from tribo.files import PathLike
from tribo.model import Field
from tribo.studies.design import Design
from tribo.studies.sweep.designs import DesignTable, read_designs
from tribo.studies.vary import Vary, held_while_varied, named_values, sets_units
from tribo.tables import read_table
from tribo.units import conversion, parse_number
from tribo.units.convert import split

MAX_POINTS = 10_000_000


@dataclass(frozen=True)
class Steps:
    """`count` values from `start` to `stop`, evenly spaced or in even ratios."""

    start: float
    stop: float
    count: int
    log: bool
    whole: bool

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> float:
        share = index / max(self.count - 1, 1)
        if self.log:
            value = self.stop if share == 1 else self.start * (self.stop / self.start) ** share
        else:
            value = (1 - share) * self.start + share * self.stop
        return round(value) if self.whole else value


@dataclass(frozen=True)
class SweepPlan:
    """Every row of `designs` at every combination of `axes`; the last axis varies fastest."""

    design: Design
    axes: dict[str, Steps | tuple[Any, ...]]
    designs: tuple[dict[str, Any] | str, ...] = ({},)  # a text says why that row cannot be read
    labels: tuple[str, ...] = ()
    first_design: int = 0
    carried: tuple[str, ...] = ()  # the headings of a table's columns that are no inputs
    remarks: tuple[tuple[str, ...], ...] = ()  # each design's cells in them
    typed: tuple[tuple[str, str], ...] = ()  # each axis, with the unit that it was given in
    warnings: tuple[str, ...] = ()
    taken: str = ""  # which columns of the table were read

    @property
    def per_design(self) -> int:
        return math.prod(map(len, self.axes.values()))

    def __len__(self) -> int:
        return len(self.designs) * self.per_design

    @property
    def varied(self) -> list[str]:
        in_table = {name: None for row in self.designs if isinstance(row, dict) for name in row}
        return [*in_table, *self.axes]

    def point(self, index: int) -> tuple[dict[str, Any], str, str | None]:
        """The inputs that differ from the design's, why they cannot be read, and the row's label."""
        values = {}
        for name, axis in reversed(self.axes.items()):
            index, place = divmod(index, len(axis))
            values[name] = axis[place]
        row = self.designs[index - self.first_design]
        label = self.labels[index - self.first_design] if self.labels else None
        return (values, row, label) if isinstance(row, str) else (row | values, "", label)

    def remarks_at(self, index: int) -> tuple[str, ...]:
        return self.remarks[index // self.per_design - self.first_design] if self.remarks else ()

    def part(self, start: int, stop: int) -> SweepPlan:
        """As much of the plan as these points need, to send to a worker."""
        rows = slice(start // self.per_design, (stop - 1) // self.per_design + 1)
        kept: dict[str, Any] = {name: getattr(self, name)[rows] for name in ("designs", "labels", "remarks")}
        return replace(self, first_design=rows.start, **kept)


def make_plan(design: Design, vary: Vary, designs: PathLike | None, **reading: Any) -> SweepPlan:
    """`reading` holds the options of `read_table` for the table of `designs`."""
    pairs = named_values(vary, "NAME=FROM:TO:COUNT")
    axes: dict[str, Steps | tuple[Any, ...]] = {}
    typed = {}
    for name, values in pairs:
        with located(field="vary"):
            field = _variable(design, name)
            with located(field=field.name):
                if field.name in axes:
                    raise InputError("is varied twice")
                axes[field.name] = _axis(design, field, values)
        if unit := _typed_unit(design, field, values):
            typed[field.name] = unit
    if not axes and designs is None:
        raise InputError("give an input to vary, or a table of designs", field="vary")
    plan = SweepPlan(design, axes, typed=tuple(typed.items()))
    if designs:
        table = read_table(designs, design.model.input_fields, **reading)
        with located(file=designs):
            for name in axes:
                if table.column(name):
                    raise InputError("is both a column and varied", field=name)
        plan = _with_designs(plan, read_designs(design, table, lambda name: _variable(design, name)))
    for option in (name for name, value in reading.items() if value is not None and not designs):
        raise InputError("applies to a table of designs", field=option)
    if len(plan.designs) * plan.per_design > MAX_POINTS:
        raise InputError(f"makes more than the limit of {MAX_POINTS} points", field="vary")
    varied = plan.varied
    if "density" in varied:
        _refuse_kinematic(design, pairs)
    for field in design.model.input_fields.values():
        if field.required and field.name not in (*design.values, *varied):
            raise InputError(f"is missing: {field.meaning}", field=field.name, file=design.file)
        if field.name in design.values and field.name not in varied:
            with located(field=field.name, file=design.file):
                field.check(design.values[field.name], design.model.kind_of(field, design.values))
    return replace(plan, warnings=(*plan.warnings, *held_while_varied(design, varied)))


def _with_designs(plan: SweepPlan, designs: DesignTable) -> SweepPlan:
    return replace(
        plan,
        designs=designs.rows,
        labels=designs.labels,
        carried=tuple(designs.carried),
        remarks=tuple(zip(*designs.carried.values(), strict=True)),
        warnings=designs.warnings,
        taken=designs.taken,
    )


def _refuse_kinematic(design: Design, pairs: list[tuple[str, Any]]) -> None:
    """A kinematic viscosity is made dynamic once, with one density, so that density cannot then vary."""
    model = design.model
    without = replace(
        design, values={name: value for name, value in design.values.items() if name != "density"}
    )
    try:
        model.read(
            {key: value for key, value in design.given.items() if model.input_named(key).name != "density"}
        )
        for name, values in pairs:
            _axis(without, model.input_named(name), values)
    except InputError:
        cause = "cannot vary while a viscosity is kinematic: give a dynamic one, such as mPa*s"
        raise InputError(cause, field="density") from None


def _variable(design: Design, name: str) -> Field:
    field = design.model.input_named(name)
    if sets_units(design.model, field):
        raise InputError("changes the units of the results: run one sweep for each", field=field.name)
    return field


def _axis(design: Design, field: Field, values: Any) -> Steps | tuple[Any, ...]:
    def read(value: object) -> Any:
        others = {name: known for name, known in design.values.items() if name != field.name}
        return design.model.read_value(field, value, others)

    if not isinstance(values, str) or ":" not in values:
        items = [item.strip() for item in values.split(";")] if isinstance(values, str) else values
        if not hasattr(items, "__len__") or getattr(items, "ndim", 1) != 1 or len(items) == 0:
            raise InputError("needs FROM:TO:COUNT, or a list of values")
        return tuple(map(read, items))
    parts = [part.strip() for part in values.split(":")]
    log = len(parts) == 4 and parts[3].lower() == "log"
    if len(parts) != 3 + log or not field.numeric or field.many:
        raise InputError("needs FROM:TO:COUNT or FROM:TO:COUNT:log for one number, or else a list: A;B;C")
    start, stop, count = read(parts[0]), read(parts[1]), parse_number(parts[2], ".")
    if not count.is_integer() or not 1 <= count <= MAX_POINTS or (count == 1 and start != stop):
        raise InputError(f"COUNT must be a whole number from 2 to {MAX_POINTS}, not {quoted(parts[2])}")
    if log and (start == 0 or stop / start <= 0):
        raise InputError("a log range cannot reach or cross zero")
    whole = "integer" in field.kinds
    if whole and not log and (stop - start) % max(count - 1, 1):
        raise InputError(f"is a whole number, and {count:g} even steps from {start} to {stop} are not")
    return Steps(start, stop, int(count), log, whole)


def _typed_unit(design: Design, field: Field, values: Any) -> str | None:
    """The unit of the first value, unless it is of another kind, as a kinematic viscosity's is."""
    if not field.numeric or field.many:
        return None
    try:
        unit = split(re.split("[:;]", values)[0] if isinstance(values, str) else next(iter(values)))[1]
        conversion(unit, design.model.kind_of(field, design.values))
    except InputError:
        return None
    return unit
