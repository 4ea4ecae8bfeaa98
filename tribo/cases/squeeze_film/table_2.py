"""Table 2 as curves, the paper's Figs. 2 to 4, and what it says of them."""

from __future__ import annotations

import numpy as np

from tribo.cases.squeeze_film.designs import FILM_TIME, MODES, ring
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Discrepancy, Erratum, Suite, Tolerance
from tribo.numerics.prony import Prony
from tribo.solvers.squeeze_film.exact import ExactFilm, modal_series
from tribo.solvers.squeeze_film.forced import forced_cycle
from tribo.solvers.squeeze_film.nonlinear import NonlinearFilm
from tribo.solvers.squeeze_film.transient import step_jump

SUITE = Suite("miller-green-table-2", model="squeeze-film")

_TRAPPED = {"axial": np.pi * (1 - 0.8**2), "tilt": np.pi * (1 - 0.8**4) / 4}
_COEFFICIENTS = ("first_amplitude", "second_amplitude", "first_rate", "second_rate")


def _series(coefficients: list[float]) -> Prony:
    return Prony(np.array(coefficients[:2]), np.array(coefficients[2:]))


@SUITE.case("The fitted curves", "reproduction", any_solver=True)
def curves(checker: Checker) -> None:
    """A second term can move a long way and leave the curve almost where it was, so the curves are compared
    too. Each value is the greatest distance between the paper's $G(j \\sigma)$ and the solver's over the
    window, as a fraction of the trapped film's stiffness $k(0)$. Where the table has an erratum, the
    corrected amplitudes stand for the paper's.
    """
    s = 1j * np.geomspace(1, 1e6, 400)
    for row in checker.dataset.rows:
        run, checks = checker.solve(**row.values), [row.checks[name] for name in _COEFFICIENTS]
        paper = _series([float(check.expected or 0.0) for check in checks])
        ours = _series([run[name] for name in _COEFFICIENTS])
        distance = np.abs(ours.modulus(s) - paper.modulus(s)).max() / _TRAPPED[row.printed["mode"]]
        limit = 0.03 if "numerical" in row.printed["response"] else 0.01
        name = f"{row.printed['mode']}, {row.printed['response']}"
        name += ", as corrected" if any(check.printed is not None for check in checks) else ""
        checker.bound(name, distance, "at most", limit, "As for the coefficients.", at=run, drift=1e-5)


@SUITE.case("The offset between the step and frequency responses", "claim", any_solver=True)
def offset(checker: Checker) -> None:
    """The paper finds the transform of its step response 11 % below the exact storage modulus at high
    frequency, and holds that no number of terms would close the gap. The two are solutions of one linear
    equation, so they must agree. The value is the shortfall at a squeeze number of 100 000, with 2000 terms.
    """
    design = ring("axial") | {"frequency": 1e5 / FILM_TIME}
    exact, modal = checker.solve(**design), checker.solve(**design, method="modal", modal_terms=2000)
    evidence = (
        "The modes' amplitudes sum to the trapped film's pi (1 - R^2) by Parseval's theorem, and 15 of them "
        "already give 97.5 % of it. The offset is that of Table 2's axial amplitudes; it is not inherent."
    )
    checker.compare(
        "axial storage modulus",
        1 - modal["stiffness"] / exact["stiffness"],
        0.0,
        Tolerance("The terms left out are smaller than this.", absolute=1e-6),
        at=[exact, modal],
        erratum=Erratum(0.11, evidence),
    )


@SUITE.case("Figs. 2 to 4, redrawn", "claim", any_solver=False)
def redrawn(checker: Checker) -> None:
    """These are our curves: the scan has no figures to compare them with, and the radius ratios in Fig. 2 are
    our choice. The paper stops at 15 modes because the rest are each under a hundredth of the first, and
    finds its numerical step response in very good agreement with them. The first holds. The second does, to
    just over 1 % of $k(0)$, except in the first instants, when the grid's edge cells are missing from the
    force.
    """
    steps, compared, responses = [], [], []
    time_axis, times = Axis("Time over film time"), np.linspace(0, np.sqrt(0.02), 120) ** 2
    for order, mode in enumerate(MODES):
        long = np.geomspace(1e-5, 1, 120)
        family = [
            Series(long, modal_series(order, r, 15).step(long), f"R = {r:g}") for r in (0, 0.2, 0.4, 0.6, 0.8)
        ]
        y = Axis(f"{('Force', 'Moment')[order]} step response")
        steps.append(Panel(Axis(time_axis.label, log=True), y, tuple(family), title=mode.capitalize()))

        modes, film = modal_series(order, 0.8, 15), NonlinearFilm(order, np.linspace(0.8, 1, 13), 30)
        jump = step_jump(film, 0.001)
        compared += [
            Series(times, modes.step(times), f"{mode.capitalize()}, 15 modes", colour=order),
            Series(
                times[::5], jump.step(times[::5]), f"{mode.capitalize()}, 13 × 60 nodes", "circles", order
            ),
        ]
        amplitudes = modal_series(order, 0.8, 200).amplitudes
        left_out = amplitudes[15:].max() / amplitudes[0]
        checker.bound(f"{mode}, largest mode left out", left_out, "below", 0.01, "As stated.")
        later = times[times > 0.1 / modes.rates[0]]
        gap = np.abs(jump.step(later) - modes.step(later)).max() / _TRAPPED[mode]
        reason = "Our reading of very good agreement, after a tenth of the first time constant."
        coarse = Discrepancy((0.01088, 0.01003)[order], 1e-4, "A limit of the paper's 13 radial nodes.")
        name = f"{mode}, numerical against analytic"
        checker.bound(name, gap, "at most", 0.01, reason, discrepancy=coarse, drift=1e-5)

        numbers, few = np.geomspace(1, 1e6, 150), np.geomspace(1, 1e6, 20)
        forced = np.array([forced_cycle(film, number, (0.05, 0.01)[order]).modulus for number in few])
        exact, truncated, stepped = (
            source.modulus(1j * numbers) for source in (ExactFilm(order, 0.8), modes, jump)
        )
        for part, label in ((np.real, "Storage modulus"), (np.imag, "Loss modulus")):
            series = (
                Series(numbers, part(exact), "1: exact"),
                Series(few, part(forced), "2: forced, on the grid", "circles"),
                Series(numbers, part(truncated), "3: 15 modes", "dashed"),
                Series(numbers, part(stepped), "4: step, on the grid", "dotted"),
            )
            responses.append(
                Panel(Axis("Squeeze number", log=True), Axis(label), series, title=mode.capitalize())
            )
    checker.figure(Figure("figure-2", "Fig. 2: the step responses, from 15 modes.", tuple(steps)))
    panel = Panel(time_axis, Axis("Step response"), tuple(compared))
    checker.figure(
        Figure("figure-3", "Fig. 3: analytic and numerical step responses at R = 0.8.", (panel,), 1)
    )
    checker.figure(
        Figure("figure-4", "Fig. 4: the frequency response by four methods at R = 0.8.", tuple(responses))
    )
