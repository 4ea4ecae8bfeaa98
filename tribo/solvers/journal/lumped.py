"""Heat as one temperature for the whole film: the effective temperature, and the modified Sommerfeld number.

Both take the viscosity at T = T_inlet + dT / 2, with dT = rise(S) P* / (density * specific heat). For the
effective temperature P* is the mean pressure P. For Seireg and Dandage's modified number, S* = S P* / P and

    P* = flow(S*) (R C L / K) (T + 95)^2 / b,    K = exp((0.4343 ln(R/C) - 1.9575) / -0.1132),

which is empirical, and holds in inches, psi and °F. (T + 95)^2 / b is -1 / (d ln mu / dT), for any oil.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from tribo.errors import ConvergenceError, NoSteadyState
from tribo.numerics.roots import root_between
from tribo.solvers.journal.bearing import EMPIRICAL_RUNAWAY, JournalBearing, JournalPoint
from tribo.solvers.journal.equilibrium import TIGHT
from tribo.solvers.journal.oils import HOTTEST, PSI, RANKINE

RUNAWAY = "the oil finds no steady temperature below 300 °C: the bearing cannot shed its heat"
_FIT_PASSES = 300
_BRACKETING = 2e-5  # the film's tolerance, far from the heat balance


@dataclass(frozen=True)
class HeatPass:
    """One pass of the loop: from a mean temperature to the rise that it leads to."""

    temperature: float
    point: JournalPoint
    pressure: float  # P*
    rise: float


class LumpedHeatBalance:
    """The heat balance of one bearing. `history` grows with each pass."""

    def __init__(self, bearing: JournalBearing, modified: bool) -> None:
        inputs = bearing.inputs
        self.bearing, self.modified = bearing, modified
        self.oil, self.inlet = inputs.law(), inputs.taken("inlet_temperature")
        self.mean_pressure = (inputs.load or math.nan) / bearing.area
        constant = math.exp((0.4343 * math.log(inputs.radius / inputs.radial_clearance) - 1.9575) / -0.1132)
        volume = inputs.radius * inputs.radial_clearance * inputs.length / 0.0254**3
        self._empirical = PSI * volume / (constant * self.oil.slope * RANKINE)
        self._runaway = EMPIRICAL_RUNAWAY if modified else RUNAWAY
        self.history: list[HeatPass] = []

    def passes(self, count: int) -> HeatPass:
        """The last of `count` more passes of the paper's loop, which feeds each result straight back."""
        for _ in range(count):
            last = self.history[-1] if self.history else None
            temperature = self.inlet + (last.rise / 2 if last else 0.0)
            factor = last.pressure / self.mean_pressure if last and self.modified else 1.0
            self._pass(temperature, self.bearing.at(self.oil.viscosity(temperature) * factor))
        return self.history[-1]

    def converge(self, near: JournalPoint | None = None) -> HeatPass:
        """The steady state. The fits jump between pieces and may allow two; the paper's loop picks one.

        `near` is the steady state on another grid.
        """
        if self.bearing.inputs.method == "fit":
            for _ in range(_FIT_PASSES):
                now = self.passes(1)
                if now.temperature > 4 * HOTTEST:
                    break
                if len(self.history) > 1 and self._settled(now, self.history[-2]):
                    return self._below_limit(now)
            self.history.clear()
        return self._below_limit(self._search(near.viscosity if near else None))

    def _settled(self, now: HeatPass, before: HeatPass) -> bool:
        return max(abs(now.rise / before.rise - 1), abs(now.pressure / before.pressure - 1)) < 1e-12

    def _pass(self, temperature: float, point: JournalPoint) -> HeatPass:
        pressure = point.pressure
        if self.modified:
            pressure = point.performance.flow * self._empirical * (temperature - self.oil.pole) ** 2
        rise = point.performance.rise * pressure / self.bearing.heat_capacity
        self.history.append(HeatPass(temperature, point, pressure, rise))
        return self.history[-1]

    def _search(self, likely: float | None) -> HeatPass:
        """Brackets the viscosity, and then finds the root. Of two steady states it finds the cooler."""

        def excess(log_viscosity: float, tolerance: float = TIGHT) -> float:
            point = self.bearing.at(math.exp(log_viscosity), tolerance, smooth=True)
            now = self._pass(self._temperature(point), point)
            return math.log((self.inlet - self.oil.pole + now.rise / 2) / (now.temperature - self.oil.pole))

        def bracketing(log_viscosity: float) -> tuple[float, float]:
            """A rough solve gives the sign, unless the result is near zero."""
            if abs(found := excess(log_viscosity, _BRACKETING)) < 100 * _BRACKETING:
                self.history.pop()
                found = excess(log_viscosity)
            return log_viscosity, found

        start = self.oil.viscosity(self.inlet)
        if self.modified:
            start *= 4 * self._empirical * (self.inlet - self.oil.pole) ** 2 / self.mean_pressure
        near = bracketing(math.log(likely or start))
        stride = 0.01 if likely else 0.7
        for _ in range(40):
            far = bracketing(near[0] - math.copysign(stride, near[1]))
            if far[1] * near[1] <= 0:
                break
            if far[1] > 0 and self.history[-1].temperature >= HOTTEST:
                raise NoSteadyState(self._runaway)
            near, stride = far, min(4 * stride, 0.7)
        else:
            raise ConvergenceError("the heat balance did not converge")
        try:
            root_between(excess, near, far, 1e-9, "the heat balance")
        except ConvergenceError:
            if self.bearing.inputs.method != "fit":
                raise
            raise ConvergenceError(
                f"the fits jump at S = {self.history[-1].point.performance.sommerfeld:.3g}, and the heat "
                'balance falls in the gap: use method = "reynolds"'
            ) from None
        return self.history[-1]

    def _temperature(self, point: JournalPoint) -> float:
        """The temperature at which the method sees this viscosity, held within the oil's range."""
        if not self.modified:
            return min(self.oil.temperature(point.viscosity), HOTTEST)
        wanted = point.viscosity * self.mean_pressure / (point.performance.flow * self._empirical)

        def excess(temperature: float) -> float:
            above = temperature - self.oil.pole
            return math.log(self.oil.scale * above**2 / wanted) + self.oil.slope / above

        # mu(T) (T + 95)^2 falls with T only as far as T + 95 = b / 2.
        cold, hot = self.oil.pole + 1, min(self.oil.pole + self.oil.slope / 2, HOTTEST)
        if excess(hot) >= 0:
            raise NoSteadyState(self._runaway)
        return root_between(excess, (cold, excess(cold)), (hot, excess(hot)), 1e-13, "the heat balance")

    def _below_limit(self, found: HeatPass) -> HeatPass:
        if found.temperature + found.rise / 2 > HOTTEST:
            raise NoSteadyState(self._runaway)
        return found
