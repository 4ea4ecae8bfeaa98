"""The paper's appendix of fits: which survived the scan, and how good the served ones are."""

from __future__ import annotations

import math

import numpy as np

from tribo.cases.journal import fit_errors
from tribo.cases.journal.tables import rows_of
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Correction, Suite, Tolerance
from tribo.model import Column, Table
from tribo.solvers.journal import fits
from tribo.solvers.journal.fits import ChartFit

_ORIGINS = [fit.origin for fit in fits.served()]

SUITE = Suite(
    "journal-fits",
    model="journal",
    title="Journal bearing: the design fits",
    text=r"""
The paper's appendix fits the design charts in pieces, as $a\,r^b S^{c + d r}$ or as a quadratic, with
$r = L/D$. Most pieces are misread in the scan, so each is measured here against the Reynolds equation, over
its whole range of $L/D$ and of $S$ for eccentricity ratios from about 0.05 to 0.95. `method = "fit"` serves
one of three things:

- **scan**: the piece as scanned, if it is within 20 % and agrees with the worked example. That limit is a
  little above the error of the steady fits that the example shows to be whole.
- **recovered**: the paper's piece at $L/D = 1$, recovered from the worked example, with tribo's terms in
  $L/D$.
- **refit**: tribo's own fit, in the same form and on the same range, by `oracles/journal/refit.py`.

Errors are relative, and for a stiffness or damping they are relative to at least 1. The fits' frame has $x$
along the load.
""",
    errata=(
        Correction(
            title="The appendix of fits",
            printed=f"{len(_ORIGINS)} pieces, of which only {_ORIGINS.count('scan')} can be used as scanned",
            corrected="Refits in the same form, listed on this page",
            evidence="The rest are over 20 % from the Reynolds equation, or at odds with the example.",
        ),
    ),
)
CHART = Tolerance("The steady fits that are whole in the scan are up to 14 % from the charts.", relative=0.15)


def _name(fit: ChartFit) -> str:
    span = f"from {fit.sommerfeld_from:g}" + (
        f" to {fit.sommerfeld_to:g}" if fit.sommerfeld_to < math.inf else ""
    )
    return f"{fit.quantity}, L/D from {fit.length_from:g} to {fit.length_to:g}, S {span}"


@SUITE.case("Which pieces survived the scan", "property", any_solver=False, origin="self")
def survival(checker: Checker) -> None:
    """Each piece's greatest error, as scanned and as served. A solve that uses the fits quotes the second."""
    served, scanned = fits.served(), [fit_errors.best_reading(fit) for fit in fit_errors.scanned()]
    checker.table(
        Table(
            "pieces",
            "The greatest error of each piece, in per cent",
            (
                Column("piece", "text", [_name(fit) for fit in served]),
                Column("as scanned", "number", [round(100 * fit.error, 1) for fit in scanned]),
                Column("served", "text", [fit.origin for fit in served]),
                Column("as served", "number", [round(100 * fit.error, 1) for fit in served]),
            ),
        )
    )
    for quantity in fits.STEADY + fits.DYNAMIC:
        worst = max(fit_errors.greatest_error(fit) / fit.error for fit in served if fit.quantity == quantity)
        checker.bound(
            f"{quantity}, error over the stated one", worst, "at most", 1, "No piece is worse than it says."
        )
    kept = max(piece.error for piece, fit in zip(scanned, served, strict=True) if fit.origin == "scan")
    whole = "Only whole pieces are served."
    checker.bound("pieces served as scanned", kept, "at most", fit_errors.SURVIVES, whole)
    panels = tuple(_panel(quantity, label) for quantity, label in _DRAWN.items())
    checker.figure(
        Figure("fits", "The served fits (dashed) and the Reynolds equation, for three L/D.", panels)
    )


@SUITE.case("The served fits against Raimondi and Boyd", "independent", any_solver=True, origin="published")
def charts(checker: Checker) -> None:
    """Constants recovered from the worked example cannot be checked against it, so here are others."""
    for printed, inputs, table in rows_of("raimondi-boyd"):
        if inputs.infinitely_long or inputs.eccentricity_ratio not in (0.1, 0.4, 0.6, 0.9):
            continue
        radius, clearance = inputs.radius, inputs.radial_clearance
        shear = inputs.viscosity * inputs.speed / (2 * math.pi) * (radius / clearance) ** 2
        run = checker.solve(
            method="fit",
            load=shear / table["sommerfeld"] * 2 * radius * inputs.length,
            viscosity=inputs.viscosity,
            speed=inputs.speed,
            radius=radius,
            length=inputs.length,
            radial_clearance=clearance,
        )
        wanted = table | {"min_film_thickness": clearance * (1 - inputs.eccentricity_ratio)}
        for output in (
            "min_film_thickness",
            "attitude_angle",
            "friction_variable",
            "flow_variable",
            "pressure_ratio",
        ):
            name = f"{output}, L/D {printed['length_ratio']}, eccentricity {printed['eccentricity_ratio']}"
            checker.expect(name, run, output, wanted[output], CHART)


@SUITE.case("The sign in K'yx", "reproduction", any_solver=False)
def cross_stiffness(checker: Checker) -> None:
    """As scanned, the polynomial gives the worked example's +2.07, so the error is the paper's and not the
    scan's. The Reynolds equation gives a negative value, near the polynomial's with the sign of its constant
    changed.
    """
    number = 0.1593221
    piece = next(
        fit for fit in fit_errors.scanned() if _name(fit) == "Kyx, L/D from 0.5 to 1, S from 0.15 to 1"
    )
    printed = Tolerance("Seven digits are printed.", relative=1e-6)
    checker.compare("as scanned", piece(1, number), 2.070515, printed, apart="identity")
    true = float(fit_errors.chart(1.0)["Kyx"](math.log(number)))
    chosen = "The sign was changed so as to agree with the Reynolds equation."
    corrected = piece(1, number) - 2 * 1.463
    checker.compare("Reynolds equation", true, corrected, CHART, evidence="independent", circular=chosen)


_DRAWN = {
    "film": "Least film over clearance",
    "attitude": "Attitude, degrees",
    "flow": "Q/(RNCL)",
    "Kyx": "K'yx",
}


def _panel(quantity: str, label: str) -> Panel:
    series = []
    for colour, ratio in enumerate((0.25, 0.5, 1.0)):
        numbers = np.geomspace(*fits.checked_range(ratio), 80)
        if quantity == "Kyx":
            numbers = numbers[numbers < 2]
        fitted = [fits.pieces_at(ratio, number)[quantity](ratio, number) for number in numbers]
        true = fit_errors.chart(ratio)[quantity](np.log(numbers))
        series += [
            Series(numbers, true, f"L/D = {ratio:g}", colour=colour),
            Series(numbers, fitted, "", "dashed", colour),
        ]
    return Panel(Axis("Sommerfeld number", log=True), Axis(label), tuple(series))
