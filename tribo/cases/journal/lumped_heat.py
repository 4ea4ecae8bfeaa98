"""The two heat balances with one temperature, each on a problem made backwards from a known answer."""

from __future__ import annotations

import math
from typing import Any

from tribo.cases.journal.tables import rows_of
from tribo.harness.planning.suite import Checker, Run, Suite, Tolerance
from tribo.model.declaration import values_of

SUITE = Suite(
    "journal-heat-balance",
    model="journal",
    title="Journal bearing: the heat balances",
    text="""
A table gives a bearing's performance at one viscosity. Each check here takes a row, works out the inlet
temperature at which that row is the steady state, and asks the solver to find it from there.
""",
)
INCH, PSI, DEGREE = 0.0254, 6894.757293168361, 5 / 9
RADIUS, CLEARANCE, MEAN = 0.6875, 0.000915, 200.0  # the paper's bearing, in inches and °F
MODIFIED = "modified-sommerfeld"
SCALE, SLOPE = 1.41e-8 * PSI, 1360.9  # SAE 30: Pa s, and °F
FINE = Tolerance("The table's rise is met within 1 %, and the other results follow it.", relative=0.01)
CLOSE = Tolerance("The reference is good to 0.1 %, and the oil thins by 4 % a degree.", relative=0.005)
COARSE = Tolerance("Raimondi and Boyd's friction and flow are each good to 1.5 %.", relative=0.03)
FITTED = Tolerance("The steady fits are up to 15 % from the charts.", relative=0.15)


def _kelvin(fahrenheit: float) -> float:
    return (fahrenheit + 459.67) * DEGREE


@SUITE.case("The effective temperature", "independent", any_solver=True)
def effective(checker: Checker) -> None:
    r"""The rows of our own separate calculation, with $T_\text{in} = T - \Delta T / 2$ for SAE 30. Rows that
    would need an inlet below the oil's range are left out. So are heavily loaded long bearings: their flow
    falls as they warm, so they have a second, cooler steady state, which is the one that a solver finds.
    """
    for printed, inputs, table in rows_of("journal-independent"):
        rise, e = table.get("temperature_rise", math.inf), table["eccentricity_ratio"]
        if rise > 200 or (inputs.infinitely_long and e > 0.5):
            continue
        mean = _kelvin(SLOPE / math.log(inputs.viscosity / SCALE) - 95)
        run = checker.solve(
            **values_of(inputs) | {"viscosity": None, "oil": "SAE 30", "inlet_temperature": mean - rise / 2}
        )
        name = f"{printed['bearing']}, L/D {printed['length_ratio']}, eccentricity {e}"
        for output in ("temperature_rise", "min_film_thickness"):
            checker.expect(f"{output}, {name}", run, output, table[output], FINE)
        if printed["length_ratio"] == "1" and e == 0.6:
            near = Tolerance(FINE.reason, absolute=0.01 * rise)
            checker.expect(f"mean_temperature, {name}", run, "mean_temperature", mean, near)
            checker.expect(f"max_temperature, {name}", run, "max_temperature", mean + rise / 2, near)
            checker.expect(f"viscosity, {name}", run, "viscosity", inputs.viscosity, CLOSE)


def _backwards(
    checker: Checker, ratio: float, table: dict[str, float], method: str, thermal: str, **changes: Any
) -> tuple[Run, dict[str, float]]:
    """The paper's bearing, loaded and fed so that a row is its steady state at 200 °F; and that state.

    `changes` replace its inputs.
    """
    radius, clearance, turns, mean = RADIUS, CLEARANCE, 4000 / 60, MEAN
    shear = SCALE / PSI * math.exp(SLOPE / (mean + 95)) * turns * (radius / clearance) ** 2
    constant = math.exp((0.4343 * math.log(radius / clearance) - 1.9575) / -0.1132)
    length, flow = 2 * radius * ratio, table["flow_variable"]
    variable = 4 * math.pi * table["friction_variable"] / (flow * (1 - table["side_flow_ratio"] / 2))
    empirical = flow * radius * clearance * length / constant * (mean + 95) ** 2 / SLOPE
    heating = shear / table["sommerfeld"] if thermal == "effective" else empirical
    pressure = math.sqrt(shear * heating / table["sommerfeld"])
    rise = variable * heating / 112.032
    design = {
        "method": method,
        "thermal": thermal,
        "oil": "SAE 30",
        "inlet_temperature": _kelvin(mean - rise / 2),
        "load": pressure * PSI * 2 * radius * length * INCH**2,
        "speed": 2 * math.pi * turns,
        "radius": radius * INCH,
        "length": length * INCH,
        "radial_clearance": clearance * INCH,
    }
    run = checker.solve(**design | changes)
    film = clearance * INCH * (1 - table["eccentricity_ratio"])
    wanted = {"temperature_rise": rise * DEGREE, "min_film_thickness": film}
    if thermal == MODIFIED and method != "fit":
        wanted["modified_pressure"] = heating * PSI
    return run, wanted


@SUITE.case(
    "The paper's bearing at other lengths and loads", "independent", any_solver=True, origin="published"
)
def charts(checker: Checker) -> None:
    r"""Rows of Raimondi and Boyd, at a mean temperature of 200 °F. The modified number's equation gives
    $P^*$, and $P^2 = \mu N (R/C)^2 P^* / S^*$ the load. This shows that the method is solved, not that it is
    true.
    """
    for printed, inputs, table in rows_of("raimondi-boyd"):
        ratio, e = inputs.length_ratio, inputs.eccentricity_ratio
        if (ratio, e) not in ((1, 0.4), (1, 0.9), (0.5, 0.6), (0.25, 0.4), (0.25, 0.9)):
            continue
        for method, thermal in (("reynolds", MODIFIED), ("fit", MODIFIED), ("fit", "effective")):
            run, wanted = _backwards(checker, ratio, table | {"eccentricity_ratio": e}, method, thermal)
            name = f"{method}, {thermal}, L/D {printed['length_ratio']}, eccentricity {e}"
            for output, value in wanted.items():
                checker.expect(f"{output}, {name}", run, output, value, FITTED if method == "fit" else COARSE)


@SUITE.case("The modified Sommerfeld number, finely", "independent", any_solver=True)
def finely(checker: Checker) -> None:
    """The same, from our own separate calculation at L/D = 1 and an eccentricity ratio of 0.5."""
    table = next(table for printed, _, table in rows_of("journal-charts") if printed["design"] == "13")
    run, wanted = _backwards(checker, 1.0, table, "reynolds", MODIFIED)
    for output, value in wanted.items():
        checker.expect(output, run, output, value, CLOSE)


@SUITE.case("Short-bearing theory and the fits, with a clearance that grows", "independent", any_solver=True)
def growing(checker: Checker) -> None:
    """The same, from our own separate calculations. The bush grows by 6 µm/(m K) more than the journal, so
    the clearance at 20 °C is two thirds of the running one. The modified number has no expansion.
    """
    cold = (CLEARANCE - RADIUS * 6e-6 * (_kelvin(MEAN) - 293.15)) * INCH
    grows = {"radial_clearance": cold, "journal_expansion": 12e-6, "bush_expansion": 18e-6}
    held = {"load": None, "eccentricity_ratio": 0.6}
    finite = next(table for printed, _, table in rows_of("journal-charts") if printed["design"] == "13")
    for name, ratio, table, method, thermal, changes in (
        ("short, held", 0.25, _short_row(), "short", "effective", grows | held),
        ("short, modified", 0.25, _short_row(), "short", MODIFIED, {}),
        ("fit", 1.0, finite, "fit", "effective", grows),
    ):
        run, wanted = _backwards(checker, ratio, table, method, thermal, **changes)
        if changes:
            wanted["running_clearance"] = CLEARANCE * INCH
        for output, value in wanted.items():
            checker.expect(f"{output}, {name}", run, output, value, FITTED if method == "fit" else CLOSE)


def _short_row() -> dict[str, float]:
    """The short bearing at L/D = 1/4 and an eccentricity ratio of 0.6, in the design charts' variables."""
    rows = rows_of("journal-independent")
    _, inputs, table = next(row for row in rows if row[1].method == "short" and row[1].length_ratio == 0.25)
    radius, clearance, turns = inputs.radius, inputs.radial_clearance, inputs.speed / (2 * math.pi)
    pressure = inputs.load / (2 * radius * inputs.length)
    return table | {
        "sommerfeld": inputs.viscosity * turns / pressure * (radius / clearance) ** 2,
        "friction_variable": table["power_loss"] / (inputs.load * inputs.speed * clearance),
        "flow_variable": table["flow"] / (radius * turns * clearance * inputs.length),
        "side_flow_ratio": table["side_flow"] / table["flow"],
    }
