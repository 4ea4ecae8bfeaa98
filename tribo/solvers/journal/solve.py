"""From the journal bearing's inputs to its solution."""

from __future__ import annotations

import functools
import math
from dataclasses import replace
from typing import TYPE_CHECKING

from tribo.door import Solution
from tribo.solvers.journal import plots
from tribo.solvers.journal.bearing import Bearing, Point, confirm_covered
from tribo.solvers.journal.cautions import cautions
from tribo.solvers.journal.lumped import Loop, Pass
from tribo.solvers.journal.model import Inputs
from tribo.solvers.journal.outputs import Outputs
from tribo.solvers.journal.performance import threshold

if TYPE_CHECKING:
    from tribo.solvers.journal.energy import Heated


def solve(inputs: Inputs) -> Solution:
    bearing = Bearing(inputs)
    history: list[Pass] = []
    heated = None
    if inputs.heating == "isothermal":
        viscosity = inputs.viscosity or inputs.law().viscosity(inputs.inlet_temperature or math.nan)
        point = bearing.at(viscosity, tolerance=1e-5 / inputs.refinement**4)  # far below the grid's error
        outputs = _outputs(bearing, point)
    elif inputs.heating == "energy":
        from tribo.solvers.journal.energy import solve_energy  # scipy.sparse is slow to import

        heated = solve_energy(bearing)
        point = heated.point
        outputs = _with_field(_outputs(bearing, point), heated, inputs)
    else:
        loop = Loop(bearing, modified=inputs.heating == "modified-sommerfeld")
        found = loop.passes(inputs.iteration) if inputs.iteration else loop.converge()
        point, history = found.point, loop.history
        outputs = _with_pass(_outputs(bearing, point), found, loop)
        history = _until_settled(history) if not inputs.iteration else history
    confirm_covered(bearing, point)

    tables = [plots.history_table(history, inputs)] if history else []
    if point.film:
        tables.append(plots.film_table(bearing, point, heated))
    return Solution(
        outputs,
        warnings=tuple(cautions(bearing, point, outputs)),
        tables=tuple(tables),
        figures=functools.partial(plots.figures, bearing, point, history, heated),
    )


def _outputs(bearing: Bearing, point: Point) -> Outputs:
    """The outputs of a film at one viscosity."""
    inputs, chart = bearing.inputs, point.performance
    clearance, speed, inlet = inputs.radial_clearance, inputs.speed, inputs.inlet_temperature
    load = inputs.load or point.pressure * bearing.area
    friction = chart.friction * clearance / inputs.radius
    flow = chart.flow * inputs.radius * clearance * inputs.length * speed / (2 * math.pi)
    rise = chart.rise * point.pressure / bearing.heat_capacity
    stiffness, damping = load / clearance, load / (clearance * speed)
    whirl = threshold(chart.stiffness, chart.damping)
    return Outputs(
        sommerfeld=chart.sommerfeld,
        eccentricity_ratio=chart.eccentricity,
        attitude_angle=chart.attitude,
        min_film_thickness=clearance * (1 - chart.eccentricity),
        load=load,
        max_pressure=point.pressure / chart.pressure_ratio,
        friction_coefficient=friction,
        power_loss=friction * load * inputs.radius * speed,
        flow=flow,
        side_flow=None if chart.side_flow is None else chart.side_flow * flow,
        viscosity=point.viscosity,
        temperature_rise=rise,
        mean_temperature=None,
        max_temperature=inlet + rise if inlet else None,
        drain_temperature=None,
        heat_loss=None,
        modified_pressure=None,
        kxx=chart.stiffness[0][0] * stiffness,
        kxy=chart.stiffness[0][1] * stiffness,
        kyx=chart.stiffness[1][0] * stiffness,
        kyy=chart.stiffness[1][1] * stiffness,
        cxx=chart.damping[0][0] * damping,
        cxy=chart.damping[0][1] * damping,
        cyx=chart.damping[1][0] * damping,
        cyy=chart.damping[1][1] * damping,
        whirl_ratio=whirl[0] if whirl else None,
        critical_mass=whirl[1] * damping / speed if whirl else None,
        friction_variable=chart.friction,
        flow_variable=chart.flow,
        side_flow_ratio=chart.side_flow,
        pressure_ratio=chart.pressure_ratio,
    )


def _with_pass(outputs: Outputs, found: Pass, loop: Loop) -> Outputs:
    return replace(
        outputs,
        viscosity=loop.oil.viscosity(found.temperature),
        temperature_rise=found.rise,
        mean_temperature=found.temperature,
        max_temperature=loop.inlet + found.rise,
        max_pressure=found.pressure / outputs.pressure_ratio,
        modified_pressure=found.pressure if loop.modified else None,
    )


def _with_field(outputs: Outputs, heated: Heated, inputs: Inputs) -> Outputs:
    assert inputs.inlet_temperature
    viscosity = inputs.law().viscosity(heated.mean)
    return replace(
        outputs,
        sommerfeld=outputs.sommerfeld * viscosity / outputs.viscosity,
        viscosity=viscosity,
        temperature_rise=heated.hottest_bush - inputs.inlet_temperature,
        mean_temperature=heated.mean,
        max_temperature=heated.hottest_bush,
        drain_temperature=heated.drain,
        heat_loss=heated.heat_loss,
    )


def _until_settled(history: list[Pass]) -> list[Pass]:
    """Drops the last passes, which differ from the answer by less than a table shows."""
    moving = [number for number, now in enumerate(history) if abs(now.rise / history[-1].rise - 1) > 1e-4]
    return history[: max(moving, default=0) + 2]
