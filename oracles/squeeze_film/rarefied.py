"""Write the tables of squeeze-film-slip and squeeze-film-inertia: python oracles/squeeze_film/rarefied.py

It shares no code with tribo. Slip comes from the kinetic equation's own solution, not from the solver's fit.
"""

from __future__ import annotations

import sys
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import mpmath as mp
import numpy as np
from linear import DAMPING, DISPLACEMENT, GEOMETRY, MODES, STIFFNESS, Design, number, write
from nonlinear import LOAD, RING, SPRING, TIME, Collocation, march
from theory import inverse, modulus

sys.path.append(str(Path(__file__).parents[1] / "film"))
import kinetic

INPUTS = [
    "case",
    "mode",
    *GEOMETRY,
    "mean_free_path [um]",
    "frequency [rad/s]",
    "mass [kg]",
    "inertia [kg*m^2]",
]
RESULTS = ["stiffness", "damping", "natural_frequency [rad/s]", "decay_rate [1/s]", "damping_ratio"]


def rounded(value: Any) -> float:
    return float(f"{float(value):.3g}")


class Film:
    """The film's impedance in SI. The gas obeys rho s u = mu u'' - p', with u = -b u' at each wall."""

    def __init__(self, design: Design, knudsen: float, density: float = 0.0) -> None:
        self.design, self.knudsen, self.density = design, knudsen, density
        self.flow = kinetic.flow(knudsen) if knudsen else 1.0

    def __call__(self, s: Any) -> Any:
        design, flow = self.design, self.flow
        if self.density:
            q, b = mp.sqrt(self.density * s / design.viscosity) * design.clearance * 1e-6, (flow - 1) / 6
            flow = 12 / q**2 * (1 - 2 / q * mp.sinh(q / 2) / (mp.cosh(q / 2) + b * q * mp.sinh(q / 2)))
        return self.modulus(s * design.time / flow) * design.stiffness

    def modulus(self, s: Any) -> Any:
        return modulus(self.design.n, self.design.ratio, s)


def cells(case: str, film: Film, frequency: float, **values: Any) -> dict[str, Any]:
    design = film.design
    values |= {"case": case, "mode": MODES[design.n], "frequency": frequency}
    values |= dict(zip((name.split(" [")[0] for name in GEOMETRY), design.cells, strict=True))
    return values | ({"mean_free_path": film.knudsen * design.clearance} if film.knudsen else {})


def linear(
    case: str, film: Film, frequency: float, support: tuple[float, ...] = (), **more: Any
) -> dict[str, Any]:
    """`support` is the mass, its spring, and a guess at its frequency."""
    n, value = film.design.n, film(1j * mp.mpf(frequency))
    row = cells(case, film, frequency, **more, stiffness=number(value.real, STIFFNESS[n], 7))
    row["damping"] = number(value.imag / frequency, DAMPING[n], 7)
    if support:
        mass, spring, guess = support
        root = mp.findroot(
            lambda s: mass * s * s + spring + film(s),
            (1j * guess, (1j - 0.05) * guess),
            tol=1e-24,
            verify=False,
        )
        assert abs(mass * root**2 + spring + film(root)) < 1e-12 * spring
        row |= {("mass", "inertia")[n]: mass, "support_stiffness": number(spring, STIFFNESS[n])}
        row |= {
            "natural_frequency": abs(root.imag),
            "decay_rate": -root.real,
            "damping_ratio": -root.real / abs(root),
        }
    return row


def tuned(film: Film, frequency: float) -> tuple[float, float, float]:
    """A mass and a spring, twice as stiff as the film, that ring near this frequency."""
    value = film(1j * mp.mpf(frequency))
    spring = rounded(2 * abs(value))
    return rounded((spring + value.real) / frequency**2), spring, frequency


def forced(knudsen: float, frequency: float, amplitude: float) -> dict[str, Any]:
    """The paper's ring, moving far. With g = p h, the flux is h times the slope of ∫ g Q(Kn / g) dg."""
    film, sigma, gas = Collocation(), frequency * TIME, np.linspace(0.2, 2, 60)
    potential = np.polynomial.Chebyshev.fit(gas, [g * kinetic.flow(knudsen / g) for g in gas], 12).integ()

    def rate(time: float, gas: Any) -> Any:
        gap = 1 + amplitude * np.cos(sigma * time)
        return gap * film.laplacian @ (potential(gas) - potential(gap))

    cycles = 2 + int(20 * sigma / (2 * np.pi * 246 * kinetic.flow(knudsen)))
    phases = 2 * np.pi * (cycles + np.arange(128) / 128)
    force = film.force(march(rate, film.rest, phases / sigma), 1 + amplitude * np.cos(phases))
    value = -2 * np.mean(force * np.exp(-1j * phases)) / amplitude * SPRING
    results = {
        "stiffness": number(value.real, "N/m", 7),
        "damping": number(value.imag / frequency, "N*s/m", 7),
    }
    given = {"method": "nonlinear", "amplitude_ratio": amplitude}
    return cells(
        "large motion", Film(RING, knudsen), frequency, **given, **results, mean_force=force.mean() * LOAD
    )


def slip() -> list[dict[str, Any]]:
    paper, support = Film(RING, 0.033), (1.0, 5e7, 11500.0)
    rows = [linear("the paper's damper", paper, 314.0, support, flow_factor=paper.flow)]
    rows += [linear("the paper's damper", paper, 314.0, support, method="modal")]
    rows += [linear("the paper's damper", paper, 314.0, support, method="grid", radial_nodes=401)]
    rows += [
        linear("small motion", Film(Design(n, 32), 0.5), 1500.0, method="nonlinear", amplitude_ratio=1e-4)
        for n in (0, 1)
    ]
    rows += [forced(0.033, 314.0, 0.5), forced(2.0, 6000.0, 0.3)]
    slow, middle, fast = 2.9, 2500.0, 2e6  # squeeze numbers
    speeds = [(slow, slow), (slow, middle), (middle, slow), (middle, middle), (middle, fast), (fast, fast)]
    spread = [(0.009, *pair) for pair in speeds] + [(0.5, slow, slow), (0.5, middle, middle)]
    for n, inner, (knudsen, driven, free) in [*product((0, 1), (10, 30), spread), (0, 0, (10.0, slow, slow))]:
        film = Film(Design(n, inner), knudsen)
        pace = film.flow / float(film.design.time)
        rows.append(
            linear("spread", film, rounded(driven * pace), tuned(film, free * pace), flow_factor=film.flow)
        )
    return rows


def inertia() -> list[dict[str, Any]]:
    rows = []
    plate, micro = Design(0, 0, 20, 200), Design(0, 0, 0.2, 4)
    for case, design, knudsen, frequency in (
        ("thick film", plate, 0, 300.0),
        ("thick film", plate, 0, 5000.0),
        ("thick film", replace(plate, inner=14), 0, 3000.0),
        ("thick film", replace(plate, n=1, inner=5), 0, 3000.0),
        ("thick film", replace(plate, n=1, inner=14), 0, 500.0),
        ("thin film", Design(0, 28, 40, 20), 0, 2e4),
        ("first acoustic mode", plate, 0, 3.3e4),
        ("slipping", micro, 0.016, 1e6),
        ("slipping", replace(micro, n=1, inner=0.1), 0.5, 2e5),
    ):
        film, n = Film(design, knudsen, 1.2), design.n
        support = () if "acoustic" in case else tuned(film, frequency)
        row = linear(case, film, frequency, support, density=1.2, time=rounded(2 / frequency))
        if "acoustic" in case:
            row["step_stiffness"] = inverse(lambda s, film=film: film(s) / s, row["time"])
        else:
            (mass, spring, _), speed = (
                support,
                rounded(1e-8 * design.clearance * frequency / (design.outer / 1e3) ** n),
            )
            place = (
                inverse(lambda s, f=film, m=mass, k=spring: m / (m * s * s + k + f(s)), row["time"]) * speed
            )
            row |= {
                "initial_velocity": number(speed, ("m/s", "rad/s")[n]),
                "displacement": number(place, DISPLACEMENT[n], 7),
            }
        rows.append(row)
    return rows


def table(name: str, rows: list[dict[str, Any]], columns: list[str]) -> None:
    picked = ([row.get(column.split(" [")[0], "") for column in columns] for row in rows)
    write(
        name, [columns, *([c if isinstance(c, str) else number(c, digits=7) for c in row] for row in picked)]
    )


if __name__ == "__main__":
    given = [*INPUTS, "support_stiffness"]
    methods = ["method", "radial_nodes", "amplitude_ratio"]
    table("squeeze-film-slip", slip(), [*given, *methods, *RESULTS, "mean_force [N]", "flow_factor"])
    motion = ["density [kg/m^3]", "initial_velocity", "time [s]"]
    table(
        "squeeze-film-inertia", inertia(), [*given, *motion, *RESULTS, "displacement", "step_stiffness [N/m]"]
    )
