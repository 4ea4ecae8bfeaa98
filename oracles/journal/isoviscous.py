"""Write reference/journal-independent/table.csv, with nothing from tribo.

Three calculations, each unlike tribo's own. The finite bearing: finite differences on an even grid of 1440 x
40, extrapolated with 720 x 20. The long bearing: the equation's first integral, by Gauss quadrature. The
short bearing: quadrature of its pressure. Coefficients are central differences of the nonlinear force, and
the threshold of whirl comes from the eigenvalues of a rigid rotor.

Units: the clearance, the radius, 1/omega, and 6 mu omega (R/C)^2 for pressure. Angles run from the line of
centres' thick end. It takes about a minute.

    python oracles/journal/isoviscous.py
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.linalg import solveh_banded
from scipy.optimize import brentq

sys.path.append(str(Path(__file__).parents[1]))
from writing import write_lines

RADIUS, CLEARANCE, SPEED, VISCOSITY, HEAT = 0.05, 1e-4, 300.0, 0.02, 860 * 2000.0
PRESSURE = 6 * VISCOSITY * SPEED * (RADIUS / CLEARANCE) ** 2
ARC, SHARE = math.radians(20), 0.8
NODES, WEIGHTS = leggauss(400)


def gauss(start: float, end: float) -> tuple[np.ndarray, np.ndarray]:
    return start + (end - start) * (NODES + 1) / 2, WEIGHTS * (end - start) / 2


def shape(angle: np.ndarray | float, vector: np.ndarray | list[float]) -> Any:
    return vector[0] * np.cos(angle) + vector[1] * np.sin(angle)


def summary(
    angle: np.ndarray,
    weight: np.ndarray,
    position: np.ndarray,
    mean: np.ndarray,
    peak: float,
    inflow: float,
    side: float,
) -> np.ndarray:
    """Force, peak pressure, drag, inflow and side flow, from the axial mean of the pressure."""
    force = np.array([np.cos(angle), np.sin(angle)]) @ (weight * mean)
    drag = -3 * (position[1] * force[0] - position[0] * force[1])  # 3 h dp/dθ, by parts
    return np.array([*force, peak, drag, inflow, side])


def short(ratio: float, position: np.ndarray, velocity: np.ndarray) -> np.ndarray:
    wedge = np.array([position[1], -position[0]]) + 2 * velocity  # dh/dθ + 2 dh/dt = shape(θ, wedge)
    start = math.atan2(wedge[1], wedge[0]) + math.pi / 2
    angle, weight = gauss(start, start + math.pi)
    fine = np.linspace(start, start + math.pi, 200001)
    centre, top = (-shape(t, wedge) * ratio**2 / 2 / (1 + shape(t, position)) ** 3 for t in (angle, fine))
    side = weight @ (2 * centre * (1 + shape(angle, position)) ** 3) / ratio**2
    return summary(angle, weight, position, centre * 2 / 3, top.max(), 1 + position[0], side)


def long(position: np.ndarray, velocity: np.ndarray) -> np.ndarray:
    def flux(angle: np.ndarray | float) -> Any:  # h^3 dp/dθ, but for a constant
        return shape(angle, position) + 2 * shape(angle, [-velocity[1], velocity[0]])

    def pressure(end: float, rupture: float) -> float:
        angle, weight = gauss(0, end)
        return weight @ ((flux(angle) - flux(rupture)) / (1 + shape(angle, position)) ** 3)

    rupture = brentq(lambda angle: pressure(angle, angle), math.pi + 0.02, 1.6 * math.pi, xtol=1e-14)
    angle, weight = gauss(0, rupture)
    mean = np.array([pressure(end, rupture) for end in angle])
    return summary(
        angle, weight, position, mean, pressure(2 * math.pi - rupture, rupture), 1 + flux(rupture), 0
    )


@dataclass
class Finite:
    """One land. `full` is kept from solve to solve."""

    ratio: float
    start: float
    end: float
    supply: float
    level: int
    full: np.ndarray | None = field(default=None, repr=False)

    def __call__(self, position: np.ndarray, velocity: np.ndarray) -> np.ndarray:
        count, rows = 180 * 2**self.level, 5 * 2**self.level
        angle, step = np.linspace(self.start, self.end, count + 1, retstep=True)
        even = np.linspace(0, 1, rows + 1)
        z = self.ratio * (even if self.supply else 0.2 * even + 0.8 * np.sin(even * math.pi / 2))
        dz = np.diff(z)
        width = np.convolve(dz, [0.5, 0.5])
        face, gap = 1 + shape(angle[:-1] + step / 2, position), 1 + shape(angle[1:-1], position)
        around, along = np.outer(face**3 / step, width[:-1]), np.outer(gap**3 * step, 1 / dz)
        edge = self.supply * np.minimum((1 - z / self.ratio) / (1 - SHARE), 1)
        load = -np.outer(np.diff(face) + 2 * step * shape(angle[1:-1], velocity), width[:-1])
        diagonal = around[1:] + around[:-1] + along + np.pad(along[:, :-1], ((0, 0), (1, 0)))
        p = np.zeros((count + 1, rows + 1))
        p[0] = p[-1] = edge
        if self.full is None and self.level:
            coarse = Finite(self.ratio, self.start, self.end, self.supply, self.level - 1)
            coarse(position, velocity)
            self.full = np.pad(coarse.full.repeat(2, 0).repeat(2, 1), ((0, 1), (0, 0)), "edge")
        full = load > 0 if self.full is None else self.full
        fed = load.copy()
        fed[[0, -1]] += around[[0, -1]] * edge[:-1]
        for _ in range(2000):
            band = np.zeros((rows + 1, count - 1, rows))
            band[0] = diagonal
            band[1, :, :-1] = -along[:, :-1] * (full[:, :-1] & full[:, 1:])
            band[rows, :-1] = -around[1:-1] * (full[:-1] & full[1:])
            solved = solveh_banded(band.reshape(rows + 1, -1), (fed * full).ravel(), lower=True)
            p[1:-1, :-1] = solved.reshape(full.shape)
            push = load + around[:-1] * p[:-2, :-1] + around[1:] * p[2:, :-1] + along * p[1:-1, 1:]
            push[:, 1:] += along[:, :-1] * p[1:-1, :-2]
            if ((push > 0) == full).all():
                break
            full = push > 0
        else:
            raise RuntimeError("the rupture did not settle")
        self.full, mean = full, p @ width / self.ratio
        slope = (-3 * mean[0] + 4 * mean[1] - mean[2]) / (2 * step)
        near, far = z[-1] - z[-2], z[-1] - z[-3]
        fall = (p[1:-1, -2] * far / near - p[1:-1, -3] * near / far) / (far - near)
        inlet = 1 + shape(self.start, position)
        weight = np.convolve(np.full(count, step), [0.5, 0.5])
        side = step * gap**3 @ fall / self.ratio
        result = summary(angle, weight, position, mean, p.max(), inlet - inlet**3 * slope, side)
        result[3] += 3 * mean[0] * (shape(self.end, position) - shape(self.start, position))
        centre = self.start - ARC / 2
        result[:2] += mean[0] * 2 * math.sin(ARC / 2) * np.array([math.cos(centre), math.sin(centre)])
        return result


def with_slopes(film: Callable[[np.ndarray, np.ndarray], np.ndarray], e: float) -> np.ndarray:
    """`summary`, then the force's derivatives by position and by velocity."""
    state, step = np.array([e, 0, 0, 0]), 0.01 * min(e, 1 - e)
    steady = film(state[:2], state[2:])
    slopes = [
        (film(*np.split(state + move, 2)) - film(*np.split(state - move, 2)))[:2] / (2 * step)
        for move in step * np.eye(4)
    ]
    return np.concatenate([steady, *slopes])


def whirl(stiffness: np.ndarray, damping: np.ndarray) -> tuple[float, float] | None:
    def root(mass: float) -> complex:
        system = np.block([[np.zeros((2, 2)), np.eye(2)], [-stiffness / mass, -damping / mass]])
        return max(np.linalg.eigvals(system), key=lambda each: each.real)

    if root(1e7).real < 0:
        return None
    mass = brentq(lambda mass: root(mass).real, 1e-7, 1e7, maxiter=500)
    return abs(root(mass).imag) / SPEED, mass


def row(name: str, ratio: float, e: float, grooves: int = 0, groove: float = 0, supply: float = 0) -> dict:
    """`groove` is the first groove's centre, in degrees from the thickest film."""
    lands = [(0.0, 2 * math.pi)]
    if grooves:
        centres = math.radians(groove) + 2 * math.pi * np.arange(grooves + 1) / grooves
        lands = list(zip(centres[:-1] + ARC / 2, centres[1:] - ARC / 2, strict=True))
    if name == "finite":
        parts = [
            [with_slopes(Finite(ratio, *land, supply / PRESSURE, n), e) for land in lands] for n in (2, 3)
        ]
        coarse, fine = np.sum(parts, axis=1)
        coarse[2], fine[2] = np.max(parts, axis=1)[:, 2]
        coarse[4:6], fine[4:6] = np.array(parts)[:, 0, 4:6]  # the loaded land's flows
        values = np.concatenate([(4 * fine - coarse)[:6] / 3, fine[6:]])
    else:
        values = with_slopes(long if name == "long" else lambda *state: short(ratio, *state), e)
    length = 2 * RADIUS * ratio
    force, (peak, drag, inflow, side) = values[:2], values[2:6]
    drag += sum(weight @ (1 / (1 + e * np.cos(angle))) for angle, weight in (gauss(*land) for land in lands))
    load = PRESSURE * RADIUS * length * math.hypot(*force)
    down = force / math.hypot(*force)  # the load's direction; x lies a quarter turn on from it
    turn = np.array([[-down[1], down[0]], [-down[0], -down[1]]])
    # h = 1 + shape(position), so the journal is at -position; and the force on it is -force.
    unit = -PRESSURE * RADIUS * length / CLEARANCE
    stiffness, damping = (turn @ part.reshape(2, 2).T @ turn.T * unit for part in (values[6:10], values[10:]))
    power = drag * VISCOSITY * (SPEED * RADIUS) ** 2 * RADIUS * length / CLEARANCE
    flow, side_flow = np.array([inflow, side]) * SPEED * RADIUS * CLEARANCE * length / 2
    starved = grooves == 1 or supply  # the flows then need a model of the film that forms again
    loaded = math.atan2(down[1], down[0])
    onset = whirl(stiffness, damping / SPEED) if e < 0.7 else None
    cells = {
        "bearing": f"{name} {grooves}{' fed' if supply else ''}" if grooves else name,
        "length_ratio": "long" if name == "long" else ratio,
        "length [mm]": length * 1e3,
        "load [N]": load,
        "grooves": grooves or None,
        "groove_arc [deg]": math.degrees(ARC) if grooves else None,
        "groove_angle [deg]": (groove - math.degrees(loaded)) % 360 if grooves else None,
        "supply_pressure [MPa]": supply / 1e6 or None,
        "eccentricity_ratio": e,
        "min_film_thickness [um]": CLEARANCE * (1 - e) * 1e6,
        "attitude_angle [deg]": math.degrees(math.pi - loaded),
        "max_pressure [MPa]": peak * PRESSURE / 1e6,
        "power_loss [W]": power,
        "flow [L/min]": None if starved else flow * 6e4,
        "side_flow [L/min]": None if starved or not side else side_flow * 6e4,
        "temperature_rise [K]": None if starved else power / (HEAT * (flow - side_flow / 2)),
    }
    for letter, label, matrix in (("k", "MN/m", stiffness / 1e6), ("c", "kN*s/m", damping / SPEED / 1e3)):
        for pair, value in zip(("xx", "xy", "yx", "yy"), matrix.ravel(), strict=True):
            cells[f"{letter}{pair} [{label}]"] = value
    return cells | {"whirl_ratio": onset and onset[0], "critical_mass [kg]": onset and onset[1]}


def main() -> None:
    rows = [row("finite", ratio, e) for ratio in (0.1, 1, 4) for e in (0.02, 0.6, 0.95)]
    rows += [row("finite", 0.5, e) for e in (0.97, 0.978)]
    rows += [
        row("finite", 0.2, 0.1, 1, -82),
        row("finite", 1, 0.9, 1, -26),
        row("finite", 0.5, 0.95, 2, 73),
        row("finite", 1, 0.5, 2, 42),
    ]
    rows += [row("finite", 0.8, 0.5, 1, -50, 3e5), row("finite", 0.5, 0.3, 2, -150, 5e5)]
    rows += [row("long", 1, e) for e in (0.1, 0.8, 0.9, 0.95)]
    rows += [row("short", ratio, e) for ratio, e in ((0.01, 0.02), (0.25, 0.6), (1, 0.978))]
    texts = [
        [
            "" if value is None else value if isinstance(value, str) else f"{value:.6g}"
            for value in each.values()
        ]
        for each in rows
    ]
    path = Path(__file__).parents[2] / "reference" / "journal-independent" / "table.csv"
    write_lines(path, map(",".join, [list(rows[0]), *texts]))


if __name__ == "__main__":
    main()
