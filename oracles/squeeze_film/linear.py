"""Write the tables of the linear squeeze film's independent datasets. It takes a few minutes.

python oracles/squeeze_film/linear.py
"""

from __future__ import annotations

import csv
import io
import sys
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import mpmath as mp
import numpy as np
from scipy.optimize import least_squares
from theory import inverse, mode, modulus, oscillation

sys.path.append(str(Path(__file__).parents[1]))
from writing import write_lines

MODES = ("axial", "tilt")
GEOMETRY = [
    "inner_radius [mm]",
    "outer_radius [mm]",
    "clearance [um]",
    "viscosity [Pa*s]",
    "ambient_pressure [kPa]",
]
STIFFNESS, DAMPING, DISPLACEMENT = ("N/m", "N*m/rad"), ("N*s/m", "N*m*s/rad"), ("m", "rad")
BY_MODE = STIFFNESS, DAMPING, DISPLACEMENT, ("m/s", "rad/s")


@dataclass(frozen=True)
class Design:
    """Sizes in the units of GEOMETRY."""

    n: int
    inner: float
    outer: float = 40
    clearance: float = 2
    viscosity: float = 1.8e-5
    pressure: float = 100

    @property
    def cells(self) -> list[float]:
        return [self.inner, self.outer, self.clearance, self.viscosity, self.pressure]

    @property
    def ratio(self) -> Any:
        return mp.mpf(str(self.inner)) / self.outer

    @property
    def time(self) -> Any:
        return (
            12
            * mp.mpf(self.viscosity)
            * (mp.mpf(self.outer) * 1000 / self.clearance) ** 2
            / (self.pressure * 1000)
        )

    @property
    def stiffness(self) -> Any:
        return self.pressure * 1e9 * (mp.mpf(self.outer) / 1000) ** (2 + 2 * self.n) / self.clearance

    def response(self, frequency: Any) -> tuple[Any, Any]:
        """Stiffness and damping at an angular frequency."""
        value = modulus(self.n, self.ratio, 1j * frequency * self.time) * self.stiffness
        return value.real, value.imag / frequency


def number(value: Any, unit: str = "", digits: int = 12) -> str:
    return f"{float(value):.{digits}g} {unit}".strip()


def write(dataset: str, rows: list[list[Any]]) -> None:
    """A column whose unit depends on the mode becomes two, the second named tilt_NAME."""
    columns = []
    for name, *cells in zip(*rows, strict=True):
        pair = next((units for units in BY_MODE if str(cells[0]).endswith(f" {units[0]}")), None)
        if pair is None:
            columns.append([name, *cells])
        for prefix, unit in zip(("", "tilt_"), pair or (), strict=False):
            kept = [cell.removesuffix(f" {unit}") if cell.endswith(f" {unit}") else "" for cell in cells]
            columns.append([f"{prefix}{name} [{unit}]", *kept])
    folder = Path(__file__).parents[2] / "reference" / dataset
    folder.mkdir(exist_ok=True)
    csv.writer(text := io.StringIO()).writerows(zip(*columns, strict=True))
    write_lines(folder / "table.csv", text.getvalue().splitlines())


def responses() -> None:
    sizes = [
        (0, 10, 5, 1.8e-5, 100),
        (5, 25, 10, 2e-5, 100),
        (10, 20, 4, 2.2e-5, 250),
        (32, 40, 2),
        (57, 60, 3, 1.8e-5, 50),
    ]
    for n, name in enumerate(MODES):
        results = [f"stiffness [{STIFFNESS[n]}]", f"damping [{DAMPING[n]}]"]
        rows = [[*GEOMETRY, "frequency [Hz]", *results]]
        for size, hertz in product(sizes, (5, 50, 500, 5000)):
            design = Design(n, *size)
            rows.append([*design.cells, hertz, *map(number, design.response(2 * mp.pi * hertz))])
        write(f"squeeze-film-{name}", rows)


def extremes() -> None:
    rows = [["mode", "inner_radius [mm]", "frequency [rad/s]", "squeeze_number", "stiffness", "damping"]]
    for n, inner, squeeze_number in product((0, 1), (0, 0.006, 48, 59.94), (1e-6, 1e-2, 1e2, 1e6, 1e10)):
        design = Design(n, inner, 60, 2, 2e-5, 216)  # the film time is one second
        stiffness, damping = design.response(mp.mpf(squeeze_number))
        cells = (
            number(squeeze_number * design.time),
            number(stiffness, STIFFNESS[n]),
            number(damping, DAMPING[n]),
        )
        rows.append([MODES[n], inner, f"{squeeze_number:g}", *cells])
    write("squeeze-film-extremes", rows)


def motion(
    design: Design, mass: float, stiffness: float, damping: float, start: float, speed: float, time: float
) -> list[str]:
    """The cells under MOTION, for inputs in SI."""
    n, ratio, scale, unit = design.n, design.ratio, design.stiffness, design.time
    m, d, k = mass / (scale * unit**2), damping / (scale * unit), stiffness / scale

    def characteristic(s: Any) -> Any:
        return m * s**2 + d * s + k + modulus(n, ratio, s)

    terms = [mode(n, ratio, index) for index in range(1, 8)]
    slow, creep = mp.mpf(0), terms[0][1] * mp.mpf("1e-9")
    while creep < terms[0][1] and characteristic(-creep).real > 0:  # climb to the first change of sign
        slow, creep = creep, min(creep * 1.25, terms[0][1])
    for _ in range(45):
        middle = (slow + creep) / 2
        slow, creep = (middle, creep) if characteristic(-middle).real > 0 else (slow, middle)
    if guess := oscillation(terms, m, d, k):
        root = mp.findroot(characteristic, (guess, guess * 1.001))
        roots = [number(root.imag / unit), number(-root.real / unit), number(-root.real / abs(root))]
    else:
        roots = ["0", number(creep / unit), ""]
    step = inverse(lambda s: modulus(n, ratio, s) / s, time / unit) * scale
    place = inverse(lambda s: (m * (s * start + speed * unit) + d * start) / characteristic(s), time / unit)
    given = ["", number(mass)] if n else [number(mass), ""]
    given += [number(stiffness, STIFFNESS[n]), number(damping, DAMPING[n])]
    given += [number(start, DISPLACEMENT[n]), number(speed, DISPLACEMENT[n] + "/s"), number(time)]
    # A step response that has died away is only the inversion's noise.
    step = number(step, STIFFNESS[n], 10) if terms[0][1] * time / unit < 20 else ""
    rates = [number(creep / unit), number(terms[0][1] / unit)]
    return [*given, *roots, *rates, step, number(place, DISPLACEMENT[n], 10)]


MOTION = [
    *("mass [kg]", "inertia [kg*m^2]", "support_stiffness", "support_damping", "initial_displacement"),
    *("initial_velocity", "time [s]", "natural_frequency [rad/s]", "decay_rate [1/s]", "damping_ratio"),
    *("creep_rate [1/s]", "relaxation_rate [1/s]", "step_stiffness", "displacement"),
]


def motions() -> None:
    designs = {
        "disc on a gas spring": (Design(0, 0, 10, 5), 0.01, 1e5, 0, 2e-7, 0, 2e-4),
        "heavy support damping": (Design(0, 32), 1, 5e7, 2e4, 0, 0.002, 2e-4),
        "overdamped by the support": (Design(0, 32), 1, 5e7, 5e4, 1e-7, 0, 1e-3),
        "damped by the film": (Design(0, 10, 20, 40), 0.5, 1e3, 0, 1e-6, 1e-3, 1e-4),
        "overdamped by the film": (Design(0, 10, 20, 40), 0.5, 100, 0, 1e-6, 1e-3, 0.02),
        "narrow ring": (Design(0, 39.96), 1, 1e4, 0, 0, 1e-5, 2e-8),
        "light and stiff": (Design(0, 20), 1e-3, 1e9, 1, 0, 0.01, 2e-6),
        "tilting disc": (Design(1, 0, 10, 20), 1e-5, 10, 1e-4, 1e-5, 0.01, 1e-4),
        "tilting ring, overdamped": (Design(1, 32), 8e-4, 4e4, 40, 2e-6, 0, 1e-3),
        "tilting narrow ring": (Design(1, 39.96), 8e-4, 4e4, 0.24, 0, 0.01, 1e-7),
    }
    rows = [["design", "mode", *GEOMETRY, *MOTION]]
    rows += [[name, MODES[case[0].n], *case[0].cells, *motion(*case)] for name, case in designs.items()]
    write("squeeze-film-motion", rows)
    axial = motion(Design(0, 32), 1, 5e7, 300, 0, 0.002, 1e-3)
    tilt = motion(Design(1, 32), 8e-4, 4e4, 0.24, 0, 0.05, 1e-3)
    write("miller-green-table-1", [["mode", *MOTION], ["axial", *axial], ["tilt", *tilt]])


def fits() -> None:
    """Two terms, by scipy's general least squares on amplitudes and rates together."""
    results = ["first_amplitude", "first_rate", "second_amplitude", "second_rate", "fit_misfit"]
    rows = [["mode", "inner_radius [mm]", "method", "modal_terms", "fit_window", *results]]
    cases = [(0, 0, 1e-2, 1e4), (32, 0, 1, 1e6), (32, 15, 1, 1e6), (39.96, 0, 1e5, 1e11)]
    for n, (inner, count, low, high) in product((0, 1), cases):
        ratio, s = Design(n, inner).ratio, 1j * np.geomspace(low, high, 200)
        terms = np.array([mode(n, ratio, index + 1) for index in range(count or 1)], float)
        if count:
            data = sum(amplitude * s / (s + rate) for amplitude, rate in terms)
        else:
            with mp.workdps(25):
                data = np.array([complex(modulus(n, ratio, point)) for point in s])

        def errors(logs: Any, s: Any = s, data: Any = data) -> Any:
            error = sum(q * s / (s + rate) for q, rate in np.exp(logs).reshape(2, 2)) - data
            return np.concatenate([error.real, error.imag]) / np.linalg.norm(data)

        start = np.log([*terms[0], *(terms[0] * [0.2, 20])])
        fit = least_squares(errors, start, xtol=1e-14, ftol=1e-14, gtol=1e-14)
        found = [number(value, digits=6) for value in (*np.exp(fit.x), np.linalg.norm(fit.fun))]
        rows.append(
            [MODES[n], inner, "modal" if count else "exact", count or "", f"{low:g}; {high:g}", *found]
        )
        if count and n == 0:
            paper = Design(0, 32)
            scale, unit = paper.stiffness, paper.time
            series = np.exp(fit.x).reshape(2, 2).tolist()
            root = oscillation(series, 1 / (scale * unit**2), 300 / (scale * unit), 5e7 / scale)
            print(f"Table 2, axial analytic step: {found}; Table 3: {float(root.imag / unit):.1f} rad/s")
    write("squeeze-film-fits", rows)


if __name__ == "__main__":
    for table in (responses, extremes, motions, fits):
        table()
