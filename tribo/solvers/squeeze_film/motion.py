"""Free motion of a mass on a support and a linear film, by the correspondence principle.

The film enters the equation of motion as a spring of stiffness G(s) (Miller & Green, Eqs. 26 and 27):

    f(s) = m s^2 + d s + k + G(s),        X(s) = (m (s x_0 + v_0) + d x_0) / f(s).

Each mode of the film gives f one real root, a creep. There are two more: at most one complex pair.
Gas inertia turns the film's own modes into pairs too.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tribo.errors import ConvergenceError
from tribo.numerics.laplace import Complexes, Transform, invert, invert_ringing
from tribo.numerics.prony import Floats, Prony
from tribo.solvers.squeeze_film.exact import ExactFilm
from tribo.solvers.squeeze_film.inertia import InertialFilm

LinearFilm = ExactFilm | Prony | InertialFilm

# A pair of roots whose frequency is under this share of its decay rate falls by exp(-31) in half a cycle.
# Heavy support damping can leave such a pair among the film's fast modes, and it is no real oscillation.
_LEAST_OSCILLATION = 0.1
# A pair that only gas inertia makes is left out if it moves the face by under this share of the creep.
_FAINT = 0.01


def _oscillates(root: complex) -> bool:
    return abs(root.imag) > _LEAST_OSCILLATION * abs(root.real)


def without_inertia(film: LinearFilm) -> ExactFilm | Prony:
    return film.viscous if isinstance(film, InertialFilm) else film


def modes_of(film: LinearFilm) -> Prony:
    """The film's slow modes, without gas inertia."""
    viscous = without_inertia(film)
    return viscous.series if isinstance(viscous, ExactFilm) else viscous


@dataclass(frozen=True)
class Damper:
    """A mass (or inertia) with its support's stiffness and damping, and its film, in the film's scales."""

    mass: float
    stiffness: float
    damping: float
    film: LinearFilm

    def characteristic(self, s: ArrayLike) -> Complexes:
        """f(s)."""
        s = np.asarray(s, complex)
        return (self.mass * s + self.damping) * s + self.stiffness + self.film.modulus(s)

    @cached_property
    def oscillation(self) -> complex | None:
        """The root -decay + j frequency; None if the damper is overdamped.

        T(s) = s - f(s) / (2 m s) maps the upper half plane into itself. Its iterates therefore converge
        from any start (Denjoy-Wolff): to the complex root if there is one, and otherwise to a real root
        at which f / s rises. Newton's method finishes the job, and either kind of root settles the matter.
        """
        highest = math.sqrt((self.stiffness + self.film.instantaneous) / self.mass)
        if _LEAST_OSCILLATION * self.damping / (2 * self.mass) > highest:
            return None  # no pair has a lower decay rate than d / 2m, nor a higher frequency
        s = 1j * highest
        for attempt in range(14):
            for _ in range(2**attempt):
                s -= complex(self.characteristic(s)) / (2 * self.mass * s)
            root, slope = self._newton(s)
            if root is None:
                continue
            if _oscillates(root):
                return complex(root.real, abs(root.imag))
            if abs(root.imag) > 1e-7 * abs(root.real) or slope.real > -1e-4 * self.mass:
                return None
        raise ConvergenceError("the damper's characteristic equation was not solved")

    def _newton(self, s: complex) -> tuple[complex | None, complex]:
        """A root of f / s near `s`, and the slope there."""
        for _ in range(60):
            points = s * np.array([1, 1 - 1e-6, 1 + 1e-6])
            value, below, above = self.characteristic(points) / points
            slope = complex(above - below) / (2e-6 * s)
            if not abs(slope) > 0:
                break
            step = complex(value) / slope
            s -= step
            if abs(step) < 1e-9 * abs(s):
                return s, slope
        return None, 0j

    @cached_property
    def creep_rate(self) -> float | None:
        """Minus the slowest real root, which lies below the film's first decay rate. Zero with no spring.

        Along the negative axis f is convex and then concave, so Newton's method from zero cannot step over
        two roots.
        """
        series = modes_of(self.film)
        low, high, rate = 0.0, float(series.rates[0]), 0.0
        for _ in range(200):
            gaps = series.rates - rate
            resistance = self.damping - self.mass * rate + float(np.sum(series.amplitudes / gaps))
            value = self.stiffness - rate * resistance
            fall = resistance + rate * (float(np.sum(series.amplitudes / gaps**2)) - self.mass)
            low, high = (rate, high) if value > 0 else (low, rate)
            if high - low <= 1e-14 * high or abs(value) < 1e-14 * fall * rate:
                return rate
            rate = rate + value / fall if fall > 0 else high
            if not low < rate < high:
                rate = (low + high) / 2
        raise ConvergenceError("the damper's creep rate was not found")

    def displacement(self, times: ArrayLike, start: float, velocity: float) -> Floats:
        """x(t) after a jump to `start`, with `velocity`, at t = 0.

        The oscillation is the pair's residue, in closed form. The creep of every real root is summed at
        once, as a contour integral round the negative axis.
        """
        times = np.asarray(times, float)
        root, residue = 1j, 0j
        if self.oscillation is not None:
            root = self.oscillation
            ring = 1e-3 * root.imag * 1j ** np.arange(4)
            slope = np.mean(self.characteristic(root + ring) / ring)
            residue = complex(self._impulse(root, start, velocity) / slope)

        def creep(s: Complexes) -> Complexes:
            pair = residue / (s - root) + np.conj(residue) / (s - np.conj(root))
            return self._impulse(s, start, velocity) / self.characteristic(s) - pair

        later = times > 1e-100
        values = np.full_like(times, start)
        values[later] = self._invert(creep, times[later]) + 2 * (residue * np.exp(root * times[later])).real
        return values

    def closed_form(self, start: float, velocity: float) -> tuple[Complexes, Complexes]:
        """Every eigenvalue s_i, slowest first, and the c_i of x(t) = sum c_i exp(s_i t), for a Prony film.

        The state is (x, x', y_1 ... y_N), where term n bears the force Q_n y_n, and y_n' = x' - alpha_n y_n.
        """
        assert isinstance(self.film, Prony), "the exact film has infinitely many eigenvalues"
        matrix = np.diag(np.concatenate([[0.0, 0.0], -self.film.rates]))
        matrix[:, 1] = 1.0
        matrix[1] = -np.concatenate([[self.stiffness, self.damping], self.film.amplitudes]) / self.mass
        eigenvalues, shapes = np.linalg.eig(matrix)
        state = np.full(len(matrix), float(start))
        state[1] = velocity
        coefficients = shapes[0] * np.linalg.solve(shapes, state)
        order = np.lexsort((-eigenvalues.imag, -eigenvalues.real))
        return eigenvalues[order].astype(complex), coefficients[order].astype(complex)

    def _invert(self, transform: Transform, times: Floats) -> Floats:
        return invert(transform, times)

    def _impulse(self, s: ArrayLike, start: float, velocity: float) -> Complexes:
        return self.mass * (np.asarray(s, complex) * start + velocity) + self.damping * start


@dataclass(frozen=True)
class InertialDamper(Damper):
    """A damper whose gas has mass. It has many pairs of roots, and may have no slow real one."""

    film: InertialFilm

    @cached_property
    def oscillation(self) -> complex | None:
        """The pair that moves the face most after a blow, which has the largest residue 1 / f'(s).

        The searches start from the damper without inertia, from the same with the gas's mass added to
        its own, and from frequencies between the lowest of those and the trapped film's.
        """
        film, heavy = self.film, self.mass + self.film.added_mass
        plain = (Damper(mass, self.stiffness, self.damping, film.viscous) for mass in (self.mass, heavy))
        starts = [root for damper in plain if (root := damper.oscillation)]
        best, least_slope = None, math.inf
        if self.creep_rate and not starts:
            least_slope = abs(self._newton(complex(-self.creep_rate))[1] * self.creep_rate) / _FAINT
        highest = math.sqrt((self.stiffness + film.instantaneous) / self.mass)
        lowest = math.sqrt((self.stiffness or film.instantaneous) / heavy)
        starts += list(np.geomspace(lowest, highest, 6) * (1j - 0.1))
        for start in starts:
            with np.errstate(all="ignore"):
                root, slope = self._newton(start)
            if root and _oscillates(root) and abs(slope * root) < least_slope:
                best, least_slope = complex(root.real, abs(root.imag)), abs(slope * root)
        if best is None and self.creep_rate is None:
            raise ConvergenceError("the damper's characteristic equation was not solved with gas inertia")
        return best

    @cached_property
    def creep_rate(self) -> float | None:
        """Minus the slowest real root, if there is one before the film's first pole or the gas's own."""
        from scipy.optimize import brentq

        if not self.stiffness:
            return 0.0
        film, first_rate = self.film, modes_of(self.film).rates[0]
        # F has its first pole where tan(y) = 1 / (2 b y), with y = sqrt(-z) / 2.
        angle = brentq(lambda y: math.cos(y) - 2 * film.slip * y * math.sin(y), 0, 1.6)
        rates = np.geomspace(1e-6 * min(first_rate, 1 / film.lag), 0.999 * 4 * angle**2 / film.lag, 600)
        beyond = np.flatnonzero(-film.viscous_rate(-rates).real >= first_rate)
        if len(beyond):
            ends = rates[beyond[0] - 1 : beyond[0] + 1]
            pole = brentq(lambda rate: film.viscous_rate(-rate).real + first_rate, *ends, xtol=1e-300)
            rates = np.append(rates[: beyond[0]], pole * (1 - 1e-12))
        rates = np.append(0.0, rates)
        below = np.flatnonzero(self.characteristic(-rates).real < 0)
        if not len(below):
            return rates[-1] if len(beyond) else None
        ends = rates[below[0] - 1 : below[0] + 1]
        return brentq(lambda rate: self.characteristic(-rate).real, *ends, xtol=1e-300, rtol=1e-13)

    def _invert(self, transform: Transform, times: Floats) -> Floats:
        return invert_ringing(transform, times, max(48, 2000 // max(len(times), 1)))
