"""The energy equation, against the limits in which it can be solved another way."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from tribo.cases.journal.tables import rows_of
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.model.declaration import values_of

SUITE = Suite(
    "journal-energy",
    model="journal",
    title="Journal bearing: the energy equation",
    text="Each term of the thermal model has a limit with a solution of its own.",
)
GRID = Tolerance("A second-order method meets this on 16 cells across the film.", relative=0.005)
CLOSES = Tolerance("Work and heat are integrated by different rules.", relative=0.005)
INLET, RADIUS, LENGTH, HEAT, CONDUCTIVITY = 313.15, 0.05, 0.1, 860 * 2000.0, 0.13
LONG: dict[str, Any] = {
    "thermal": "energy", "infinitely_long": True, "radius": RADIUS, "length": LENGTH,
    "inlet_temperature": INLET, "density": 860.0, "specific_heat": 2000.0,
}  # fmt: skip


def _viscosity(kelvin: float) -> float:
    """SAE 30."""
    return 1.41e-8 * 6894.757293168361 * math.exp(1360.9 / (kelvin * 1.8 - 459.67 + 95))


def _couette(wall: float, speed: float, clearance: float) -> tuple[float, float]:
    """The insulated wall's temperature, and the power, of a shear flow that is cooled at its other wall."""

    def slip(cool: float, hot: float) -> float:
        return math.sqrt(2 * CONDUCTIVITY * quad(lambda kelvin: 1 / _viscosity(kelvin), cool, hot)[0])

    hottest = brentq(lambda hot: slip(wall, hot) - speed, wall, wall + 300)
    # stress * clearance = the integral of mu du = that of k dT / u; T = hottest - s^2 removes the pole
    pull = quad(
        lambda s: 2 * s * CONDUCTIVITY / slip(hottest - s * s, hottest), 0, math.sqrt(hottest - wall)
    )[0]
    return hottest, pull / clearance * speed * 2 * math.pi * RADIUS * LENGTH


@SUITE.case("Conduction to the shaft and through the bush", "exact", any_solver=True)
def conduction(checker: Checker) -> None:
    r"""A centred journal, in oil that carries no heat along. With one wall insulated, $\int dT/\mu = U^2/2k$
    between the walls, whatever the law of viscosity. First the shaft is held cool; then the heat must cross
    the bush, $\ln(R_o/R)/2\pi k_b L$, and its outer surface, $1/2\pi R_o L \alpha$.
    """
    still = LONG | {
        "oil": "SAE 30",
        "specific_heat": 0.01,
        "eccentricity_ratio": 1e-4,
        "radial_clearance": 1e-4,
    }
    hottest, power = _couette(INLET, 20.0, 1e-4)
    run = checker.solve(**still, speed=20 / RADIUS, bush_conductivity=1e-6, shaft_conductance=1e8)
    checker.expect("cool shaft, rise", run, "temperature_rise", hottest - INLET, GRID)
    checker.expect("cool shaft, power", run, "power_loss", power, GRID)
    checker.expect("cool shaft, heat lost", run, "heat_loss", power, GRID)

    outer, metal, surface, ambient = 0.08, 20.0, 200.0, 293.15
    resistance = (math.log(outer / RADIUS) / metal + 1 / (outer * surface)) / (2 * math.pi * LENGTH)
    bore = brentq(lambda wall: ambient + resistance * _couette(wall, 10.0, 1e-4)[1] - wall, ambient, 500)
    run = checker.solve(
        **still,
        speed=10 / RADIUS,
        bush_conductivity=metal,
        bush_thickness=outer - RADIUS,
        heat_transfer_coefficient=surface,
        ambient_temperature=ambient,
    )
    checker.expect("cooled bush, rise", run, "temperature_rise", bore - INLET, GRID)
    checker.expect("cooled bush, heat lost", run, "heat_loss", (bore - ambient) / resistance, GRID)


@SUITE.case("Convection, and mixing in the groove", "exact", any_solver=True)
def convection(checker: Checker) -> None:
    r"""A centred journal, adiabatic walls and a constant viscosity. In one turn the oil warms by
    $4\pi\mu U R/\rho c C^2$; if half of it is carried over, it leaves twice as warm. Once the profile has
    formed, the bush is $\frac{7}{60}\mu U^2/k$ above the oil's mixed temperature.
    """
    viscosity, speed, clearance = 0.01, 10.0, 5e-5
    run = checker.solve(
        **LONG,
        cold_temperature=INLET,
        cold_viscosity=viscosity,
        hot_temperature=INLET + 100,
        hot_viscosity=viscosity * (1 - 1e-6),
        eccentricity_ratio=1e-4,
        radial_clearance=clearance,
        speed=speed / RADIUS,
        adiabatic=True,
        carry_over=0.5,
    )
    turn = 4 * math.pi * viscosity * speed * RADIUS / (HEAT * clearance**2)
    checker.expect(
        "drain", run, "drain_temperature", INLET + 2 * turn, Tolerance(GRID.reason, absolute=0.005 * turn)
    )
    excess = run["max_temperature"] - run["drain_temperature"]
    profile = 7 / 60 * viscosity * speed**2 / CONDUCTIVITY
    wall = Tolerance("A wall's value is a small difference, on 16 cells.", relative=0.02)
    checker.compare("bush above the oil", excess, profile, wall, kind="temperature_difference", at=run)


@SUITE.case("A loaded long bearing", "independent", any_solver=True)
def loaded(checker: Checker) -> None:
    r"""With no side flow, and oil that conducts so well that its temperature is even across the film, the
    model is two ordinary equations. Our own separate calculation shoots for the rupture, where $h = h^*$:

    $$\frac{dp}{d\theta} = 6\mu U R\,\frac{h - h^*}{h^3}, \qquad
    \frac{\rho c\,h^*}{2\mu U R}\,\frac{dT}{d\theta} = \frac{1}{h} + \frac{3(h - h^*)^2}{h^3}$$

    Past the rupture only the share $h^*/h$ of the gap holds oil, and the right side is $h^*/h^2$.
    """
    e, speed, clearance = 0.7, 10.0, 1e-4

    def slopes(angle: float, state: Any, rupture: float) -> list[float]:
        gap, last = (clearance * (1 + e * math.cos(each)) for each in (angle, rupture))
        drag, whole = _viscosity(state[1]) * speed * RADIUS, angle < rupture
        heating = 1 / gap + 3 * (gap - last) ** 2 / gap**3 if whole else last / gap**2
        rising = 6 * drag * (gap - last) / gap**3 * whole
        return [
            rising,
            2 * drag * heating / (HEAT * last),
            -state[0] * math.cos(angle),
            state[0] * math.sin(angle),
        ]

    def march(rupture: float, end: float) -> Any:
        start = [0.0, INLET, 0.0, 0.0]
        return solve_ivp(
            slopes, (0, end), start, "DOP853", args=(rupture,), rtol=1e-9, atol=1e-6, dense_output=True
        )

    rupture = brentq(lambda angle: march(angle, angle).y[0, -1], math.pi + 0.1, math.pi + 1.4, xtol=1e-9)
    path = march(rupture, 2 * math.pi)
    _, drain, inward, sideways = path.y[:, -1]
    attitude, probe = math.atan2(sideways, inward), 2.5  # the probe is near the pressure's peak
    run = checker.solve(
        **LONG,
        oil="SAE 30",
        eccentricity_ratio=e,
        radial_clearance=clearance,
        speed=speed / RADIUS,
        adiabatic=True,
        carry_over=0.0,
        oil_conductivity=1e3,
        probe_angle=probe - math.pi + attitude,
    )
    flow = speed * clearance * (1 + e * math.cos(rupture)) * LENGTH / 2
    checker.expect("load", run, "load", math.hypot(inward, sideways) * RADIUS * LENGTH, GRID)
    checker.expect("attitude", run, "attitude_angle", attitude, GRID)
    checker.expect("rise", run, "temperature_rise", drain - INLET, GRID)
    checker.expect("power", run, "power_loss", HEAT * flow * (drain - INLET), GRID)
    angles = np.linspace(0, 2 * math.pi, 181)
    pressure, temperature = path.sol(angles)[:2]
    mean = np.trapezoid(temperature, angles) / (2 * math.pi)
    near = Tolerance(GRID.reason, absolute=0.005 * (drain - INLET))
    checker.expect("mean temperature", run, "mean_temperature", mean, near)
    probed = path.sol(probe)
    checker.expect("pressure at the probe", run, "probe_pressure", probed[0], GRID)
    warmed = Tolerance(GRID.reason, absolute=0.005 * (probed[1] - INLET))
    checker.expect("temperature at the probe", run, "probe_temperature", probed[1], warmed)
    if checker.built_in:
        film = {column.name: column.values[::4] for column in run.table("film").columns}
        around = Axis("Angle from the thickest film", "angle")
        panels = tuple(
            Panel(
                around,
                axis,
                (
                    Series(angles, exact, "Shooting"),
                    Series(film["angle"] - film["angle"][0], film[name], "tribo", "circles"),
                ),
            )
            for name, exact, axis in (
                ("pressure", pressure, Axis("Pressure", "gauge_pressure")),
                ("bush_temperature", temperature, Axis("Temperature", "temperature")),
            )
        )
        checker.figure(Figure("long", "Pressure and temperature round the long bearing.", panels))


@SUITE.case("The energy balance closes", "property", any_solver=True)
def balance(checker: Checker) -> None:
    """The friction's work, from the shear on the journal, leaves with the side flow or through the walls."""
    for grooves in (0, 2):
        run = checker.solve(
            **LONG | {"infinitely_long": False},
            oil="ISO VG 46",
            load=2e4,
            speed=400.0,
            radial_clearance=1e-4,
            grooves=grooves,
            groove_arc=0.35 if grooves else None,
            heat_transfer_coefficient=100.0,
            shaft_conductance=3.0,
            ambient_temperature=293.15,
        )
        leaving = HEAT * run["side_flow"] * (run["drain_temperature"] - INLET) + run["heat_loss"]
        checker.compare(f"{grooves} grooves", leaving, run["power_loss"], CLOSES, kind="power", at=run)


@SUITE.case("With no change of viscosity it is the isothermal bearing", "independent", any_solver=True)
def isothermal(checker: Checker) -> None:
    """An oil that hardly thins must give the position and stiffness of our own separate calculation, at any
    length. The work done on it, the pump's included, must still leave as heat.
    """
    accuracy = Tolerance("As for the table at one viscosity, which these rows are from.", relative=0.003)
    chosen = {"37.6812", "282611", "194282", "7029.56", "1112.27"}
    for printed, inputs, table in rows_of("journal-independent"):
        if printed["load"] not in chosen:
            continue
        oil = {"cold_temperature": INLET, "hot_temperature": INLET + 100, "inlet_temperature": INLET}
        oil |= {"cold_viscosity": inputs.viscosity, "hot_viscosity": inputs.viscosity * (1 - 1e-6)}
        oil |= {"density": LONG["density"], "specific_heat": LONG["specific_heat"]}
        run = checker.solve(**values_of(inputs) | oil | {"viscosity": None, "thermal": "energy"})
        name = f"{printed['bearing']}, L/D {printed['length_ratio']}"
        for output in ("eccentricity_ratio", "kyx", "cyy"):
            checker.expect(f"{output}, {name}", run, output, table[output], accuracy)
        leaving = HEAT * run["side_flow"] * (run["drain_temperature"] - INLET)
        work = run["power_loss"] + (inputs.supply_pressure or 0.0) * run["side_flow"]
        checker.compare(f"heat, {name}", leaving, work, CLOSES, kind="power", at=run, evidence="property")
