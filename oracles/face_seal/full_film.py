"""Write reference/face-seal-full-film: tilted and wavy faces, by Chebyshev-Fourier collocation.

Run it as `python oracles/face_seal/full_film.py`. It prints what a finer grid changes in each row.
Rows for the series leave out the pressure flow round the face, as that method does.
"""

from __future__ import annotations

import numpy as np
from rows import Design, design, write
from scipy.linalg import lu_factor, lu_solve

FULL = {"cavitation": "none"}
CASES = [
    design("tilt", clearance=3, tilt=30, outer_pressure=40, inner_pressure=20),
    design("tilt, coned", clearance=2, coning=200, tilt=10, inner_pressure=10, outer_pressure=30),
    design("tilt, wide", clearance=20, tilt=200, inner_radius=20, outer_radius=50, **FULL),
    design("tilt, steep", clearance=1, tilt=18, **FULL),
    design("stator waves", clearance=2, coning=100, stator_waviness=0.8, stator_waves=3, **FULL),
    design("rotor waves", clearance=2, coning=100, rotor_waviness=0.8, rotor_waves=2, **FULL),
    design(
        "run-out", clearance=2, rotor_waviness=1, rotor_waves=1, inner_pressure=10, outer_pressure=1, **FULL
    ),
    design(
        "tilt, stator waves",
        clearance=2,
        tilt=10,
        stator_waviness=0.5,
        stator_waves=2,
        stator_wave_angle=30,
        **FULL,
    ),
    design("tilt, rotor waves", clearance=2, coning=100, tilt=10, rotor_waviness=0.5, rotor_waves=2, **FULL),
    design(
        "waves on both",
        clearance=2,
        stator_waviness=0.4,
        stator_waves=2,
        rotor_waviness=0.6,
        rotor_waves=2,
        **FULL,
    ),
    design("twelve waves", clearance=2, coning=100, stator_waviness=0.5, stator_waves=12, **FULL),
]
TOO_WIDE_FOR_THE_SERIES = ("tilt, wide", "twelve waves")


class Collocation:
    """The film of one design at one time. Fields are flat, with the angle running fastest."""

    def __init__(self, case: Design, radii: int, angles: int, time: float, sectors: int = 1) -> None:
        index = np.arange(radii + 1)
        points = -np.cos(np.pi * index / radii)
        signs = np.where(index % radii, 1.0, 2.0) * (-1.0) ** index
        across = np.outer(signs, 1 / signs) / (points[:, None] - points + np.eye(radii + 1))
        across -= np.diag(across.sum(axis=1))
        half = (case.outer_radius - case.inner_radius) / 2
        self.across = across / half
        numbers = sectors * np.fft.fftfreq(angles, 1 / angles)
        self.round = np.fft.ifft(1j * numbers[:, None] * np.fft.fft(np.eye(angles), axis=0), axis=0).real
        self.r = (case.inner_radius + half * (points + 1))[:, None]
        self.theta = 2 * np.pi / sectors * np.arange(angles) / angles
        moments = np.where(index % 2, 0, 2 / np.where(index == 1, 1, 1 - index**2))
        weights = np.linalg.solve(np.polynomial.chebyshev.chebvander(points, radii).T, moments)
        self.areas = half * weights[:, None] * self.r * 2 * np.pi / angles
        self.case, self.circling = case, case.method != "series"
        self.h = case.film(self.r, self.theta, time)
        tick = 1e-30  # a complex step gives dh/dt exactly
        self.rate = case.film(self.r, self.theta, time + 1j * tick).imag / tick
        self.mobility = self.h**3 / (12 * case.viscosity)

        size = self.h.size
        matrix = self.divergence(self.mobility, np.eye(size).reshape(size, *self.h.shape))
        self.scale = np.abs(matrix).max()
        matrix[:, [0, -1]] = self.scale * np.eye(size).reshape(matrix.shape)[:, [0, -1]]
        self.factors = lu_factor(matrix.reshape(size, size).T)
        self.p = self.solve(self.sliding(self.h) + self.rate, case.inner_pressure, case.outer_pressure)

    def divergence(self, mobility: np.ndarray, p: np.ndarray) -> np.ndarray:
        radial = self.across @ (self.r * mobility * (self.across @ p)) / self.r
        return radial + self.circling * (mobility * (p @ self.round.T)) @ self.round.T / self.r**2

    def sliding(self, h: np.ndarray) -> np.ndarray:
        return self.case.speed / 2 * h @ self.round.T

    def solve(self, right_side: np.ndarray, inner: float = 0.0, outer: float = 0.0) -> np.ndarray:
        right_side = right_side.copy()
        right_side[0], right_side[-1] = self.scale * inner, self.scale * outer
        return lu_solve(self.factors, right_side.ravel()).reshape(self.h.shape)

    def resultants(self, p: np.ndarray) -> tuple[float, ...]:
        load = p * self.areas
        return (
            load.sum(),
            -(load * self.r * np.cos(self.theta)).sum(),
            (load * self.r * np.sin(self.theta)).sum(),
        )

    def loads(self) -> tuple[float, ...]:
        """The torque comes from the power dissipated, less the work of the sealed pressure."""
        case, slope = self.case, self.across @ self.p
        inward = 2 * np.pi * (self.r * self.mobility * slope)[0].mean()
        gradient = slope**2 + self.circling * (self.p @ self.round.T / self.r) ** 2
        dissipated = case.viscosity * (case.speed * self.r) ** 2 / self.h + self.mobility * gradient
        rise = case.outer_pressure - case.inner_pressure
        power = (dissipated * self.areas).sum() - inward * rise
        return (inward * np.sign(rise), power / case.speed, *self.resultants(self.p))

    def coefficients(self) -> tuple[float, ...]:
        def moved(shape: np.ndarray) -> np.ndarray:
            return self.solve(
                self.sliding(shape) - self.divergence(3 * self.mobility * shape / self.h, self.p)
            )

        one, tilt = np.ones_like(self.h), self.r * np.cos(self.theta)
        axial = [-self.resultants(p)[0] for p in (moved(one), self.solve(one))]
        return (*axial, *self.resultants(moved(tilt))[1:], self.resultants(self.solve(tilt))[1])


def films(case: Design, radii: int, angles: int, sectors: int = 1, count: int = 12) -> list[Collocation]:
    times = (
        np.arange(count) / count * 2 * np.pi / (case.speed * case.rotor_waves) if case.rotor_waves else [0]
    )
    return [Collocation(case, radii, angles, time, sectors) for time in times]


def coefficients(solved: list[Collocation]) -> dict[str, float]:
    names = (
        "axial_stiffness",
        "axial_damping",
        "angular_stiffness",
        "cross_angular_stiffness",
        "angular_damping",
    )
    return dict(zip(names, np.mean([film.coefficients() for film in solved], axis=0), strict=True))


def solve(case: Design, radii: int, angles: int, count: int) -> dict[str, float]:
    sectors = 12 if case.stator_waves == 12 else 1
    solved = films(case, radii, angles, sectors, count)
    names = ("leakage", "friction_torque", "opening_force", "restoring_moment", "transverse_moment")
    found = dict(zip(names, np.mean([film.loads() for film in solved], axis=0), strict=True))
    fixed = Design({**case.printed, "rotor_waviness": 0})
    edges = np.array([[case.inner_radius], [case.outer_radius]])
    found["min_film_thickness"] = (
        fixed.film(edges, np.linspace(0, 2 * np.pi, 200_001)).min() - case.rotor_waviness
    )
    found |= coefficients(solved)
    nil = () if case.tilt else ("restoring_moment", "transverse_moment")
    nil += () if case.tilt or case.coning else ("axial_stiffness",)
    unsolved = ("angular_stiffness", "cross_angular_stiffness", "angular_damping") if sectors > 1 else ()
    return {name: value for name, value in found.items() if name not in nil + unsolved}


if __name__ == "__main__":
    designs = [Design({**case.printed, "method": "reynolds"}) for case in CASES]
    designs += [
        Design({**c.printed, "method": "series"}) for c in CASES if c.case not in TOO_WIDE_FOR_THE_SERIES
    ]
    rows = []
    for case in designs:
        coarse, fine = solve(case, 14, 67, 9), solve(case, 18, 85, 13)
        print(case.case, case.method, f"{max(abs(coarse[name] / fine[name] - 1) for name in fine):.1e}")
        rows.append((case, fine))
    write("face-seal-full-film", rows, digits=6)
