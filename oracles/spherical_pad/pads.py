"""Write the tables of the `spherical-pad-*` datasets, by a method that shares nothing with tribo's solver.

Chebyshev collocation of the differential equation, in the bearing's own frame. The pads' tilts are eliminated
from one matrix of the whole bearing, with no rotation of a single pad's coefficients. Each design is solved
at rising degrees, until two in a row differ by less than AGREEMENT. It takes a few minutes:

    python oracles/spherical_pad/pads.py
"""

from __future__ import annotations

import csv
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from scipy.linalg import lu_factor, lu_solve, solve

AGREEMENT = 5e-4
SQUEEZE = 100  # the layer at the exit is about as thin as 1 / (this × the bearing number)
DEGREES = (38, 18), (46, 24), (52, 32), (58, 42), (64, 54)
REFERENCE = Path(__file__).parents[2] / "reference"
COEFFICIENTS = [letter + row + column for letter in "kc" for row in "xyz" for column in "xyz"]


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


def cylinder(length_ratio: float, **rest: Any) -> Design:
    return Design(
        meridian_start=None, meridian_end=None, axial_eccentricity=None, length_ratio=length_ratio, **rest
    )


DESIGNS = {
    "on-pad": Design(),
    "between-pads": Design(load_angle=45),
    "centred": Design(eccentricity=0, axial_eccentricity=0, whirl_ratio=0),
    "slow-thin": Design(bearing_number=0.01, pivot_offset=0.6, eccentricity=0.35),
    "fast-thin": Design(bearing_number=500, eccentricity=0.39),
    "three-fast": Design(3, 108, 0.5, bearing_number=500, eccentricity=0.1, whirl_ratio=0.5),
    "three-heavy": Design(
        3, 100, 0.6, 25, 70, bearing_number=3, eccentricity=0.35, load_angle=35, pad_inertia=0.005
    ),
    "four-heavy": Design(4, 80, 0.6, 20, 65, load_angle=25, whirl_ratio=3, pad_inertia=0.05),
    "five-oblique": Design(
        5, 64, bearing_number=100, axial_eccentricity=-0.2, load_angle=20, whirl_ratio=0.5
    ),
    "six-mirrored": Design(6, 54, 0.6, 40, 85, mirrored=True, bearing_number=1, eccentricity=0.2),
    "eight-equator": Design(8, 40, 0.75, 60, 120, bearing_number=5, eccentricity=0.2, axial_eccentricity=0.1),
    "wide-thick": Design(4, 80, 0.55, 30, 140, preload=0.15, eccentricity=0.05, axial_eccentricity=0.05),
    "narrow-oblique": Design(3, 100, 0.6, 30, 45, eccentricity=0.4, load_angle=30),
    "cylinder-thick": cylinder(2, pivot_offset=0.55, preload=0.15, eccentricity=0.05),
    "cylinder-heavy": cylinder(0.5, pads=3, pad_arc=100, load_angle=35, whirl_ratio=0.5, pad_inertia=0.3),
    "cylinder": cylinder(0.4, load_angle=15, pad_inertia=0.05),
    "cylinder-slow": cylinder(1, pads=3, pad_arc=100, pivot_offset=0.5, bearing_number=0.01, whirl_ratio=3),
    "cylinder-fast": cylinder(
        0.2, pads=8, pad_arc=40, pivot_offset=0.7, bearing_number=500, eccentricity=0.39, whirl_ratio=0
    ),
}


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

    def __init__(self, design: Design, pivot: float, side: int, degrees: tuple[int, int]) -> None:
        self.number = design.bearing_number
        arc = np.radians(design.pad_arc)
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

    def diffuse(self, factor: np.ndarray, u: np.ndarray) -> np.ndarray:
        return (
            self.dx @ (factor * (self.dx @ u)) / self.r**2
            + (self.r * factor * (u @ self.dy.T)) @ self.dy.T / self.r
        )

    def jacobian(self, h: np.ndarray, p: np.ndarray, rate: complex) -> tuple[np.ndarray, np.ndarray]:
        nx, ny = p.shape
        matrix = np.zeros((nx - 2, ny - 2, nx - 2, ny - 2), dtype=type(rate))
        for j in range(1, ny - 1):
            block = self.dx @ (h[:, j, None] ** 3 * self.dx) * p[:, j] / self.r[j] ** 2
            block = block - self.number * (self.dx + 2 * rate * np.eye(nx)) * h[:, j]
            matrix[:, j - 1, :, j - 1] += block[1:-1, 1:-1]
        for i in range(1, nx - 1):
            block = self.dy @ ((self.r * h[i] ** 3)[:, None] * self.dy) * p[i] / self.r[:, None]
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
        return self.cancel(factors, dragged - self.diffuse(3 * h**2 * shape, p**2 / 2))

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
            step = self.cancel(factors, self.diffuse(h**3, p**2 / 2) - self.number * self.dx @ (p * h))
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


def bearing(
    design: Design, degrees: tuple[int, int], starts: dict[int, tuple[float, np.ndarray]]
) -> tuple[np.ndarray, ...]:
    """The results at these degrees. `starts` holds each pad's first guess, and is updated."""
    whirl = max(design.whirl_ratio, 1e-8)
    places = [(side, k) for side in ((1, -1) if design.mirrored else (1,)) for k in range(design.pads)]
    whole = np.zeros((3 + len(places),) * 2, dtype=complex)
    load, torque, least, peak = np.zeros(3), 0, np.inf, 0
    for index, (side, k) in enumerate(places):
        film = Film(design, np.radians(-90 - design.load_angle + 360 * k / design.pads), side, degrees)
        tilt, h, p = film.balance(*starts.get(index, ()))
        starts[index] = tilt, p
        load += film.forces(p - 1)[:3]
        shear = film.r / h + 3 * h * (film.dx @ p) / (design.bearing_number * film.r)
        torque += (shear * film.r * film.area).sum()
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
    return np.array([np.hypot(*load[:2]), load[2], least, peak, torque]), coefficients, load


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


def inputs(name: str, design: Design, skip: Sequence[str] = ()) -> dict[str, Any]:
    row = {"design": name, "geometry": "cylindrical" if design.length_ratio else "spherical"}
    for key, value in vars(design).items():
        if key not in skip:
            row[key + " [deg]" * any(word in key for word in ("arc", "meridian", "angle"))] = value
    return row


def write(name: str, rows: list[dict[str, Any]]) -> None:
    with (REFERENCE / name / "table.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        for row in rows:
            writer.writerow(
                {
                    k: f"{v:.6g}" if isinstance(v, float) else str(v).lower() if v is True else v
                    for k, v in row.items()
                }
            )


def dimensional(
    name: str, design: Design, radius: float, clearance: float, viscosity: float, speed: float, ambient: float
) -> dict[str, Any]:
    """A row that gives the load which this design carries, in SI, and asks for its position back."""
    design = replace(design, bearing_number=6 * viscosity * speed * radius**2 / (ambient * clearance**2))
    (radial, axial, least, peak, torque), coefficients, attitude = converged(design)
    cosine, sine = np.cos(np.radians(attitude)), np.sin(np.radians(attitude))
    turn = np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])  # −y is now the load, not the shift
    coefficients = (turn @ coefficients.reshape(2, 3, 3) @ turn.T).ravel()
    force, torque = ambient * radius**2, torque * viscosity * speed * radius**4 / clearance
    row = inputs(name, design, ("bearing_number", "eccentricity", "axial_eccentricity", "pad_inertia"))
    return row | {
        "load_angle [deg]": design.load_angle - attitude,
        "radius [mm]": radius * 1e3,
        "radial_clearance [um]": clearance * 1e6,
        "viscosity [Pa*s]": viscosity,
        "speed [rad/s]": speed,
        "ambient_pressure [Pa]": ambient,
        "pad_inertia [kg*m^2]": design.pad_inertia * ambient * radius**4 / (speed**2 * clearance),
        "applied_radial_load [N]": radial * force,
        "applied_axial_load [N]": None if design.length_ratio else axial * force,
        "eccentricity_ratio": design.eccentricity,
        "axial_eccentricity_ratio": design.axial_eccentricity,
        "attitude_angle [deg]": attitude,
        "min_film_thickness [um]": least * clearance * 1e6,
        "max_pressure [kPa]": peak * ambient / 1e3,
        "friction_torque [N*m]": torque,
        "power_loss [W]": torque * speed,
        "bearing_number": design.bearing_number,
        **{f"{COEFFICIENTS[i]} [N/m]": coefficients[i] * force / clearance for i in (0, 4, 8)},
        **{f"{COEFFICIENTS[i]} [N*s/m]": coefficients[i] * force / (clearance * speed) for i in (9, 13, 17)},
    }


def write_dimensionless() -> None:
    static_rows, coefficient_rows = [], []
    for name, design in DESIGNS.items():
        static, coefficients, attitude = converged(design)
        names = ("radial_load", "axial_load", "min_film_thickness", "max_pressure", "friction_torque")
        results = dict(zip(names, static, strict=True)) | {"attitude_angle [deg]": attitude}
        static_rows.append(inputs(name, design, ("whirl_ratio", "pad_inertia")) | results)
        coefficient_rows.append(inputs(name, design) | dict(zip(COEFFICIENTS, coefficients, strict=True)))
    write("spherical-pad-static", static_rows)
    write("spherical-pad-coefficients", coefficient_rows)


def write_dimensional() -> None:
    write(
        "spherical-pad-dimensional",
        [
            dimensional("one-band", Design(pad_inertia=0.01), 0.025, 20e-6, 1.85e-5, 5000.0, 101325.0),
            dimensional(
                "mirrored",
                Design(3, 105, 0.6, mirrored=True, load_angle=30),
                0.04,
                30e-6,
                2.2e-5,
                3000.0,
                2e5,
            ),
            dimensional("cylinder", cylinder(0.5, pads=5, pad_arc=60), 0.015, 12e-6, 1.8e-5, 12000.0, 1e5),
        ],
    )


if __name__ == "__main__":
    write_dimensionless()
    write_dimensional()
