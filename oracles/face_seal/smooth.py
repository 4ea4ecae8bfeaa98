"""Write reference/face-seal-smooth: flat and coned faces, by radial quadrature to 25 digits.

Run it as `python oracles/face_seal/smooth.py`. The angular coefficients come from `full_film.py`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import mpmath as mp
from full_film import coefficients, films
from rows import Design, design, write

mp.mp.dps = 25

CASES = [
    design("flat", clearance=1),
    design("flat, wide", clearance=8, inner_radius=10, outer_radius=50, viscosity=30, speed=1500),
    design("flat, narrow", clearance=0.5, inner_radius=99, outer_radius=100, outer_pressure=100),
    design("coned", clearance=1, coning=100),
    design("coned, steep", clearance=0.5, coning=2000),
    design("coned, widening inwards", clearance=3, coning=-400),
    design("coned, pressure inside", clearance=3, coning=-400, inner_pressure=25, outer_pressure=1),
    design("balanced", coning=100, balance_ratio=0.6),
    design("balanced, spring", coning=300, balance_ratio=0.6, spring_force=120, spring_stiffness=20000),
    design("balanced, pressure inside", coning=-150, balance_ratio=0.7, inner_pressure=20, outer_pressure=1),
    design("balanced, thermal coning", balance_ratio=0.7, thermal_coning=2),
]
SERIES = (
    "flat",
    "flat, narrow",
    "coned",
    "coned, steep",
    "coned, widening inwards",
    "coned, pressure inside",
    "balanced, spring",
    "balanced, thermal coning",
)


class Cone:
    """h = clearance + coning (r - inner radius), in micrometres so that the quadratures are well scaled."""

    def __init__(self, case: Design, clearance: mp.mpf, coning: mp.mpf) -> None:
        self.case, self.inner, self.outer = case, mp.mpf(case.inner_radius), mp.mpf(case.outer_radius)
        self.film = lambda r: clearance + coning * (r - self.inner)

    def integral(self, function: Callable[[mp.mpf], mp.mpf]) -> mp.mpf:
        return mp.quad(function, [self.inner, self.outer])

    def resistance(self, weight: Callable[[mp.mpf], mp.mpf] = lambda r: 1) -> mp.mpf:
        return self.integral(lambda r: weight(r) / (r * self.film(r) ** 3))

    def leakage(self) -> mp.mpf:
        drop = abs(self.case.outer_pressure - self.case.inner_pressure)
        return mp.pi * drop * 1e-18 / (6 * self.case.viscosity * self.resistance())

    def force(self) -> mp.mpf:
        """The integral of the pressure, by parts."""
        rise = self.case.outer_pressure - self.case.inner_pressure
        loaded = self.resistance(lambda r: self.outer**2 - r**2) / self.resistance()
        return mp.pi * (self.case.inner_pressure * (self.outer**2 - self.inner**2) + rise * loaded)

    def torque(self) -> mp.mpf:
        return (
            2e6 * mp.pi * self.case.viscosity * self.case.speed * self.integral(lambda r: r**3 / self.film(r))
        )

    def damping(self) -> mp.mpf:
        """The power that squeezing dissipates. The flow is nil at the radius whose square is `still`."""
        still = self.resistance(lambda r: r**2) / self.resistance()
        return 6e18 * mp.pi * self.case.viscosity * self.resistance(lambda r: (r**2 - still) ** 2)

    def mean_film_thickness(self) -> mp.mpf:
        return 1e-6 * self.integral(lambda r: r * self.film(r)) / self.integral(lambda r: r)


def running_shape(case: Design) -> Sequence[mp.mpf]:
    if not case.balance_ratio:
        return mp.mpf(case.clearance * 1e6), mp.mpf(case.coning * 1e6)
    low, high = sorted((case.inner_pressure, case.outer_pressure))
    area = mp.pi * (case.outer_radius**2 - case.inner_radius**2)

    def residuals(clearance: mp.mpf, coning: mp.mpf) -> Sequence[mp.mpf]:
        cone = Cone(case, clearance, coning)
        spring = case.spring_force + case.spring_stiffness * cone.mean_film_thickness()
        closing = area * (low + case.balance_ratio * (high - low)) + spring
        return cone.force() - closing, coning - 1e6 * (
            case.coning + case.thermal_coning * case.speed * cone.torque()
        )

    return mp.findroot(residuals, (1.4, case.coning * 1e6 or 300))


def solve(case: Design) -> dict[str, mp.mpf]:
    clearance, coning = running_shape(case)
    cone = Cone(case, clearance, coning)
    running = Design({**case.printed, "clearance": float(clearance), "coning": float(coning)})
    found = {
        "leakage": cone.leakage(),
        "friction_torque": cone.torque(),
        "power_loss": cone.torque() * case.speed,
        "opening_force": cone.force(),
        "min_film_thickness": 1e-6 * min(cone.film(cone.inner), cone.film(cone.outer)),
        "mean_film_thickness": cone.mean_film_thickness(),
        **coefficients(films(running, radii=64, angles=5)),
        "axial_stiffness": -1e6 * mp.diff(lambda film: Cone(case, film, coning).force(), clearance),
        "axial_damping": cone.damping(),
    }
    if not coning:
        del found["axial_stiffness"]  # nil
    return {**found, "running_coning": coning * 1e-6} if case.thermal_coning else found


if __name__ == "__main__":
    designs = [Design({**case.printed, "method": "reynolds"}) for case in CASES]
    designs += [Design({**case.printed, "method": "series"}) for case in CASES if case.case in SERIES]
    write("face-seal-smooth", [(case, solve(case)) for case in designs], digits=8)
