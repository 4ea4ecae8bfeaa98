"""A gear design with some of its inputs varied, checked before any work is spent on it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from tribo.errors import InputError, located
from tribo.figures import Axis, Figure
from tribo.harness.trust.built_in import release_checks
from tribo.model import Column
from tribo.solvers.gear.design import check_stiffness, mesh_of, scales_of
from tribo.solvers.gear.inputs import GearInputs
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.model import MODEL
from tribo.solvers.gear.response import REGIMES, GearResponses
from tribo.studies.design import DesignSource, read_design
from tribo.studies.gear.analysis import Analysis, Columns
from tribo.studies.origin import stamp_of
from tribo.studies.sweep.plan import Steps, make_plan
from tribo.studies.vary import Vary

_WARNINGS = {
    "undamped": "have no damping, so their transients never die and they describe one start only",
    "unsettled": "had not settled when the run ended, and have no results",
    "unbounded": "grow without bound, and have no results",
}


@dataclass(frozen=True)
class VariedInput:
    """One varied input, with its values in rising order."""

    name: str
    values: np.ndarray
    axis: Axis

    def column(self, values: Any) -> Column:
        return Column(self.name, self.axis.kind, np.asarray(values, dtype=float))


@dataclass(frozen=True)
class GearStudy:
    inputs: GearInputs
    varied: tuple[VariedInput, ...]
    warnings: tuple[str, ...]
    file: str | None
    stamp: str

    def family(self, value: float) -> GearMesh:
        """The mesh at a value of the one varied input."""
        return mesh_of(self.inputs, **{self.varied[0].name: value})

    def analysis(self, warnings: Iterable[str], table: Columns, summary: Columns, figure: Figure) -> Analysis:
        return Analysis((*warnings, *self.warnings), table, summary, figure, self.stamp)

    def motion_columns(self, results: GearResponses, *values: Any) -> Columns:
        """The outputs of each response, given the varied inputs' values at each."""
        changes = {one.name: np.asarray(at, dtype=float) for one, at in zip(self.varied, values, strict=True)}
        scales, known = scales_of(self.inputs, **changes), results.motion_type > 0
        amplitude, static = (results.high - results.low) / 2, np.where(scales.preload, scales.preload, np.nan)
        outputs = {
            "motion_type": np.where(known, results.motion_type, np.nan),
            "period": np.where(known, results.period * scales.mesh_periods, np.nan),
            "min_displacement": results.low,
            "max_displacement": results.high,
            "amplitude": amplitude,
            "lyapunov_exponent": results.exponent,
            "dynamic_factor": results.peak_load / np.abs(static),
        }
        if scales.force is not None:
            outputs["dynamic_mesh_force"] = results.peak_load * scales.force
            outputs["vibration_amplitude"] = amplitude * scales.length
        return tuple(Column(name, MODEL.output_fields[name].kinds[0], at) for name, at in outputs.items())


def read_study(
    design: DesignSource, inputs: Mapping[str, Any], vary: Vary = (), *, count: int = 0, most: int = 1
) -> GearStudy:
    """Read a design with exactly `count` varied inputs, which make at most `most` points."""
    read = read_design(design, inputs)
    if read.model is not MODEL:
        raise InputError('must be "gear"', field="model", file=read.file)
    if read.values.get("method", "integration") != "integration":
        raise InputError("applies only to a single solve; leave it out", field="method", file=read.file)
    axes = make_plan(read, vary, None).axes if vary else {}
    if len(axes) != count:
        raise InputError(f"needs exactly {('no', 'one', 'two')[count]} NAME=FROM:TO:COUNT", field="vary")
    if math.prod(map(len, axes.values())) > most:
        raise InputError(f"makes more than the limit of {most} points", field="vary")
    varied = tuple(_varied(name, axis, along=count == 1) for name, axis in axes.items())
    # Every limit of the model is met inside a range if it is met at the corners.
    ends = product(*(one.values[[0, -1]].tolist() for one in varied))
    corners = [read.inputs(**dict(zip(axes, values, strict=True))) for values in ends]
    beyond: dict[str, None] = {}
    for corner in corners:
        with located(file=read.file):
            check_stiffness(mesh_of(corner))
        beyond |= dict.fromkeys(release_checks(MODEL).cautions(corner, {}))
    return GearStudy(corners[0], varied, tuple(beyond), read.file, stamp_of(read))


def regime_column(results: GearResponses) -> Column:
    return Column("regime", "text", np.array(REGIMES, dtype=object)[results.regime])


def regime_warnings(results: GearResponses, things: str = "points") -> tuple[str, ...]:
    counts = {regime: int((results.regime == REGIMES.index(regime)).sum()) for regime in _WARNINGS}
    total = len(results.regime)
    return tuple(f"{count} of {total} {things} {_WARNINGS[name]}." for name, count in counts.items() if count)


def whole_number(value: object, name: str, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"must be a whole number from {least} to {most}", field=name)
    return int(value)


def _varied(name: str, axis: Steps | Sequence[Any], *, along: bool) -> VariedInput:
    field = MODEL.input_fields[name]
    with located(field=f"vary, {name}"):
        if not field.numeric or field.many or "integer" in field.kinds:
            raise InputError("cannot be varied here: choose an input that is one continuous number")
        if along and name.startswith("initial_"):
            raise InputError("changes only the start: `tribo gear attractors` shows where each start leads")
        values = np.unique([axis[index] for index in range(len(axis))])
        if len(values) < 2:
            raise InputError("needs at least two different values")
    log = isinstance(axis, Steps) and axis.log and values[0] > 0
    return VariedInput(name, values, Axis(name.replace("_", " ").capitalize(), field.kinds[0], log=bool(log)))
