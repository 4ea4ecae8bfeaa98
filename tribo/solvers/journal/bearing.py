"""A bearing with its dimensions and its method, which finds the operating point at a given viscosity."""

from __future__ import annotations

import cmath
import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from tribo.errors import InputError, NoSteadyState, TriboError
from tribo.numerics.roots import root_between
from tribo.solvers.journal import fits, short
from tribo.solvers.journal.bore import Bore
from tribo.solvers.journal.dynamics import WhirlMotion
from tribo.solvers.journal.equilibrium import TIGHT, JournalEquilibrium
from tribo.solvers.journal.flows import flows_of, totals
from tribo.solvers.journal.inputs import JournalInputs
from tribo.solvers.journal.measures import steady, with_coefficients
from tribo.solvers.journal.patch import FilmConditions, ViscosityFactors
from tribo.solvers.journal.performance import MAX_ECCENTRICITY, ChartVariables, threshold
from tribo.solvers.journal.reynolds import JournalFilm
from tribo.solvers.journal.search import ROUGH
from tribo.solvers.journal.turbulence import Turbulence

EMPIRICAL_RUNAWAY = (
    "the modified Sommerfeld method finds no steady temperature. It is empirical, and runs away on large "
    'bearings and small clearances: use thermal = "energy"'
)
LIGHTEST = 1e6  # the greatest S (L/D)^2; the eccentricity ratio is then about 1e-7
UNLOADED = 1e5  # S (L/D)^2 of the tiny load that stands for none, and gives the coefficients a direction


@dataclass(frozen=True)
class JournalPoint:
    """`viscosity` is the one that the method used. `pressure` is the mean pressure that the film carries.

    That is less than the load's if the journal has reached the thinnest film that is covered.
    """

    performance: ChartVariables
    viscosity: float
    pressure: float
    film: JournalFilm | None = None


class JournalBearing:
    """A bearing with a positive speed. Each solve starts from the film of the last one."""

    def __init__(self, inputs: JournalInputs, near: JournalFilm | None = None) -> None:
        self.inputs = inputs
        self.area = 2 * inputs.radius * inputs.length
        self.density = inputs.oil_density
        self.heat_capacity = self.density * inputs.taken("specific_heat")
        # S = viscosity * shear_scale / mean pressure
        self.shear_scale = inputs.speed / (2 * math.pi) * (inputs.radius / inputs.radial_clearance) ** 2
        self.bore = Bore.of(inputs)
        self._last = near
        self._centred: list[JournalFilm] = []
        self._places: dict[float, JournalFilm] = {}  # earlier films, by ln(viscosity)

    @cached_property
    def coarse(self) -> JournalBearing | None:
        """The same bearing on half the grid, for a first guess; None if that would save no time."""
        if self.bore.simple or self.bore.long or self.bore.separable or self.bore.refinement < 1:
            return None
        return JournalBearing(replace(self.inputs, refinement=self.bore.refinement / 2))

    def pressure_unit(self, viscosity: float) -> float:
        """6 mu omega (R/C)^2, the unit of a film's pressure."""
        return 12 * math.pi * viscosity * self.shear_scale

    def reynolds_number(self, viscosity: float) -> float:
        inputs = self.inputs
        return self.density * inputs.speed * inputs.radius * inputs.radial_clearance / viscosity

    def turbulence(self, viscosity: float) -> Turbulence | None:
        transition = self.inputs.taken("transition_reynolds")
        return Turbulence(self.reynolds_number(viscosity), transition) if transition else None

    def at(self, viscosity: float, tolerance: float = TIGHT, *, smooth: bool = False) -> JournalPoint:
        """The operating point with this viscosity throughout the film. `complete` adds its coefficients.

        With `smooth`, or a tight tolerance, the result does not depend on earlier solves, as a root finder
        needs.
        """
        inputs = self.inputs
        if inputs.method == "reynolds":
            return self.point(self.film(viscosity, tolerance, smooth=smooth), viscosity)
        if inputs.eccentricity_ratio:
            chart = short.at_eccentricity(inputs.length_ratio, inputs.eccentricity_ratio)
        else:
            method = short if inputs.method == "short" else fits
            chart = method.at_sommerfeld(inputs.length_ratio, self._sommerfeld(viscosity))
        return JournalPoint(chart, viscosity, viscosity * self.shear_scale / chart.sommerfeld)

    def film(
        self,
        viscosity: float,
        tolerance: float,
        viscous: ViscosityFactors | None = None,
        *,
        smooth: bool = False,
    ) -> JournalFilm:
        """The Reynolds film that carries the load; `viscous` is relative to `viscosity`."""
        inputs, unit = self.inputs, self.pressure_unit(viscosity)
        if self._last is None and self.coarse:
            with suppress(TriboError):  # it is only a start
                self._last = self.coarse.film(viscosity, ROUGH)
        conditions = FilmConditions(
            supply=inputs.taken("supply_pressure") / unit,
            viscous=viscous,
            turbulence=self.turbulence(viscosity),
            cavitation=inputs.taken("cavitation_pressure") / unit,
            compliance=self.compliance(viscosity, inputs.pivot_stiffness or math.inf),
        )
        if inputs.supply_flow:
            return self._fed(conditions, viscosity, tolerance)
        return self._balanced(conditions, viscosity, tolerance, smooth)

    def point(self, film: JournalFilm, viscosity: float) -> JournalPoint:
        chart = steady(film, self._nominal(viscosity))
        if self.inputs.load and not film.at_limit:
            chart = replace(chart, sommerfeld=self._sommerfeld(viscosity))  # exact, free of the solve's error
        return JournalPoint(chart, viscosity, viscosity * self.shear_scale / chart.sommerfeld, film)

    def complete(self, point: JournalPoint, likely: float | None = None) -> JournalPoint:
        """Adds stiffness, damping and the threshold of whirl. `likely` is a guess at its whirl ratio."""
        inputs, chart = self.inputs, point.performance
        if not point.film:
            return replace(point, performance=replace(chart, whirl=threshold(chart.stiffness, chart.damping)))
        whirl = self.whirl(point.viscosity, inputs.taken("pad_mass"), inputs.taken("pad_inertia"))
        unit = self._nominal(point.viscosity)
        return replace(point, performance=with_coefficients(chart, point.film, whirl, unit, likely))

    def whirl(self, viscosity: float, pad_mass: float, pad_inertia: float) -> WhirlMotion:
        inputs = self.inputs
        unit = inputs.speed**2 / self.compliance(viscosity, 1.0)
        lever = inputs.radius + inputs.taken("pad_thickness")
        return WhirlMotion(inputs.taken("whirl_ratio"), pad_mass * unit, pad_inertia * unit / lever**2)

    def compliance(self, viscosity: float, stiffness: float) -> float:
        """A spring's deflection, in clearances, under a unit of the film's dimensionless force."""
        return self.pressure_unit(viscosity) * self.area / (stiffness * self.inputs.radial_clearance)

    def _balanced(
        self, conditions: FilmConditions, viscosity: float, tolerance: float, smooth: bool = False
    ) -> JournalFilm:
        smooth = smooth or tolerance <= TIGHT
        searched = smooth and not (conditions.viscous or self.inputs.supply_flow)
        start = self._likely_place(math.log(viscosity)) if searched else None
        if conditions.viscous and (last := self._last) and last.bore.preload != self.bore.preload:
            start = last.eccentricity * (1 - self.bore.preload) / (1 - last.bore.preload), last.attitude
        balance = JournalEquilibrium(self.bore, conditions, tolerance, not smooth, self._centred, start)
        if self.inputs.eccentricity_ratio:
            self._last = balance.at_eccentricity(self.inputs.eccentricity_ratio, self._last)
        else:
            self._last = balance.at_sommerfeld(self._sommerfeld(viscosity), self._last)
            if searched and not self._last.at_limit:
                self._places[math.log(viscosity)] = self._last
        return self._last

    def _likely_place(self, level: float) -> tuple[float, float] | None:
        """The eccentricity and attitude, by a polynomial through those at the nearest viscosities."""
        if not self._places or not min(self._places) < level < max(self._places):
            return None
        nearest = sorted(self._places, key=lambda known: abs(known - level))[:3]
        first, place = self._places[nearest[0]], 0j
        for known in nearest:
            weight = math.prod((level - other) / (known - other) for other in nearest if other != known)
            place += weight * self._places[known].position
        if abs(place - first.position) > min(first.thinnest() - self.bore.least_gap, first.eccentricity) / 2:
            return None
        return abs(place), first.attitude + cmath.phase(place / first.position)

    def _fed(self, conditions: FilmConditions, viscosity: float, tolerance: float) -> JournalFilm:
        """The film whose grooves take `supply_flow`: under pressure, or else only partly full."""
        inputs = self.inputs
        wanted = 2 * inputs.taken("supply_flow") / inputs.swept_flow

        def excess(supply: float) -> float:
            film = self._balanced(replace(conditions, supply=supply), viscosity, max(tolerance / 30, TIGHT))
            return totals(film, flows_of(film))[1] / wanted - 1

        start = self._last.conditions.supply if self._last else 0.0
        tolerance = max(min(tolerance, 1e-2), 3e-9)
        near, reach = (start, excess(start)), 0.3 * wanted + abs(start)
        for _ in range(60):
            if abs(near[1]) <= tolerance:
                break
            supply = max(near[0] - max(min(near[1], 1.0), -1.0) * reach, near[0] - (1 + near[0]) / 3)
            far = supply, excess(supply)
            if far[1] * near[1] < 0 and abs(far[1]) > tolerance:
                root_between(excess, near, far, tolerance, "the supply's pressure")
                break
            near, reach = far, reach * min(1.1 / max(1 - far[1] / near[1], 1e-9), 4.0)
        else:
            raise NoSteadyState("no pressure in the grooves passes this `supply_flow`")
        assert self._last
        return self._last

    def _nominal(self, viscosity: float) -> float | None:
        """With no load, the small force by which the chart variables are scaled; otherwise None."""
        return 1 / (12 * math.pi * self._sommerfeld(viscosity)) if self.inputs.load == 0 else None

    def _sommerfeld(self, viscosity: float) -> float:
        shape = min(self.inputs.length_ratio, 1) ** 2
        if not self.inputs.load:
            return UNLOADED / shape
        sommerfeld = viscosity * self.shear_scale * self.area / self.inputs.load
        if sommerfeld * shape > LIGHTEST:
            if self.inputs.heating == "modified-sommerfeld":
                raise NoSteadyState(EMPIRICAL_RUNAWAY)
            raise InputError(
                f"is too light to move the journal off centre (Sommerfeld number {sommerfeld:.3g}): give 0",
                field="load",
            )
        return sommerfeld


def confirm_covered(bearing: JournalBearing, point: JournalPoint) -> None:
    """Refuse a point at which the film does not carry the load, or at which the fits are not checked."""
    inputs, sommerfeld = bearing.inputs, point.performance.sommerfeld
    carried = point.pressure * bearing.area
    if inputs.load and carried < inputs.load * (1 - 1e-4):
        if inputs.heating == "modified-sommerfeld":
            raise NoSteadyState(
                "by the modified Sommerfeld method the film cannot carry this load. The method is empirical, "
                'and fails at wide clearances: thermal = "energy" shows whether the bearing does'
            )
        limit = f"an eccentricity ratio of {MAX_ECCENTRICITY}, the most"
        if inputs.pads or inputs.misalignment:
            limit = f"a thickness of {1 - MAX_ECCENTRICITY:.2g} of the assembled clearance, the least"
        raise NoSteadyState(
            f"the film cannot carry this load: at {limit} that "
            f"is covered, it carries {carried:.4g} N, {carried / inputs.load:.1%} of it. Expect the "
            "surfaces to touch: lower the load, or raise the speed, viscosity or size"
        )
    if inputs.method == "fit":
        low, high = fits.checked_range(inputs.length_ratio)
        if not low <= sommerfeld <= high:
            raise InputError(
                f"the fits are checked for Sommerfeld numbers from {low:.3g} to {high:.3g} at this L/D, and "
                f'this load gives {sommerfeld:.3g}: use method = "reynolds"',
                field="method",
            )
        if point.performance.eccentricity < 0.02 or point.performance.attitude > math.pi / 2:
            raise InputError(
                'under so light a load the fits give no possible position: use method = "reynolds"',
                field="method",
            )
