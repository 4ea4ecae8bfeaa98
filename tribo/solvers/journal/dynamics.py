"""Stiffness and damping, by perturbing the film. The feed stays where it is, and so does the viscosity.

At a whirl ratio g the film's impedance is K + i g C. It depends on g where a cavity stores oil, and where
pads move: they whirl with the journal, and are then taken out of the equations.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.cavity import ConservingState
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.performance import Matrix, threshold
from tribo.solvers.journal.reynolds import Film
from tribo.solvers.journal.sheet import Sheet

_SLOWEST = 1e-4  # the whirl ratio that stands for 0
_FIRST_WHIRL = 0.5
_MOVES = np.eye(2)


@dataclass(frozen=True)
class Whirl:
    """The whirl ratio of the coefficients, and a pad's masses times C omega^2 as forces of the film."""

    ratio: float = 1.0
    pad_mass: float = 0.0
    tilt_mass: float = 0.0  # the moment of inertia over the square of the pivot's radius

    @property
    def frequency(self) -> float:
        return max(self.ratio, _SLOWEST)


class Dynamics:
    def __init__(self, film: Film, whirl: Whirl) -> None:
        self.film, self.whirl = film, whirl
        self.steady = not (film.bore.tilting or film.bore.conserving)
        self._impedances: dict[float, Array] = {}

    def coefficients(self, unit: float, ratio: float | None = None) -> tuple[Matrix, Matrix]:
        """Stiffness and damping, over a `unit` of force."""
        if self.steady:
            stiffness, damping = self._summed
            return _matrix(stiffness / unit), _matrix(damping / unit)
        film, whirl = self.film, self.whirl if ratio is None else replace(self.whirl, ratio=ratio)
        own = self.impedances(whirl.frequency)
        total = reduced(film, own, whirl, film.duty.compliance) if film.bore.tilting else own.sum(axis=0)
        return _matrix(total.real / unit), _matrix(total.imag / (whirl.frequency * unit))

    def impedances(self, ratio: float) -> Array:
        """That of each loaded sheet, if its land is held still."""
        if ratio not in self._impedances:
            found = [
                _stored(sheet, sheet.state, ratio)
                if isinstance(sheet.state, ConservingState)
                else self._unstored[index][0] + 1j * ratio * self._unstored[index][1]
                for index, sheet in enumerate(self.film.sheets)
                if self.film.seats[index].loaded
            ]
            self._impedances[ratio] = np.array(found).reshape(-1, 2, 2)
        return self._impedances[ratio]

    def onset(self, unit: float, likely: float | None = None) -> tuple[float, float] | None:
        """As `threshold`, with the coefficients at the frequency of the whirl itself.

        `likely` is that frequency on another grid.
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
    def _summed(self) -> Array:
        return np.add.reduce(self._unstored)

    @cached_property
    def _unstored(self) -> list[tuple[Array, Array]]:
        """Each sheet's K and C, under Reynolds' condition."""
        found = []
        for sheet in self.film.sheets:
            extra, along = _rupture_shift(sheet), sheet.around.conductance * sheet.mesh.axis.widths
            leak = np.zeros(extra.shape)
            leak[:-1] = along * extra[1:]
            leak[1:] += along * extra[:-1]
            # The equations are symmetric, so one response to each force's weights serves every inflow.
            weights = (sheet.normal * sheet.mesh.shares)[..., None] * sheet.mesh.axis.weights
            adjoint = sheet.state.respond(weights, leak)
            stiffness = adjoint.reshape(2, -1).dot(sheet.inflows(_MOVES).reshape(2, -1).T)
            damping = (adjoint @ sheet.mesh.axis.widths * sheet.mesh.widths).dot(sheet.normal.T)
            found.append((-stiffness, -2 * damping))
        return found


def reduced(film: Film, own: Array, whirl: Whirl, compliance: float) -> Array:
    """The loaded pads' impedances, each in series with its seat: free to tilt, and on its pivot's spring."""
    pivots = np.array(
        [pivot for pivot, seat in zip(film.bore.pivots, film.seats, strict=True) if seat.loaded]
    )
    ways, seat = [1j * pivots], [-whirl.tilt_mass * whirl.frequency**2]
    if compliance:
        ways.append(pivots)
        seat.append(1 / compliance - whirl.pad_mass * whirl.frequency**2)
    free = np.array([np.real(ways), np.imag(ways)]).transpose(2, 0, 1)
    pushed = free.swapaxes(1, 2) @ own
    return (own - own @ free @ np.linalg.solve(pushed @ free + np.diag(seat), pushed)).sum(axis=0)


def _stored(sheet: Sheet, state: ConservingState, ratio: float) -> Array:
    """The impedance of a film that conserves mass."""
    net = state.film.network
    inflows = sheet.inflows(_MOVES) + 2j * ratio * sheet.normal[..., None] * sheet.grid.area
    ahead = np.roll(_rupture_shift(sheet), -1, axis=0) * ~state.cavitated
    conductance = state.conductance * (1 + net.join(ahead[: len(sheet.grid.steps)], 0.0))
    return -sheet.force_of(state.oscillate(inflows, 2 * ratio, conductance))


def _rupture_shift(sheet: Sheet) -> Array:
    """What a link to each ruptured node gains, if the rupture is moved to where it lies between nodes.

    The steady pressure meets the rupture with no gradient, so it hardly feels where that is. Its
    perturbation has a gradient there, and would be only first-order accurate. A ruptured cell lacks the
    share s of the oil that it would lack if wholly ruptured, so the film ends (1.5 - s) steps from the
    last full node.
    """
    demand = sheet.net(sheet.dragged)
    share = sheet.lack * (1 / np.where(demand > 0, demand, np.inf) / sheet.mesh.axis.widths)
    return sheet.state.cavitated * (1 / (1.5 - np.minimum(np.maximum(share, 0.0), 1.0)) - 1)


def _matrix(values: Array) -> Matrix:
    (xx, xy), (yx, yy) = values.tolist()
    return (xx, xy), (yx, yy)
