"""The tilting-pad gas bearing by a method that shares nothing with tribo's solver.

Chebyshev collocation of the differential equation, in the bearing's own frame. The pads' tilts are eliminated
from one matrix of the whole bearing, with no rotation of a single pad's coefficients. Each design is solved
at rising degrees, until two in a row differ by less than AGREEMENT. Slip comes from the kinetic equation's
own solution, and not from the solver's fit to it.
"""

from __future__ import annotations

import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from scipy.interpolate import CubicSpline
from scipy.linalg import lu_factor, lu_solve, solve
from scipy.optimize import newton

sys.path.append(str(Path(__file__).parents[1] / "film"))
import kinetic

AGREEMENT = 5e-4
SQUEEZE = 100  # the layer at the exit is about as thin as 1 / (this × the bearing number)
DEGREES = (38, 18), (46, 24), (52, 32), (58, 42), (64, 54)


@dataclass(frozen=True)
class Design:
    """Angles are in degrees. A `length_ratio` makes it cylindrical."""

    pads: int = 4
    pad_arc: float = 80
    pivot_offset: float = 0.65
    meridian_start: float | None = 45
    meridian_end: float | None = 90
    mirrored: bool | None = None
    length_ratio: float | None = None
    preload: float = 0.5
    bearing_number: float = 10
    eccentricity: float = 0.3
    axial_eccentricity: float | None = 0.2
    load_angle: float = 0
    whirl_ratio: float = 1
    pad_inertia: float = 0
    mean_free_path: float | None = None

    def pivot(self, index: int) -> float:
        return np.radians(-90 - self.load_angle + 360 * index / self.pads)


def cylinder(length_ratio: float, **rest: Any) -> Design:
    return Design(
        meridian_start=None, meridian_end=None, axial_eccentricity=None, length_ratio=length_ratio, **rest
    )


@cache
def rarefied() -> tuple[CubicSpline, CubicSpline]:
    """The flow and the shear over those with no slip, against the Knudsen number, all as logarithms."""
    knudsen = np.geomspace(1e-4, 50, 80)
    flow, shear = (np.log([law(one) for one in knudsen]) for law in (kinetic.flow, kinetic.shear))
    return CubicSpline(np.log(knudsen), flow), CubicSpline(np.log(knudsen), shear)


def axis(start: float, end: float, degree: int, squeeze: float = 0.0) -> tuple[np.ndarray, ...]:
    """Nodes, their derivative matrix and weights; `squeeze` crowds them towards `end` by a sinh map."""
    s = -np.cos(np.pi * np.arange(degree + 1) / degree)
    to_series = np.linalg.inv(chebyshev.chebvander(s, degree))
    derivative = chebyshev.chebvander(s, degree - 1) @ chebyshev.chebder(to_series)
    weights = chebyshev.chebval(1, chebyshev.chebint(to_series, lbnd=-1))
    rate = max(squeeze, 1e-6)
    nodes = end - (end - start) * np.sinh(rate * (1 - s) / 2) / np.sinh(rate)
    stretch = (end - start) * rate / 2 * np.cosh(rate * (1 - s) / 2) / np.sinh(rate)
    dense = chebyshev.chebvander(np.linspace(-1, 1, 1501), degree) @ to_series
    return nodes, derivative / stretch[:, None], weights * stretch, dense


def resampled(values: np.ndarray, count: int) -> np.ndarray:
    old, new = (-np.cos(np.linspace(0, np.pi, n)) for n in (len(values), count))
    return chebyshev.chebval(new, chebyshev.chebfit(old, values, len(old) - 1)).T


class Film:
    """One pad. `shapes` are the film's falls for a unit x, y and z of the journal, and a unit tilt."""

    def __init__(self, design: Design, index: int, side: int, degrees: tuple[int, int]) -> None:
        self.number, self.path = design.bearing_number, design.mean_free_path
        arc, pivot = np.radians(design.pad_arc), design.pivot(index)
        lead = pivot - design.pivot_offset * arc
        theta, self.dx, wx, self.dense_x = axis(lead, lead + arc, degrees[0], np.log1p(SQUEEZE * self.number))
        if design.length_ratio:
            z, self.dy, wy, self.dense_y = axis(-design.length_ratio, design.length_ratio, degrees[1])
            self.r, axial = 1 + 0 * z, 0 * z
        else:
            band = np.radians([design.meridian_start, design.meridian_end])
            phi, self.dy, wy, self.dense_y = axis(*(band if side > 0 else np.pi - band[::-1]), degrees[1])
            self.r, axial = np.sin(phi), np.cos(phi)
        theta = theta[:, None]
        self.area = wx[:, None] * wy * self.r
        self.shapes = np.array(
            [
                self.r * np.cos(theta),
                self.r * np.sin(theta),
                axial + 0 * theta,
                self.r * np.sin(theta - pivot),
            ]
        )
        self.untilted = 1 - design.preload * self.r * np.cos(theta - pivot)
        self.untilted += (
            design.eccentricity * self.shapes[1] - (design.axial_eccentricity or 0) * self.shapes[2]
        )
        self.sideways = -design.eccentricity * np.cos(pivot)

    def slip(self, h: np.ndarray, p: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The conductance h^3 Q, its fall for each unit of ln(p h) through Q, and the shear's factor."""
        if not self.path:
            return h**3, 0 * h, 1 + 0 * h
        (flow, shear), at = rarefied(), np.log(self.path / (p * h))
        conductance = h**3 * np.exp(flow(at))
        return conductance, conductance * flow(at, 1), np.exp(shear(at))

    def diffuse(self, factor: np.ndarray, u: np.ndarray) -> np.ndarray:
        return (
            self.dx @ (factor * (self.dx @ u)) / self.r**2
            + (self.r * factor * (u @ self.dy.T)) @ self.dy.T / self.r
        )

    def jacobian(self, h: np.ndarray, p: np.ndarray, rate: complex) -> tuple[np.ndarray, np.ndarray]:
        nx, ny = p.shape
        matrix = np.zeros((nx - 2, ny - 2, nx - 2, ny - 2), dtype=type(rate))
        conductance, fall, _ = self.slip(h, p)
        along, across = fall / p * (self.dx @ p**2) / 2, fall / p * (p**2 @ self.dy.T) / 2
        for j in range(1, ny - 1):
            block = self.dx @ (conductance[:, j, None] * self.dx) * p[:, j] - self.dx * along[:, j]
            block = block / self.r[j] ** 2
            block = block - self.number * (self.dx + 2 * rate * np.eye(nx)) * h[:, j]
            matrix[:, j - 1, :, j - 1] += block[1:-1, 1:-1]
        for i in range(1, nx - 1):
            block = self.dy @ ((self.r * conductance[i])[:, None] * self.dy) * p[i]
            block = (block - self.dy * self.r * across[i]) / self.r[:, None]
            matrix[i - 1, :, i - 1, :] += block[1:-1, 1:-1]
        return lu_factor(matrix.reshape((nx - 2) * (ny - 2), -1), overwrite_a=True)

    def cancel(self, factors: tuple[np.ndarray, np.ndarray], residual: np.ndarray) -> np.ndarray:
        inner = residual[1:-1, 1:-1]
        return np.pad(-lu_solve(factors, inner.ravel()).reshape(inner.shape), 1)

    def response(
        self,
        factors: tuple[np.ndarray, np.ndarray],
        h: np.ndarray,
        p: np.ndarray,
        shape: np.ndarray,
        rate: complex,
    ) -> np.ndarray:
        dragged = self.number * (self.dx @ (p * shape) + 2 * rate * p * shape)
        conductance, fall, _ = self.slip(h, p)
        return self.cancel(factors, dragged - self.diffuse((3 * conductance - fall) / h * shape, p**2 / 2))

    def forces(self, gauge: np.ndarray) -> np.ndarray:
        return (self.shapes * gauge * self.area).sum(axis=(1, 2))

    def balance(
        self, tilt: float | None = None, p: np.ndarray | None = None
    ) -> tuple[float, np.ndarray, np.ndarray]:
        """Newton's method on the pressure, and on the tilt once the pressure has nearly settled."""
        lever = self.shapes[3]
        touching = (self.untilted[lever > 1e-9] / lever[lever > 1e-9]).min()
        tilt = -self.sideways + 0.4 * (touching + self.sideways) if tilt is None else tilt
        p = np.ones_like(lever) if p is None else resampled(resampled(p, len(lever)).T, len(lever.T)).T
        for _ in range(80):
            h = self.untilted - tilt * lever
            factors = self.jacobian(h, p, 0.0)
            leak = self.diffuse(self.slip(h, p)[0], p**2 / 2)
            step = self.cancel(factors, leak - self.number * self.dx @ (p * h))
            if np.abs(step).max() < 0.05 * np.abs(p - 1).max():
                response = self.response(factors, h, p, lever, 0.0)
                slope = self.forces(response)[3]
                assert slope > 0, "the tilt is unstable"
                change = np.clip(-self.forces(p - 1 + step)[3] / slope, -0.1, (touching - tilt) / 3)
                if max(abs(change), np.abs(step).max()) < 1e-8:
                    return tilt, h, p + step
                tilt, step = tilt + change, step + change * response
            p = np.clip(p + step, p / 2, p * 2)
        raise RuntimeError("no convergence")

    def has_stable_tilt(self) -> bool:
        """Whether the moment rises through zero, within nine tenths of the way to either contact."""
        lever, p, moments = self.shapes[3], np.ones_like(self.untilted), []
        level = self.untilted + self.sideways * lever
        low, high = (sign * (level / np.maximum(sign * lever, 1e-9)).min() for sign in (-1, 1))
        for wedge in 0.9 * np.linspace(low, high, 25):
            h = level - wedge * lever
            for _ in range(40):
                leak = self.diffuse(self.slip(h, p)[0], p**2 / 2)
                step = self.cancel(self.jacobian(h, p, 0.0), leak - self.number * self.dx @ (p * h))
                p = np.clip(p + step, p / 2, p * 2)
                if np.abs(step).max() < 1e-7:
                    break
            else:
                raise RuntimeError("no convergence")
            moments.append(self.forces(p - 1)[3])
        return bool((np.diff(np.sign(moments)) > 0).any())


@cache
def is_unloaded(design: Design, side: int, index: int) -> bool:
    """Whether this pad has no stable tilt. Only one that has lost its preload is searched."""
    left = design.eccentricity * np.sin(design.pivot(index)) >= design.preload
    return bool(left) and not Film(design, index, side, DEGREES[0]).has_stable_tilt()


def places(design: Design) -> list[tuple[int, int]]:
    """Each pad's ring, as 1 or -1, and its number in that ring."""
    return [(side, k) for side in ((1, -1) if design.mirrored else (1,)) for k in range(design.pads)]


def unloaded_pads(design: Design) -> int:
    return sum(is_unloaded(design, *place) for place in places(design))


def bearing(
    design: Design, degrees: tuple[int, int], starts: dict[int, tuple[float, np.ndarray]]
) -> tuple[np.ndarray, ...]:
    """The results at these degrees. `starts` holds each pad's first guess, and is updated."""
    whirl = max(design.whirl_ratio, 1e-8)
    whole = np.zeros((3 + len(places(design)),) * 2, dtype=complex)
    load, torque, printed, least, peak = np.zeros(3), 0, 0, np.inf, 0
    for index, (side, k) in enumerate(places(design)):
        film = Film(design, k, side, degrees)
        if is_unloaded(design, side, k):  # it only drags, parallel to the journal and at the ambient pressure
            h = film.untilted + film.sideways * film.shapes[3]
            torque += (film.r**2 / h * film.slip(h, 1 + 0 * h)[2] * film.area).sum()
            whole[3 + index, 3 + index] = 1
            continue
        tilt, h, p = film.balance(*starts.get(index, ()))
        starts[index] = tilt, p
        load += film.forces(p - 1)[:3]
        shear = film.r / h * film.slip(h, p)[2] + 3 * h * (film.dx @ p) / (design.bearing_number * film.r)
        torque += (shear * film.r * film.area).sum()
        printed += (shear / film.r * film.area).sum()  # the paper's Eq. 7, with no element of area
        least = min(least, (film.dense_x @ h @ film.dense_y.T).min())
        peak = max(peak, (film.dense_x @ p @ film.dense_y.T).max() - 1)
        factors = film.jacobian(h, p, 1j * whirl)
        own = np.ix_(*[[0, 1, 2, 3 + index]] * 2)
        whole[own] += np.array(
            [film.forces(film.response(factors, h, p, s, 1j * whirl)) for s in film.shapes]
        ).T
        whole[3 + index, 3 + index] -= design.pad_inertia * whirl**2
    impedance = whole[:3, :3] - whole[:3, 3:] @ solve(whole[3:, 3:], whole[3:, :3])
    coefficients = np.concatenate([impedance.real.ravel(), impedance.imag.ravel() / whirl])
    return np.array([np.hypot(*load[:2]), load[2], least, peak, torque, printed]), coefficients, load


def converged(design: Design) -> tuple[np.ndarray, np.ndarray, float | None]:
    starts, before = {}, None
    for degrees in DEGREES:
        static, coefficients, load = bearing(design, degrees, starts)
        if before is not None:
            scale = np.maximum(np.abs(static), 0.01 * np.abs(load).max())
            moved = np.abs(coefficients - before[1]).max() / np.abs(coefficients).max()
            if max((np.abs(static - before[0]) / scale).max(), moved) < AGREEMENT:
                break
        before = static, coefficients
    else:
        raise RuntimeError(f"no agreement for {design}")
    print(degrees, design, flush=True)
    static[:2] *= np.abs(static[:2]) > 1e-6 * np.abs(load).max()
    coefficients *= np.abs(coefficients) > 1e-6 * np.abs(coefficients).max()
    attitude = np.degrees(np.arctan2(-load[0], -load[1])) if design.eccentricity else None
    return static + 0.0, coefficients + 0.0, attitude and round(attitude, 4) + 0.0


def flutter(design: Design) -> float | None:
    """The frequency of the fastest growing tilt of any pad, with the journal held."""
    roots = []
    for k in range(design.pads):
        film = Film(design, k, 1, DEGREES[1])
        _, h, p = film.balance()

        def moment(rate: complex, film: Film = film, h: np.ndarray = h, p: np.ndarray = p) -> complex:
            response = film.response(film.jacobian(h, p, complex(rate)), h, p, film.shapes[3], rate)
            return design.pad_inertia * rate**2 + film.forces(response)[3]

        roots.append(
            newton(moment, min(1j * np.geomspace(0.1, 3, 16), key=lambda s: abs(moment(s))), tol=1e-7)
        )
    root = max(roots, key=lambda s: s.real)
    return abs(root.imag) if root.real > 0 else None
