"""The law of viscosity, away from the paper's table."""

from __future__ import annotations

import math

from tribo.harness.planning.suite import Checker, Suite, Tolerance

SUITE = Suite("oil-grades", model="oil", title="Oil: ISO grades, and a user's own oil")
EXACT = Tolerance("The law passes through its two points.", relative=1e-9)


def _walther(cold: float, hot: float, kelvin: float) -> float:
    """cSt, on the line of log log (cSt + 0.7) against log T through 40 and 100 °C."""
    first, second = (math.log(math.log(value + 0.7)) for value in (cold, hot))
    share = math.log(kelvin / 313.15) / math.log(373.15 / 313.15)
    return math.exp(math.exp(first + (second - first) * share)) - 0.7


@SUITE.case("ISO grades", "independent", any_solver=True, origin="closed-form")
def grades(checker: Checker) -> None:
    """A grade is its viscosity in cSt at 40 °C. Elsewhere the law is held against Walther's, the usual one
    for mineral oils, through 40 and 100 °C. The values at 100 °C are ASTM D2270's for a viscosity index of
    100, which the model's definition shares: so this checks the curve's shape, and no real oil. They and
    Walther's law are known at second hand.
    """
    for grade, hot in ((10, 2.659), (46, 6.760), (320, 24.95)):
        run = checker.solve(oil=f"ISO VG {grade}", temperature=313.15)
        checker.expect(
            f"VG {grade} at 40 °C", run, "kinematic_viscosity", grade * 1e-6, EXACT, evidence="exact"
        )
        for celsius in (20, 55, 130):
            run = checker.solve(oil=f"ISO VG {grade}", temperature=273.15 + celsius)
            wanted = _walther(grade, hot, 273.15 + celsius) * 1e-6
            near = Tolerance("Half of what a grade itself allows.", relative=0.05)
            checker.expect(f"VG {grade} at {celsius} °C", run, "kinematic_viscosity", wanted, near)


@SUITE.case("An oil from two viscosities", "exact", any_solver=True)
def two_points(checker: Checker) -> None:
    """Two points of SAE 30 give back its whole curve."""

    def point(fahrenheit: float) -> tuple[float, float]:
        return (fahrenheit + 459.67) / 1.8, 1.41e-8 * 6894.757293168361 * math.exp(1360.9 / (fahrenheit + 95))

    names = ("cold_temperature", "cold_viscosity", "hot_temperature", "hot_viscosity")
    oil = dict(zip(names, point(80) + point(140), strict=True))
    for fahrenheit in (32, 110, 300):
        kelvin, wanted = point(fahrenheit)
        checker.expect(
            f"{fahrenheit} °F", checker.solve(**oil, temperature=kelvin), "viscosity", wanted, EXACT
        )
