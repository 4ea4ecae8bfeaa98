"""Write tribo/solvers/journal/fits.csv, the constants that `method = "fit"` serves.

A piece of the paper's appendix is served as scanned if it is near the Reynolds equation and agrees with the
worked example. Otherwise it is fitted again, in the same form and on the same range, to the least greatest
error. Where the worked example shows the piece at L/D = 1, that stays, and only the terms in L/D are fitted.

Some pieces are ill-conditioned, so a rerun gives other constants. The served ones are released, and
`tribo validate` checks their stated errors.

    python oracles/journal/refit.py
"""

from __future__ import annotations

import math
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from tribo.cases.journal import fit_errors
from tribo.solvers.journal import fits
from tribo.solvers.journal.fits import ChartFit

sys.path.append(str(Path(__file__).parents[1]))
from writing import write_lines


def minimax(terms: list[np.ndarray], target: np.ndarray, scale: np.ndarray | float) -> np.ndarray:
    """Lawson's method: least squares, weighted again and again towards the worst points."""
    matrix, wanted = (np.array(terms) / scale).T, target / scale
    weights = np.ones(len(wanted))
    for _ in range(100):
        root = np.sqrt(weights)
        solution = np.linalg.lstsq(matrix * root[:, None], wanted * root)[0]
        weights *= np.abs(matrix @ solution - wanted) + 1e-9
        weights /= weights.sum()
    return solution


def refit(fit: ChartFit, square: list[float]) -> tuple[float, ...]:
    r, s, values = fit_errors.samples(fit)
    one, scale = np.ones_like(r), fit_errors.scale(fit, values)
    if len(fit.constants) == 6:
        if not square:
            return tuple(minimax([one, r, s, s * s, s * r, s * r * r], values, scale))
        constant, linear, d = square
        rest = values - constant - linear * s - d * s * s
        b, e, f = minimax([r - 1, s * (r - 1), s * (r * r - 1)], rest, scale)
        b, e, f = (round(each, 4) for each in (b, e, f))
        return constant - b, b, linear - e - f, d, e, f
    if not square:
        log_a, b, c, d = minimax([one, np.log(r), np.log(s), r * np.log(s)], np.log(values), 1.0)
        return math.exp(log_a), b, c, d
    a, power = square
    b, d = minimax([np.log(r), (r - 1) * np.log(s)], np.log(values / (a * s**power)), 1.0)
    return a, round(b, 4), power - round(d, 4), round(d, 4)


def agrees_with_example(fit: ChartFit, square: list[float]) -> bool:
    if len(fit.constants) == 4:
        return np.allclose([fit.constants[0], sum(fit.constants[2:])], square, atol=1e-5)
    a, b, c, d, e, f = fit.constants
    return np.allclose([a + b, c + e + f, d], square, atol=1e-5)


def serve(scanned: ChartFit, square: list[float]) -> ChartFit:
    fit = fit_errors.best_reading(scanned)
    if fit.error <= fit_errors.SURVIVES and (not square or agrees_with_example(fit, square)):
        return fit
    constants = tuple(float(f"{each:.7g}") for each in refit(fit, square))
    fit = replace(fit, constants=constants, origin="recovered" if square else "refit")
    return replace(fit, error=fit_errors.greatest_error(fit))


def main() -> None:
    lines = ["quantity,length_from,length_to,sommerfeld_from,sommerfeld_to,constants,origin,error"]
    for fit in map(serve, fit_errors.scanned(), fit_errors.at_square()):
        limits = f"{fit.length_from:g},{fit.length_to:g},{fit.sommerfeld_from:g},{fit.sommerfeld_to:g}"
        constants = " ".join(f"{each:.7g}" for each in fit.constants)
        error = math.ceil(fit.error * 1000 + 0.1) / 1000  # rounded up, and never onto the error itself
        lines.append(f"{fit.quantity},{limits},{constants},{fit.origin},{error:g}")
    write_lines(Path(fits.__file__).with_name("fits.csv"), lines)


if __name__ == "__main__":
    main()
