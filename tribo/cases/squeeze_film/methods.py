"""The modal series, the linear grid and the nonlinear film, each against the closed form."""

from __future__ import annotations

from itertools import product

import numpy as np

from tribo.cases.squeeze_film.designs import FILM_TIME, MODES, UNIT_STIFFNESS, ring
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Run, Suite, Tolerance
from tribo.solvers.squeeze_film.exact import bessel_modulus

SUITE = Suite(
    "squeeze-film-methods",
    model="squeeze-film",
    title="Squeeze film: one method against another",
    text="The closed form here is tribo's own evaluation of it, which the pages of the exact film check "
    "against 50-digit arithmetic.",
)


def _error(run: Run, mode: str, ratio: float) -> float:
    """The larger relative error, of stiffness and of damping, against the closed form.

    That is not asked of the solver under test, which would agree with itself if it ignored `method`.
    """
    frequency = run.inputs.frequency
    modulus = complex(bessel_modulus(MODES.index(mode), ratio, 1j * frequency * FILM_TIME))
    exact = {"stiffness": modulus.real, "damping": modulus.imag / frequency}
    return max(abs(run[name] / (value * UNIT_STIFFNESS[mode]) - 1) for name, value in exact.items())


@SUITE.case("The modal series meets the closed form", "exact", any_solver=True, origin="self")
def modal(checker: Checker) -> None:
    """The transform of 2000 modes of the step response, against Bessel functions of a complex argument. The
    squeeze numbers are all in the range where the exact method uses no modes.
    """
    tolerance = Tolerance("The modes left out are smaller than this.", absolute=1e-6)
    for mode, ratio, speed in product(MODES, (0.0, 0.5, 0.8, 0.999), (1, 30, 1000)):
        squeeze_number = speed / (1 - ratio) ** 2
        design = ring(mode, ratio) | {"frequency": squeeze_number / FILM_TIME}
        run = checker.solve(**design, method="modal", modal_terms=2000)
        name = f"{mode}, R = {ratio:g}, σ = {squeeze_number:.3g}"
        checker.compare(name, _error(run, mode, ratio), 0, tolerance, at=run)


@SUITE.case("Both grids converge at second order", "exact", any_solver=True, origin="self")
def convergence(checker: Checker) -> None:
    """The linear film from 25 radial nodes upwards, and the nonlinear film at a tiny amplitude from half its
    default grid upwards. The error is the larger of the stiffness's and the damping's, near the film's first
    decay rate.
    """
    methods: dict[str, dict[str, float]] = {
        "grid": {"radial_nodes": 25},
        "nonlinear": {"amplitude_ratio": 1e-4},
    }
    refinements = {"grid": (1.0, 2.0, 4.0), "nonlinear": (0.5, 1.0, 2.0)}
    order, panels = Tolerance("The scheme's formal order, to the usual tenth.", absolute=0.1), []
    for method, more in methods.items():
        curves = []
        for mode, ratio in product(MODES, (0.0, 0.8)):
            design = ring(mode, ratio) | {"frequency": 10 / (1 - ratio) ** 2}
            runs = [
                checker.solve(**design, **more, method=method, refinement=step)
                for step in refinements[method]
            ]
            errors = [_error(run, mode, ratio) for run in runs]
            name = f"{mode}, R = {ratio:g}"
            checker.compare(f"{method}, {name}, order", np.log2(errors[1] / errors[2]), 2, order, drift=1e-3)
            reason = "The finest grid is within a thousandth."
            checker.bound(f"{method}, {name}, error", errors[2], "below", 1e-3, reason, at=runs[2])
            curves.append(
                Series(refinements[method], errors, f"{mode.capitalize()}, R = {ratio:g}", "line-points")
            )
        axes = Axis("Refinement", log=True), Axis("Relative error", log=True)
        panels.append(Panel(*axes, tuple(curves), title=f"Method {method}"))
    checker.figure(Figure("convergence", "Each doubling of the grid quarters the error.", tuple(panels)))
