"""What every linear squeeze film must do, whatever its size."""

from __future__ import annotations

from itertools import product

import numpy as np

from tribo.cases.squeeze_film.designs import FILM_TIME, MODES, SUPPORT, UNIT_STIFFNESS, VELOCITY, ring
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Run, Suite, Tolerance
from tribo.numerics.prony import Floats, Prony

SUITE = Suite("squeeze-film-properties", model="squeeze-film", title="Squeeze film: properties")

_RATIOS = (0.0, 0.3, 0.8, 0.999)
_LINEAR = Tolerance("A linear solver is out only by its round-off or its iteration.", relative=1e-6)


def _strip_rate(ratio: float) -> float:
    """The first decay rate of a straight strip as wide as the land, in 1/s."""
    return float((np.pi / (1 - ratio)) ** 2 / FILM_TIME)


def _values(runs: list[Run], output: str) -> Floats:
    return np.array([run[output] for run in runs])


@SUITE.case("The loss modulus is positive", "property", any_solver=True)
def passive(checker: Checker) -> None:
    """A film cannot give out more work than it takes, so its loss modulus is positive. It relaxes and never
    rings, so its storage modulus rises with frequency. Each geometry is tried over six decades; the values
    are the least loss over storage, and the least ratio of one stiffness to the one before.
    """
    speeds, curves = np.geomspace(1e-3, 1e3, 7), []
    for mode, ratio in product(MODES, _RATIOS):
        frequencies = speeds * _strip_rate(ratio)
        runs = [checker.solve(**ring(mode, ratio), frequency=float(frequency)) for frequency in frequencies]
        storage, loss = _values(runs, "stiffness"), _values(runs, "damping") * frequencies
        name = f"{mode}, R = {ratio:g}"
        checker.bound(f"{name}, loss", (loss / np.abs(storage)).min(), "above", 0, "The second law.", at=runs)
        rise = (storage[1:] / np.abs(storage[:-1])).min()
        checker.bound(f"{name}, storage", rise, "above", 1, "A sum of relaxing modes.", at=runs)
        curves.append(Series(speeds, loss / storage, f"R = {ratio:g}", "line-points"))
    x, y = Axis("Frequency over a strip's first decay rate", log=True), Axis("Loss over storage", log=True)
    panels = Panel(x, y, tuple(curves[:4]), title="Axial"), Panel(x, y, tuple(curves[4:]), title="Tilt")
    checker.figure(Figure("loss-factor", "The loss factor is positive at every frequency.", panels))


@SUITE.case("The step response falls", "property", any_solver=True)
def relaxing(checker: Checker) -> None:
    r"""It starts from the trapped gas, $\pi (1 - R^2)$ axially or $\pi (1 - R^4) / 4$ in tilt, and only
    falls.
    """
    for (order, mode), ratio in product(enumerate(MODES), _RATIOS):
        times = np.array([0, 1e-6, 1e-3, 0.1, 1, 3]) / _strip_rate(ratio)
        runs = [checker.solve(**ring(mode, ratio), time=float(time)) for time in times]
        trapped = np.pi * (1 - ratio ** (2 + 2 * order)) / (1 + 3 * order) * UNIT_STIFFNESS[mode]
        name = f"{mode}, R = {ratio:g}"
        tolerance = Tolerance("Boyle's law, with room for a grid.", relative=1e-3)
        checker.expect(f"{name}, start", runs[0], "step_stiffness", trapped, tolerance, evidence="exact")
        steps = _values(runs, "step_stiffness")
        fall = (-np.diff(steps, append=0.0)).min() / trapped
        checker.bound(
            f"{name}, least fall", fall, "above", 0, "Gas only leaves, until none is in excess.", at=runs
        )


@SUITE.case("The loss modulus is positive", "property", any_solver=False)
def passive_fits(checker: Checker) -> None:
    """A series with positive amplitudes and rates keeps all three properties outside its window as well as
    inside. Fits of one to eight terms, and to a tolerance, are tried from a squeeze number of 1e-6 to 1e10.
    """
    s = 1j * np.geomspace(1e-6, 1e10, 161)
    requests: list[dict[str, float]] = [{"fit_terms": terms} for terms in (1, 2, 4, 8)]
    requests.append({"fit_tolerance": 1e-3})
    for mode, ratio in product(MODES, (0.0, 0.8, 0.999)):
        runs = [checker.solve(**ring(mode, ratio), **request) for request in requests]
        losses, rises, falls = [], [], []
        for run in runs:
            series = Prony(*(column.values for column in run.table("prony").columns[:2]))
            moduli, steps = series.modulus(s), series.step(np.geomspace(1e-6, 10, 30) / series.rates[0])
            losses.append((moduli.imag / np.abs(moduli)).min())
            rises.append((moduli.real[1:] / moduli.real[:-1]).min())
            falls.append((steps[1:] / steps[:-1]).max())
        name = f"{mode}, R = {ratio:g}"
        checker.bound(f"{name}, loss", min(losses), "above", 0, "The second law.", at=runs, drift=1e-6)
        checker.bound(
            f"{name}, storage",
            min(rises),
            "at least",
            1 - 1e-14,
            "It may level off, within round-off.",
            at=runs,
        )
        checker.bound(f"{name}, step", max(falls), "below", 1, "Each term decays.", at=runs)


@SUITE.case("The motion is linear", "property", any_solver=True)
def linear_motion(checker: Checker) -> None:
    """Three times the initial velocity gives three times the motion, and the motions from a displacement and
    from a velocity add up to the motion from both.
    """
    for mode, kind in zip(MODES, ("gap", "slope"), strict=True):
        start, velocity = VELOCITY[mode] / 3e4, VELOCITY[mode] / 3
        design = ring(mode) | SUPPORT[mode] | {"time": 7e-4}
        states = (start, 0.0), (0.0, velocity), (start, velocity), (0.0, 3 * velocity)
        runs = [checker.solve(**design, initial_displacement=x, initial_velocity=v) for x, v in states]
        moved, struck, both, harder = _values(runs, "displacement")
        checker.compare(f"{mode}, scaling", harder, 3 * struck, _LINEAR, kind=kind, at=runs)
        checker.compare(f"{mode}, superposition", both, moved + struck, _LINEAR, kind=kind, at=runs)


@SUITE.case("The force is a superposition of steps", "property", any_solver=True, origin="self")
def superposition(checker: Checker) -> None:
    r"""A sinusoidal motion is a sum of small steps, so a linear film's frequency response is the sum of their
    responses (the paper's Eq. 18):

    $$k + j \omega c = j \omega \int_0^\infty k(t) \, e^{-j \omega t} \, dt.$$

    The integral is taken by Gauss's rule over the solver's own step response.
    """
    nodes, weights = np.polynomial.legendre.leggauss(40)
    tolerance = Tolerance("The quadrature's error is below this.", relative=1e-5)
    for mode in MODES:
        frequency, end = _strip_rate(0.8), 16 / _strip_rate(0.8)
        times = end * ((nodes + 1) / 2) ** 2  # the response starts as a square root
        steps = _values([checker.solve(**ring(mode), time=float(time)) for time in times], "step_stiffness")
        modulus = (
            1j * frequency * np.sum(steps * np.exp(-1j * frequency * times) * weights * end * (nodes + 1) / 2)
        )
        run, prefix = checker.solve(**ring(mode), frequency=frequency), "angular_" * (mode == "tilt")
        for name, value in (("stiffness", modulus.real), ("damping", modulus.imag / frequency)):
            checker.compare(f"{mode}, {name}", value, run[name], tolerance, kind=prefix + name, at=run)


@SUITE.case("The force scales", "property", any_solver=True)
def scaling(checker: Checker) -> None:
    """Twice the radii, four times the clearance, three times the pressure and twelve times the viscosity
    leave the squeeze number as it was. The force per unit displacement is then 3 times as great, and the
    moment per unit tilt 12 times.
    """
    factors = {"inner_radius": 2, "outer_radius": 2, "clearance": 4, "ambient_pressure": 3, "viscosity": 12}
    for mode, expected in zip(MODES, (3, 12), strict=True):
        design = ring(mode) | {"frequency": 400.0}
        runs = [
            checker.solve(**design),
            checker.solve(**design | {name: design[name] * factors[name] for name in factors}),
        ]
        for name in ("stiffness", "damping"):
            checker.compare(f"{mode}, {name}", runs[1][name] / runs[0][name], expected, _LINEAR, at=runs)
