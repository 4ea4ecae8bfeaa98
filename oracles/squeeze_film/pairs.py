"""Write the table of squeeze-film-pairs: python oracles/squeeze_film/pairs.py

Designs that use many options at once. It shares no code with tribo, and takes a few minutes.
"""

from __future__ import annotations

from typing import Any

import mpmath as mp
import numpy as np
from linear import DAMPING, DISPLACEMENT, GEOMETRY, STIFFNESS, Design, number
from nonlinear import march
from numpy.polynomial import legendre
from rarefied import Film, cells, kinetic, linear, rounded, table, tuned
from theory import inverse

SERIES = (0.5, 15.0), (0.15, 160.0), (0.06, 2500.0)  # amplitudes and rates of a made-up film
AIR_PATH, ATMOSPHERE = 0.066, 101.325  # in um, and kPa


class SeriesFilm(Film):
    def modulus(self, s: Any) -> Any:
        return sum(amplitude * s / (s + rate) for amplitude, rate in SERIES)


def in_air(design: Design, density: float = 0.0, kind: type[Film] = Film) -> Film:
    return kind(design, AIR_PATH * ATMOSPHERE / design.pressure / design.clearance, density)


def stated_path(film: Film) -> dict[str, Any]:
    return {"mean_free_path": AIR_PATH, "reference_pressure": ATMOSPHERE} if film.knudsen else {}


def bandwidth(film: Film, mass: float, spring: float) -> float:
    """Climb in steps of 10 % to where the motion has first fallen by 3 dB, and then bisect."""

    def fallen(frequency: float) -> bool:
        return abs(spring - mass * frequency**2 + film(1j * mp.mpf(frequency))) > np.sqrt(2) * spring

    low = 1e-2 * min(np.sqrt(spring / mass), spring / float(film(mp.mpc(0, 1e-3)).imag / 1e-3))
    with mp.workdps(25):
        while not fallen(high := 1.1 * low):
            low = high
        for _ in range(25):
            middle = (low + high) / 2
            low, high = (low, middle) if fallen(middle) else (middle, high)
    return low


def struck(case: str, film: Film, frequency: float, **given: Any) -> dict[str, Any]:
    """A linear film, with a mass that rings near `frequency` and is both displaced and struck."""
    design, n, time = film.design, film.design.n, rounded(0.7 / frequency)
    mass, spring, _ = support = tuned(film, frequency)
    start = rounded(2e-8 * design.clearance / (design.outer / 1e3) ** n)
    speed = rounded(2 * start * frequency)
    place = inverse(lambda s: mass * (s * start + speed) / (mass * s * s + spring + film(s)), time)
    row = linear(case, film, frequency, support, time=time, density=film.density or "", **given)
    return row | stated_path(film) | {
        "initial_displacement": number(start, DISPLACEMENT[n]),
        "initial_velocity": number(speed, DISPLACEMENT[n] + "/s"),
        "displacement": number(place, DISPLACEMENT[n], 7),
        "step_stiffness": number(inverse(lambda s: film(s) / s, time), STIFFNESS[n], 7),
        "bandwidth": bandwidth(film, mass, spring),
    }  # fmt: skip


def overdamped(case: str, film: Film, frequency: float, mass: float, spring: float) -> dict[str, Any]:
    n = film.design.n
    support = {("mass", "inertia")[n]: mass, "support_stiffness": number(spring, STIFFNESS[n])}
    row = linear(case, film, frequency, **support, bandwidth=bandwidth(film, mass, spring))
    return row | stated_path(film)


class Spectral:
    """The full equation in weak form: one polynomial in r, on Gauss nodes, and cosines round the film.

    The unknown is the gas g = p h. A ring has Lobatto's nodes, and a disc Radau's, which omit its centre.
    Time is in seconds, and a displacement is over that which closes the film.
    """

    def __init__(self, film: Film, degree: int, waves: int) -> None:
        self.design = design = film.design
        ratio, basis = float(design.ratio), legendre.Legendre.basis
        x = (basis(degree + 1) - basis(degree - 1 if ratio else degree)).roots()
        series = np.linalg.inv(legendre.legvander(x, degree))
        r = ratio + (1 - ratio) * (x + 1) / 2
        self.radial = legendre.legvander(x, degree - 1) @ legendre.legder(series) * 2 / (1 - ratio)
        orders = np.arange(waves if design.n else 1)
        angles = np.pi * (orders + 0.5) / len(orders)
        phases = np.outer(angles, orders)
        self.around = -orders * np.sin(phases) @ np.linalg.inv(np.cos(phases))
        self.r = r[:, None]
        self.area = (series[0] * (1 - ratio) * r)[:, None] * 2 * np.pi / len(orders)
        self.shape = (self.r * np.cos(angles)) ** design.n
        self.inner = slice(1 if ratio else 0, -1)
        self.rest = np.ones(self.shape[self.inner].size)
        gas = np.linspace(np.log(0.1), np.log(3), 40)
        flows = [kinetic.flow(film.knudsen / g) if film.knudsen else 1.0 for g in np.exp(gas)]
        self.flow = np.polynomial.Chebyshev.fit(gas, flows, 10)
        self.time, self.stiffness = float(design.time), float(design.stiffness)

    def fields(self, gas: Any, place: float) -> tuple[Any, Any]:
        gap = 1 + place * self.shape
        pressure = np.ones_like(gap)
        pressure[self.inner] = gas.reshape(-1, gap.shape[1]) / gap[self.inner]
        return gap, pressure

    def rate(self, gas: Any, place: float) -> Any:
        gap, pressure = self.fields(gas, place)
        weight = self.area * pressure * gap**3 * self.flow(np.log(np.abs(pressure * gap)))
        outflow = self.radial.T @ (weight * (self.radial @ pressure))
        outflow += (weight / self.r**2 * (pressure @ self.around.T)) @ self.around
        return -(outflow / self.area)[self.inner].ravel() / self.time

    def force(self, gas: Any, place: float) -> float:
        """Over the displacement that closes the film, so that it is a stiffness in SI."""
        return float((self.area * self.shape * (self.fields(gas, place)[1] - 1)).sum()) * self.stiffness

    def forced(self, frequency: float, amplitude: float) -> tuple[complex, float]:
        """The first harmonic of the restoring force, and the mean force, once a cycle repeats."""
        gas, phases = self.rest, 2 * np.pi * np.arange(1, 65) / 64
        while True:
            cycle = march(
                lambda t, g: self.rate(g, amplitude * np.cos(frequency * t)), gas, phases / frequency
            )
            if np.abs(cycle[:, -1] - gas).max() < 1e-7:
                break
            gas = cycle[:, -1]
        forces = np.array(list(map(self.force, cycle.T, amplitude * np.cos(phases))))
        return -2 * np.mean(forces * np.exp(-1j * phases)) / amplitude, forces.mean()

    def step(self, time: float, amplitude: float) -> float:
        gas = march(lambda _, gas: self.rate(gas, amplitude), self.rest, [time])[:, 0]
        return -self.force(gas, amplitude) / amplitude

    def transform(self, frequency: float, amplitude: float) -> complex:
        """jω times the Fourier integral of the step response, which is marched beside the film."""

        def rate(time: float, state: Any) -> Any:
            step = -self.force(state[2:], amplitude) / (amplitude * self.stiffness) * frequency
            wave = np.sin(frequency * time), np.cos(frequency * time)
            return [step * wave[0], step * wave[1], *self.rate(state[2:], amplitude)]

        end = march(rate, [0, 0, *self.rest], [4 * self.time * (1 - float(self.design.ratio)) ** 2])
        return complex(*end[:2, 0]) * self.stiffness

    def released(self, time: float, mass: float, spring: float, speed: float) -> float:
        pace = np.sqrt(spring / mass)

        def rate(_: float, state: Any) -> Any:
            push = self.force(state[2:], state[0]) - spring * state[0]
            return [pace * state[1], push / (mass * pace), *self.rate(state[2:], state[0])]

        return march(rate, [0, speed / pace, *self.rest], [time])[0, 0]


def large(
    case: str, film: Film, frequency: float, amplitude: float, *asks: str, **given: Any
) -> dict[str, Any]:
    """A nonlinear film, at two degrees that must agree. `asks` may hold "step" and "struck"."""
    design, n = film.design, film.design.n
    unit, time = design.clearance * 1e-6 / (design.outer / 1e3) ** n, rounded(1 / frequency)
    mass, spring, _ = tuned(film, frequency)
    speed = rounded(-amplitude * frequency * unit)

    def results(spectral: Spectral) -> dict[str, float]:
        found = {}
        if given.get("excitation") == "step":
            value = spectral.transform(frequency, amplitude)
        else:
            value, lift = spectral.forced(frequency, amplitude)
            found = {} if n else {"mean_force": lift * unit}
        if "step" in asks:
            found["step_stiffness"] = spectral.step(time, amplitude)
        if "struck" in asks:
            found["displacement"] = spectral.released(time, mass, spring, speed / unit) * unit
        return found | {"stiffness": value.real, "damping": value.imag / frequency}

    coarse, fine = results(Spectral(film, 12, 6)), results(Spectral(film, 16, 8))
    assert all(abs(coarse[name] / fine[name] - 1) < 3e-4 for name in fine), (case, coarse, fine)
    units = {
        "stiffness": STIFFNESS,
        "step_stiffness": STIFFNESS,
        "damping": DAMPING,
        "displacement": DISPLACEMENT,
    }
    row = {name: number(value, units[name][n] if name in units else "", 5) for name, value in fine.items()}
    row |= {"method": "nonlinear", "amplitude_ratio": amplitude, "time": time if asks else "", **given}
    if "struck" in asks:
        row |= {("mass", "inertia")[n]: mass, "support_stiffness": number(spring, STIFFNESS[n])}
        row["initial_velocity"] = number(speed, DISPLACEMENT[n] + "/s")
    print(case, flush=True)
    return cells(case, film, frequency, **row) | stated_path(film)


def rows() -> list[dict[str, Any]]:
    mirror, plate = Design(1, 0, 0.5, 6, pressure=50), Design(0, 0, 0.3, 2, pressure=30)
    series = {
        "method": "prony",
        "prony_amplitudes": "; ".join(str(amplitude) for amplitude, _ in SERIES),
        "prony_rates": "; ".join(str(rate) for _, rate in SERIES),
    }
    methods = {"method": "modal", "modal_terms": 60}, {"method": "grid", "radial_nodes": 121}
    fit = {"fit_terms": 6, "fit_window": "0.3; 3000"}
    stepped = {"excitation": "step", "radial_nodes": 81}
    return [
        struck("thick plate", in_air(Design(0, 0, 1, 10), 1.19), 3e5),
        *(struck("heavy gas", in_air(mirror, 0.594), 6e5, **given) for given in ({}, *methods)),
        struck("heavy gas", in_air(mirror, 0.594, SeriesFilm), 6e5, **series),
        *(struck("fitted", in_air(mirror), 3e5, **given, **fit) for given in ({}, *methods)),
        struck("fitted", in_air(mirror, kind=SeriesFilm), 3e5, **series, **fit | {"fit_terms": 3}),
        overdamped("accelerometer", in_air(Design(0, 0, 0.5, 3)), 5e4, 3.7e-8, 92.0),
        overdamped("mirror near vacuum", in_air(Design(1, 0, 0.1, 1, pressure=1)), 600.0, 8e-18, 1e-12),
        overdamped("isolator", Film(Design(0, 60, 100, 25, pressure=400), 0), 60.0, 20.0, 2e6),
        large("plate", in_air(plate), 1e5, 0.6, "step", "struck"),
        large("plate near vacuum", in_air(Design(0, 0, 0.1, 1.5, pressure=2)), 1e5, 0.4),
        large("mirror", in_air(mirror), 2e5, 0.6),
        large("damper", Film(Design(0, 50, 100, 20, pressure=200), 0), 600.0, 0.7, "struck"),
        large("damper", Film(Design(1, 10, 20, 10), 0), 3000.0, 0.5),
        large("stepped plate", in_air(plate), 1e5, 0.4, "step", "struck", **stepped),
        large("stepped plate, fitted", in_air(plate), 1e5, 0.2, **stepped, **fit),
        large("mirror, even nodes", in_air(mirror), 1e5, 0.5, radial_nodes=61),
    ]


COLUMNS = [
    *(
        "case",
        "mode",
        "method",
        *GEOMETRY,
        "mean_free_path [um]",
        "reference_pressure [kPa]",
        "density [kg/m^3]",
    ),
    *("frequency [rad/s]", "time [s]", "mass [kg]", "inertia [kg*m^2]", "support_stiffness"),
    *(
        "initial_displacement",
        "initial_velocity",
        "amplitude_ratio",
        "excitation",
        "modal_terms",
        "radial_nodes",
    ),
    *("prony_amplitudes", "prony_rates", "fit_terms", "fit_window", "stiffness", "damping", "mean_force [N]"),
    *("step_stiffness", "natural_frequency [rad/s]", "decay_rate [1/s]", "bandwidth [rad/s]", "displacement"),
]

if __name__ == "__main__":
    table("squeeze-film-pairs", rows(), COLUMNS)
