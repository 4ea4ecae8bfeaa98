"""Stiffness and damping: the change of the film's force with a small motion of the journal.

The feed and the viscosity are held fixed. At a whirl ratio g the film's impedance is K + i g C. K and C
depend on g where a cavity stores oil, and where pads move. The pads' motion is then eliminated.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.cavity import ConservingState
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.patch import FilmPatch
from tribo.solvers.journal.performance import Matrix, threshold
from tribo.solvers.journal.reynolds import JournalFilm

_SLOWEST = 1e-4  # the whirl ratio that stands for 0
_FIRST_WHIRL = 0.5
_MOVES = np.eye(2)


@dataclass(frozen=True)
class WhirlMotion:
    """The whirl ratio at which coefficients are wanted, and a pad's inertia as a dimensionless stiffness."""

    ratio: float = 1.0
    pad_mass: float = 0.0
    tilt_mass: float = 0.0  # the moment of inertia over the square of the pivot's radius

    @property
    def frequency(self) -> float:
        return max(self.ratio, _SLOWEST)


class JournalDynamics:
    def __init__(self, film: JournalFilm, whirl: WhirlMotion) -> None:
        self.film, self.whirl = film, whirl
        self.steady = not (film.bore.tilting or film.bore.conserving)
        self._impedances: dict[float, Array] = {}

    def coefficients(self, unit: float, ratio: float | None = None) -> tuple[Matrix, Matrix]:
        """Stiffness and damping, over a `unit` of force."""
        if self.steady:
            stiffness, damping = np.add.reduce(self._unstored)
            return _matrix(stiffness / unit), _matrix(damping / unit)
        film, whirl = self.film, self.whirl if ratio is None else replace(self.whirl, ratio=ratio)
        own = self.impedances(whirl.frequency)
        compliance = film.conditions.compliance
        total = reduced(film, own, whirl, compliance) if film.bore.tilting else own.sum(axis=0)
        return _matrix(total.real / unit), _matrix(total.imag / (whirl.frequency * unit))

    def impedances(self, ratio: float) -> Array:
        """The impedance of each loaded patch, with its land held still."""
        if ratio not in self._impedances:
            found = [
                _stored(patch, patch.state, ratio)
                if isinstance(patch.state, ConservingState)
                else self._unstored[index][0] + 1j * ratio * self._unstored[index][1]
                for index, patch in enumerate(self.film.patches)
                if self.film.poses[index].loaded
            ]
            self._impedances[ratio] = np.array(found).reshape(-1, 2, 2)
        return self._impedances[ratio]

    def onset(self, unit: float, likely: float | None = None) -> tuple[float, float] | None:
        """The whirl ratio and critical mass, as `threshold`, with the coefficients at that whirl ratio.

        `likely` is a first guess, from another grid.
        """
        ratio, last, tolerance = likely or _FIRST_WHIRL, None, 1e-4 if likely else 1e-5
        for _ in range(20):
            found = threshold(*self.coefficients(unit, ratio))
            if found is None or self.steady or abs(found[0] - ratio) < tolerance:
                return found
            miss = found[0] - ratio
            secant = (ratio - last[0]) / (last[1] - miss) if last and last[1] != miss else 1.0
            last, ratio = (ratio, miss), ratio + miss * min(max(secant, 0.2), 3.0)
            if ratio <= 0:
                return None
        raise ConvergenceError("the whirl frequency at the threshold of instability did not converge")

    @cached_property
    def _unstored(self) -> list[tuple[Array, Array]]:
        """Each patch's K and C, under Reynolds' condition."""
        found = []
        for patch in self.film.patches:
            extra, along = _rupture_shift(patch), patch.around.conductance * patch.mesh.axis.widths
            leak = np.zeros(extra.shape)
            leak[:-1] = along * extra[1:]
            leak[1:] += along * extra[:-1]
            # The equations are symmetric, so one response to each force's weights serves every inflow.
            weights = (patch.normal * patch.mesh.shares)[..., None] * patch.mesh.axis.weights
            adjoint = patch.state.respond(weights, leak)
            stiffness = adjoint.reshape(2, -1).dot(patch.inflows(_MOVES).reshape(2, -1).T)
            damping = (adjoint @ patch.mesh.axis.widths * patch.mesh.widths).dot(patch.normal.T)
            found.append((-stiffness, -2 * damping))
        return found


def reduced(film: JournalFilm, own: Array, whirl: WhirlMotion, compliance: float) -> Array:
    """The bearing's impedance: each pad's `own`, in series with its free tilt and its pivot's spring."""
    pivots = np.array(
        [pivot for pivot, pose in zip(film.bore.pivots, film.poses, strict=True) if pose.loaded]
    )
    ways, support = [1j * pivots], [-whirl.tilt_mass * whirl.frequency**2]
    if compliance:
        ways.append(pivots)
        support.append(1 / compliance - whirl.pad_mass * whirl.frequency**2)
    free = np.array([np.real(ways), np.imag(ways)]).transpose(2, 0, 1)
    pushed = free.swapaxes(1, 2) @ own
    return (own - own @ free @ np.linalg.solve(pushed @ free + np.diag(support), pushed)).sum(axis=0)


def _stored(patch: FilmPatch, state: ConservingState, ratio: float) -> Array:
    """The impedance of a film that conserves mass."""
    net = state.film.network
    inflows = patch.inflows(_MOVES) + 2j * ratio * patch.normal[..., None] * patch.grid.area
    ahead = np.roll(_rupture_shift(patch), -1, axis=0) * ~state.cavitated
    conductance = state.conductance * (1 + net.join(ahead[: len(patch.grid.steps)], 0.0))
    return -patch.force_of(state.oscillate(inflows, 2 * ratio, conductance))


def _rupture_shift(patch: FilmPatch) -> Array:
    """The gain in conductance of each link to a ruptured node that puts the rupture between nodes.

    The steady pressure meets the rupture with no gradient, so it hardly feels where that is. Its
    perturbation has a gradient there, and would be only first-order accurate. A ruptured cell lacks the
    share s of the oil that it would lack if wholly ruptured, so the film ends (1.5 - s) steps from the
    last full node.
    """
    demand = patch.net(patch.dragged)
    share = patch.lack * (1 / np.where(demand > 0, demand, np.inf) / patch.mesh.axis.widths)
    return patch.state.cavitated * (1 / (1.5 - np.minimum(np.maximum(share, 0.0), 1.0)) - 1)


def _matrix(values: Array) -> Matrix:
    (xx, xy), (yx, yy) = values.tolist()
    return (xx, xy), (yx, yy)
