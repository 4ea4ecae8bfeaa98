"""The linear squeeze film in 50-digit arithmetic, by the plainest route. It shares no code with tribo.

n is 0 for axial motion and 1 for tilt, and everything is dimensionless, as in Miller & Green.
"""

from __future__ import annotations

from functools import cache
from typing import Any

import mpmath as mp

mp.mp.dps = 50


def modulus(n: int, ratio: Any, s: Any) -> Any:
    """G(s): the pressure is a I_n + b K_n - r^n, and zero at the edges."""
    q = mp.sqrt(s)
    if ratio == 0:
        escape = mp.besseli(n + 1, q) / mp.besseli(n, q)
    else:
        i1, k1, i0, k0 = (bessel(n, q * r) for r in (1, ratio) for bessel in (mp.besseli, mp.besselk))
        a, b = (k0 - ratio**n * k1) / (i1 * k0 - i0 * k1), (ratio**n * i1 - i0) / (i1 * k0 - i0 * k1)
        outer, inner = (
            r ** (n + 1) * (a * mp.besseli(n + 1, q * r) - b * mp.besselk(n + 1, q * r)) for r in (1, ratio)
        )
        escape = outer - inner
    return (2 - n) * mp.pi * ((1 - ratio ** (2 * n + 2)) / (2 * n + 2) - escape / q)


@cache
def mode(n: int, ratio: Any, index: int) -> tuple[Any, Any]:
    """Amplitude and decay rate of a mode: a root of Eq. 6, and its share of a step by quadrature."""

    def shape(root: Any, r: Any) -> Any:
        if ratio == 0:
            return mp.besselj(n, root * r)
        inner = root * ratio
        return mp.besselj(n, root * r) * mp.bessely(n, inner) - mp.bessely(n, root * r) * mp.besselj(n, inner)

    with mp.workdps(20):
        spacing = mp.pi / (1 - ratio)
        root = mp.findroot(
            lambda x: shape(x, 1), ((index - 0.4) * spacing, (index + 0.4) * spacing), "anderson"
        )
        pieces = mp.linspace(ratio, 1, 2 + index // 4)
        overlap = mp.quad(lambda r: shape(root, r) * r ** (n + 1), pieces, method="gauss-legendre")
        norm = mp.quad(lambda r: shape(root, r) ** 2 * r, pieces, method="gauss-legendre")
    return (2 - n) * mp.pi * overlap**2 / norm, root**2


def oscillation(terms: list[tuple[Any, Any]], mass: Any, damping: Any, stiffness: Any) -> Any:
    """The complex root of Eq. 26 for a short series of (amplitude, rate), or None if all roots are real."""
    matrix = mp.diag([0, 0] + [-rate for _, rate in terms])
    matrix[0, 1], matrix[1, 0], matrix[1, 1] = 1, -stiffness / mass, -damping / mass
    for row, (amplitude, _) in enumerate(terms, 2):
        matrix[1, row], matrix[row, 1] = -amplitude / mass, 1
    root = max(mp.eig(matrix, right=False), key=mp.im)
    return root if mp.im(root) > 1e-20 * abs(root) else None


def inverse(transform: Any, time: Any) -> Any:
    """The inverse Laplace transform, by de Hoog's accelerated Fourier series on a Bromwich line."""
    with mp.workdps(20):
        return mp.invertlaplace(transform, time, method="dehoog", degree=24)
