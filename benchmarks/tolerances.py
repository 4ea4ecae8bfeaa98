"""`assess` against dense sampling, for one design of each model; and the calls that SALib needs."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import stats
from scipy.optimize import minimize
from scipy.stats import qmc

import tribo
from benchmarks.common import Ratio
from tribo.resources import EXAMPLES
from tribo.studies.design import read_design

Solve = Callable[[Any], float]  # the output, at a place from -1 to 1 in each band
# An example, its output, each input's half band as a share, and the power of two that Saltelli's sets have.
DESIGNS = [
    ("journal", "min_film_thickness", {"radial_clearance": 0.3, "load": 0.1, "viscosity": 0.15}, 8),
    ("squeeze-film", "damping", {"clearance": 0.2, "frequency": 0.3, "ambient_pressure": 0.1}, 11),
    ("gear-pair", "dynamic_factor", {"damping_ratio": 0.3, "speed": 0.05, "torque": 0.2}, 8),
    (
        "spherical-pad-loaded",
        "min_film_thickness",
        {"radial_clearance": 0.1, "speed": 0.1, "viscosity": 0.05},
        8,
    ),
    ("face-seal-pump", "leakage", {"roughness": 0.2, "outer_pressure": 0.1, "speed": 0.1}, 8),
]


def run() -> Iterator[Ratio]:
    for example, output, halves, power in DESIGNS:
        design = read_design(EXAMPLES / f"{example}.toml")

        def solve(place: Any, design: Any = design, halves: Any = halves, output: str = output) -> float:
            changes = {
                n: design.values[n] * (1 + at * halves[n]) for n, at in zip(halves, place, strict=True)
            }
            return float(getattr(design.model.solve(design.inputs(**changes)).outputs, output))

        bands = {name: f"± {100 * half:g} %" for name, half in halves.items()}
        found = tribo.assess(design.file or "", tolerances=bands, limits={output: _no_limit(design, output)})
        ours, (extremes, ends, shares, count) = found.outputs[output], _dense(solve, len(halves), power)
        detail = f"{found.calls} calls, against {count}"
        worst = np.abs(np.array([ours["least"], ours["greatest"]]) / extremes - 1).max()
        middle = np.abs([ours["low"], ours["high"]] - ends).max() / np.ptp(ends)
        yield Ratio(f"{example}: worst cases' error", float(worst), detail, at_most=0.01)
        yield Ratio(f"{example}: error of the middle 95 %", float(middle), "of its width", at_most=0.03)
        miss = float(np.abs(list(ours["shares"].values()) - shares).max())
        yield Ratio(f"{example}: shares' error", miss, "", at_most=0.05)
        if example == "journal":
            yield _salib(solve, shares, max(miss, 0.005), found.calls)


def _no_limit(design: Any, output: str) -> dict[str, Any]:
    """One that makes the output a limited one, whatever its unit."""
    return {"at_least": 0 * tribo.solve(design.file)[output]}


def _dense(solve: Solve, size: int, power: int) -> tuple[Any, Any, Any, int]:
    """The extremes, the ends of the middle 95 %, the total indices, and the solves that they took."""
    a, b = np.hsplit(2 * qmc.Sobol(2 * size, seed=99).random_base2(power) - 1, 2)
    sets = np.array([a, b, *(np.where(np.arange(size) == index, b, a) for index in range(size))])
    values = np.apply_along_axis(solve, 2, sets)
    corners = np.array(list(itertools.product((-1.0, 0.0, 1.0), repeat=size)))
    points = np.vstack([sets.reshape(-1, size), corners])
    every = np.concatenate([values.ravel(), np.apply_along_axis(solve, 1, corners)])
    extremes = []
    for side in (1, -1):
        best = points[np.argmin(side * every)]
        options = {"maxfev": 30}
        climb = minimize(
            lambda x, s=side: s * solve(x),
            best,
            method="Nelder-Mead",
            bounds=[(-1, 1)] * size,
            options=options,
        )
        extremes.append(side * min(climb.fun, (side * every).min()))
    centred = values - values.mean()
    parts = {"f_A": centred[:1], "f_B": centred[1:2], "f_AB": centred[2:, None, :]}
    shares = np.ravel(stats.sobol_indices(func=parts, n=2**power).total_order)
    return np.array(extremes), np.percentile(values, [2.5, 97.5]), shares, every.size


def _salib(solve: Solve, shares: Any, accuracy: float, calls: int) -> Ratio:
    """The fewest calls at which SALib's total indices are as near as ours, on the median of three seeds."""
    name = "SALib's calls for the same shares, over ours"
    try:
        from SALib.analyze import sobol as analysis
        from SALib.sample import sobol as sampling
    except ImportError:
        return Ratio(name, None, "SALib is not installed", at_least=10)
    problem = {"num_vars": len(shares), "names": list("abc"), "bounds": [[-1, 1]] * len(shares)}
    for power in range(4, 10):
        misses = []
        for seed in range(3):
            points = sampling.sample(problem, 2**power, calc_second_order=False, seed=seed)
            found = analysis.analyze(problem, np.apply_along_axis(solve, 1, points), calc_second_order=False)
            misses.append(np.abs(found["ST"] - shares).max())
        if np.median(misses) <= accuracy:
            break
    return Ratio(
        name, len(points) / calls, f"{len(points)} calls, for an error of {accuracy:.2g}", at_least=10
    )
