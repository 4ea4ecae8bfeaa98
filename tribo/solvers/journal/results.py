"""From a solved bearing to its outputs, in SI."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from tribo.errors import InputError
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.bearing import JournalBearing, JournalPoint
from tribo.solvers.journal.bore import DOWN
from tribo.solvers.journal.inputs import JournalInputs
from tribo.solvers.journal.lumped import HeatPass
from tribo.solvers.journal.measures import cavity_edges
from tribo.solvers.journal.outputs import JournalOutputs
from tribo.solvers.journal.reynolds import JournalFilm

if TYPE_CHECKING:
    from tribo.solvers.journal.energy import ThermalSolution

Values = dict[str, float | None]
CENTRED = 1e-3  # an unloaded journal nearer to the centre than this is there, to within the grid's error


@dataclass(frozen=True)
class JournalState:
    """`bearing` has the running clearance, and turns from x towards y."""

    bearing: JournalBearing
    point: JournalPoint
    last_pass: HeatPass | None = None
    history: Sequence[HeatPass] = ()
    heated: ThermalSolution | None = None
    coarse: ThermalSolution | None = None  # on half the grid, if the solve started from that

    @property
    def temperatures(self) -> tuple[float, float]:
        """The mean temperatures of the journal and the bush."""
        if self.heated:
            return self.heated.journal, self.heated.mean_bush
        film = (
            self.last_pass.temperature if self.last_pass else self.bearing.inputs.taken("inlet_temperature")
        )
        return film, film


def outputs_of(inputs: JournalInputs, solved: JournalState) -> JournalOutputs:
    values = _at_one_viscosity(solved.bearing, solved.point, -1 if inputs.speed < 0 else 1)
    if solved.point.film:
        values |= _of_film(inputs, solved, solved.point.film)
    if solved.last_pass:
        values |= _of_pass(inputs, solved.last_pass)
    if solved.heated:
        values |= _of_field(inputs, solved.heated)
    if inputs.turbulent:
        values["reynolds_number"] = solved.bearing.reynolds_number(values["viscosity"] or math.nan)
    if inputs.expands:
        warm = solved.bearing.inputs
        values["running_clearance"] = warm.radial_clearance
        if inputs.pads:
            values |= {"assembled_clearance": warm.least_clearance, "running_preload": warm.preload}
    if inputs.load == 0:
        values |= dict.fromkeys(("sommerfeld", "friction_coefficient", "friction_variable", "pressure_ratio"))
        values["load"] = 0.0
        if solved.point.performance.eccentricity < CENTRED:
            values |= {"eccentricity_ratio": 0.0, "attitude_angle": None}
    return JournalOutputs(**values)  # type: ignore[arg-type]


def _at_one_viscosity(bearing: JournalBearing, point: JournalPoint, sense: int) -> Values:
    inputs, chart = bearing.inputs, point.performance
    clearance, speed, inlet = inputs.radial_clearance, inputs.speed, inputs.inlet_temperature
    load = inputs.load or point.pressure * bearing.area
    friction = chart.friction * clearance / inputs.radius
    flow = chart.flow * inputs.radius * clearance * inputs.length * speed / (2 * math.pi)
    rise = chart.rise * point.pressure / bearing.heat_capacity
    stiffness, damping = load / clearance, load / (clearance * speed)
    coefficients = {
        letter + "xy"[row] + "xy"[column]: matrix[row][column] * unit * (1 if row == column else sense)
        for letter, matrix, unit in (("k", chart.stiffness, stiffness), ("c", chart.damping, damping))
        for row in (0, 1)
        for column in (0, 1)
    }
    return {
        **coefficients,
        "sommerfeld": chart.sommerfeld,
        "eccentricity_ratio": chart.eccentricity,
        "attitude_angle": chart.attitude,
        "min_film_thickness": clearance * (point.film.thinnest() if point.film else 1 - chart.eccentricity),
        "load": load,
        "max_pressure": point.pressure / chart.pressure_ratio,
        "friction_coefficient": friction,
        "power_loss": friction * load * inputs.radius * speed,
        "flow": flow,
        "side_flow": None if chart.side_flow is None else chart.side_flow * flow,
        "viscosity": point.viscosity,
        "temperature_rise": rise,
        "max_temperature": inlet + rise if inlet else None,
        "whirl_ratio": chart.whirl[0] if chart.whirl else None,
        "critical_mass": chart.whirl[1] * damping / speed if chart.whirl else None,
        "friction_variable": chart.friction,
        "flow_variable": chart.flow,
        "side_flow_ratio": chart.side_flow,
        "pressure_ratio": chart.pressure_ratio,
    }


def _of_film(inputs: JournalInputs, solved: JournalState, film: JournalFilm) -> Values:
    bearing, values = solved.bearing, Values()
    unit = bearing.pressure_unit(solved.point.viscosity)
    if inputs.supply_flow:
        values["supply_pressure"] = film.conditions.pressure * unit
    if inputs.misalignment:
        moment = film.moment
        values["mid_film_thickness"] = film.thinnest(ends=False) * bearing.inputs.radial_clearance
        values["misalignment_moment"] = abs(moment) * unit * bearing.area * inputs.length / 2
        values["moment_angle"] = math.remainder(cmath.phase(-moment) - DOWN, 2 * math.pi)
    if inputs.conserving and not inputs.pads and (edges := cavity_edges(film)):
        values["rupture_angle"], values["reformation_angle"] = edges
    if inputs.probe_angle is not None:
        values["probe_pressure"] = _probe(inputs, film, film.angles, film.mid_plane("pressure")) * unit
        if heated := solved.heated:
            values["probe_temperature"] = _probe(
                inputs, film, heated.angles.ravel(), heated.field[..., 0].ravel()
            )
    return values


def _probe(inputs: JournalInputs, film: JournalFilm, angles: Array, values: Array) -> float:
    """Across a groove, values are joined by a straight line."""
    bore, angle = film.bore, DOWN + inputs.taken("probe_angle")
    if bore.separate and (angle - angles[0] + 1e-9) % (2 * math.pi / bore.grooves) > bore.land_arc + 2e-9:
        raise InputError("lies on no pad", field="probe_angle")
    round_again = np.append(angles, angles[0] + 2 * math.pi), np.append(values, values[0])
    return float(np.interp(angles[0] + (angle - angles[0]) % (2 * math.pi), *round_again))


def _of_pass(inputs: JournalInputs, found: HeatPass) -> Values:
    return {
        "viscosity": inputs.law().viscosity(found.temperature),
        "temperature_rise": found.rise,
        "mean_temperature": found.temperature,
        "max_temperature": inputs.taken("inlet_temperature") + found.rise,
        "max_pressure": found.pressure / found.point.performance.pressure_ratio,
        "modified_pressure": found.pressure if inputs.heating == "modified-sommerfeld" else None,
    }


def _of_field(inputs: JournalInputs, heated: ThermalSolution) -> Values:
    viscosity = inputs.law().viscosity(heated.mean)
    return {
        "sommerfeld": heated.point.performance.sommerfeld * viscosity / heated.point.viscosity,
        "viscosity": viscosity,
        "temperature_rise": heated.hottest_bush - inputs.taken("inlet_temperature"),
        "mean_temperature": heated.mean,
        "max_temperature": heated.hottest_bush,
        "drain_temperature": heated.drain,
        "journal_temperature": heated.journal,
        "heat_loss": heated.heat_loss,
        "supply_flow": heated.supply_flow,
    }
