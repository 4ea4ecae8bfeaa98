"""Write the table of the dataset squeeze-film-nonlinear: python oracles/squeeze_film/nonlinear.py

It shares no code with tribo. The limits are closed forms; between them, the axial film is solved by
Chebyshev collocation and marched in time until it repeats.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from linear import DAMPING, MODES, STIFFNESS, Design, number, write
from scipy.integrate import dblquad, quad, solve_ivp

COLUMNS = [
    *("case", "mode", "inner_radius [mm]", "frequency [rad/s]", "amplitude_ratio", "excitation", "time [s]"),
    *("mass [kg]", "support_stiffness [N/m]", "support_damping [N*s/m]", "initial_velocity [m/s]"),
    *("stiffness", "damping", "mean_force [N]", "step_stiffness [N/m]", "displacement [m]"),
]
RING = Design(0, 32)
TIME, SPRING, LOAD = float(RING.time), float(RING.stiffness), 1e5 * 0.04**2


def row(case: str, design: Design, **values: Any) -> list[Any]:
    for name, units in (("stiffness", STIFFNESS), ("damping", DAMPING)):
        if name in values:
            values[name] = number(values[name], units[design.n], 7)
    values |= {"case": case, "mode": MODES[design.n], "inner_radius": design.inner}
    cells = [values.get(column.split(" [")[0], "") for column in COLUMNS]
    return [cell if isinstance(cell, str) else number(cell, digits=7) for cell in cells]


def small(design: Design, frequency: float, excitation: str = "forced") -> list[Any]:
    stiffness, damping = design.response(frequency)
    given = {"frequency": frequency, "amplitude_ratio": 1e-4, "excitation": excitation}
    return row(f"small, {excitation}", design, **given, stiffness=stiffness, damping=damping)


def slow(design: Design, frequency: float, amplitude: float) -> list[Any]:
    """An incompressible film resists as 1 / h^3. In tilt this holds at each angle if the ring is narrow."""
    factor = (1 - amplitude**2) ** -1.5
    if design.n:
        factor = (
            quad(lambda a: np.cos(a) ** 2 * (1 - (amplitude * np.cos(a)) ** 2) ** -1.5, 0, np.pi)[0]
            * 2
            / np.pi
        )
    damping = design.response(frequency)[1] * factor
    return row("slow", design, frequency=frequency, amplitude_ratio=amplitude, damping=damping)


def fast(design: Design, frequency: float, amplitude: float) -> list[Any]:
    """A trapped film keeps p h constant in time. (p h)^2 is harmonic, and the mean of h^3 at the edges."""
    n, ratio = design.n, float(design.ratio)

    def moment(r: float, angle: float) -> float:
        lever = (r * np.cos(angle)) ** n
        mean = 1 + ((1 - ratio**2) * np.log(r) / -np.log(ratio) if ratio else 0)
        square = 1 + (0.75 * (mean + r**2 * np.cos(2 * angle)) if n else 1.5) * amplitude**2
        root = np.sqrt(1 - (amplitude * lever) ** 2)
        return float(np.sqrt(square) * 2 / (root * (1 + root)) * lever**2 * r)

    values = {"stiffness": dblquad(moment, 0, 2 * np.pi, ratio, 1)[0] * design.stiffness}
    if n == 0:
        lift = np.sqrt((1 + 1.5 * amplitude**2) / (1 - amplitude**2)) - 1
        values["mean_force"] = lift * np.pi * (1 - ratio**2) * LOAD
    return row("fast", design, frequency=frequency, amplitude_ratio=amplitude, **values)


class Collocation:
    """The paper's ring in axial motion: d(p h)/dt = h^3 (r p p_r)_r / r at Chebyshev points."""

    def __init__(self, degree: int = 48) -> None:
        chebyshev = np.polynomial.chebyshev
        x = np.cos(np.pi * np.arange(degree + 1) / degree)
        coefficients = np.linalg.inv(chebyshev.chebvander(x, degree))
        slope = chebyshev.chebval(x, chebyshev.chebder(coefficients)).T * 10
        r = 0.9 + 0.1 * x
        self.laplacian = (slope @ slope + slope / r[:, None])[1:-1, 1:-1]
        self.weights = (0.2 * np.pi * r * chebyshev.chebval(1, chebyshev.chebint(coefficients, lbnd=-1)))[
            1:-1
        ]
        self.rest = np.ones(degree - 1)

    def rate(self, gas: Any, gap: float) -> Any:
        return gap**3 * self.laplacian @ ((gas / gap) ** 2 - 1) / 2

    def force(self, gas: Any, gap: Any) -> Any:
        return self.weights @ (gas / gap - 1)


def march(rate: Any, state: Any, times: Any) -> Any:
    return solve_ivp(rate, (0, times[-1]), state, "LSODA", times, rtol=1e-10, atol=1e-12).y


def forced(frequency: float, amplitude: float) -> list[Any]:
    film, sigma = Collocation(), frequency * TIME
    cycles = 2 + int(20 * sigma / (2 * np.pi * 246))
    phases = 2 * np.pi * (cycles + np.arange(128) / 128)
    gas = march(lambda t, gas: film.rate(gas, 1 + amplitude * np.cos(sigma * t)), film.rest, phases / sigma)
    force = film.force(gas, 1 + amplitude * np.cos(phases))
    value = -2 * np.mean(force * np.exp(-1j * phases)) / amplitude * SPRING
    results = {"stiffness": value.real, "damping": value.imag / frequency, "mean_force": force.mean() * LOAD}
    return row("forced", RING, frequency=frequency, amplitude_ratio=amplitude, **results)


def step(time: float, amplitude: float) -> list[Any]:
    film = Collocation()
    gas = march(lambda _, gas: film.rate(gas, 1 + amplitude), film.rest, [time / TIME])[:, 0]
    stiffness = -film.force(gas, 1 + amplitude) / amplitude * SPRING
    return row("step jump", RING, time=time, amplitude_ratio=amplitude, step_stiffness=stiffness)


def struck(time: float, velocity: float) -> list[Any]:
    film = Collocation()

    def rate(_: float, state: Any) -> Any:
        place, speed, gas = state[0], state[1], state[2:]
        push = film.force(gas, 1 + place) * LOAD / 2e-6 - 5e7 * place - 300 * speed  # on 1 kg
        return [speed, push, *(film.rate(gas, 1 + place) / TIME)]

    place = march(rate, [0, velocity / 2e-6, *film.rest], [time])[0, 0] * 2e-6
    support = {"mass": 1, "support_stiffness": 5e7, "support_damping": 300}
    return row("struck", RING, time=time, **support, initial_velocity=velocity, displacement=place)


if __name__ == "__main__":
    rows = [COLUMNS]
    for n in (0, 1):
        rows += [
            small(Design(n, inner), frequency) for inner, frequency in ((0, 10), (32, 300), (39.96, 1e8))
        ]
        rows += [small(Design(n, 32), 300, "step")]
    rows += [slow(Design(0, 0), 1e-3, 0.8), slow(RING, 0.1, 0.3), slow(Design(1, 39.96), 1e4, 0.6)]
    rows += [fast(RING, 1e9, 0.8), fast(Design(1, 0), 1e8, 0.5), fast(Design(1, 32), 1e9, 0.5)]
    rows += [forced(100, 0.5), forced(300, 0.3), forced(3000, 0.5), step(1e-3, 0.05), step(1e-4, 0.5)]
    rows += [struck(1.2e-3, 0.002), struck(1.2e-3, -0.01)]
    write("squeeze-film-nonlinear", rows)
