"""Whether a pad's tilt, with the journal held, grows into an oscillation.

A tilt that varies as exp(s τ) obeys I s² + Z(s) = 0, where Z is the film's moment for a unit tilt. The film's
pressure is that of gas which has no time to escape, p(∞), plus a part that relaxes towards the static p(0):

    p(s) = p(∞) + (1 + s R)⁻¹ (p(0) − p(∞)),

with R the operator `GasState.relax`. On a few Arnoldi vectors of R that is a small eigenproblem. If a root is
nearly unstable, and changes with the number of vectors, it is solved for again on the whole film.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import eigvals

from tribo.solvers.film.grid import Array
from tribo.solvers.spherical_pad.tilt import BalancedGasPad

_VECTORS, _FEWER = 14, 11
_LOW_DAMPING = 0.02  # A root with a damping ratio under this counts as nearly unstable.


def flutter(rest: BalancedGasPad, inertia: float) -> complex | None:
    """The fastest growing root s, in units of the journal's speed; None if the tilt is stable."""
    left, right = _reduced(rest, inertia)
    roots = eigvals(right, left)
    roots = roots[np.isfinite(roots)]
    doubtful = roots[(roots.imag > 0) & (roots.real > -_LOW_DAMPING * np.abs(roots))]
    if not doubtful.size:
        return None
    rougher = eigvals(right[: _FEWER + 2, : _FEWER + 2], left[: _FEWER + 2, : _FEWER + 2])
    confirmed = (
        root if np.abs(rougher - root).min() < 1e-6 * abs(root) else _polished(rest, inertia, root)
        for root in doubtful.tolist()
    )
    return max((root for root in confirmed if root and root.real > 0), key=lambda s: s.real, default=None)


def _reduced(rest: BalancedGasPad, inertia: float) -> tuple[Array, Array]:
    """The matrices of ``s left @ x = right @ x``, where x is the tilt, its rate, and each vector's share."""
    pad, state = rest.pad, rest.state
    inside = ~pad.film.network.held.reshape(pad.grid.shape)
    trapped = inside * state.pressure * pad.normals[1] / state.gap
    weights = (pad.grid.area * state.gap).ravel()
    vector = (state.perturb(-pad.normals[1:2])[0] - trapped).ravel()
    size = np.sqrt(weights @ vector**2)
    basis, relaxing = np.zeros((_VECTORS + 1, len(vector))), np.zeros((_VECTORS + 1, _VECTORS))
    basis[0] = vector / size
    for k in range(_VECTORS):
        vector = state.relax(basis[k].reshape(pad.grid.shape)).ravel()
        for _ in range(2):  # the second pass takes out what rounding left
            shares = basis[: k + 1] @ (weights * vector)
            vector = vector - shares @ basis[: k + 1]
            relaxing[: k + 1, k] += shares
        relaxing[k + 1, k] = np.sqrt(weights @ vector**2)
        basis[k + 1] = vector / relaxing[k + 1, k]

    left, right = np.eye(_VECTORS + 2), -np.eye(_VECTORS + 2)
    left[1, 1], left[2:, 2:] = inertia, relaxing[:-1]
    right[:2, :2] = [[0, 1], [-pad.force(trapped)[1], 0]]
    right[1, 2:] = -pad.force(basis[:-1].reshape(-1, *pad.grid.shape))[:, 1]
    right[2, 0] = size
    return left, right


def _polished(rest: BalancedGasPad, inertia: float, guess: complex) -> complex | None:
    """The whole film's root beside the guess, by secants; None if there is none."""

    def moment(s: complex) -> complex:
        return inertia * s * s + complex(rest.pad.force(rest.state.perturb(-rest.pad.normals[1:2], s)[0])[1])

    before, s = guess * (1 + 1e-4), guess
    earlier = moment(before)
    for _ in range(12):
        value = moment(s)
        before, s, earlier = s, s - value * (s - before) / (value - earlier), value
        if abs(s - before) < 1e-5 * abs(s):
            return complex(s.real, abs(s.imag))
        if abs(s - guess) > abs(guess):
            break
    return None
