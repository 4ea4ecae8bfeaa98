"""The steady shape of faces that distort with their own friction heat, and its stability.

The heat shapes the gap, and the gap sets the heat. With x the amplitudes of `FaceModes`, the steady state is
``x = compliance @ flux(x)``. "Cold" faces have no thermal distortion, and "warm" ones have it.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tribo.errors import ConvergenceError, NoSteadyState
from tribo.solvers.face_seal.distortivity import Distortivity
from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.heat import FaceHeat
from tribo.solvers.face_seal.modes import CONE, MEAN, FaceModes

TOLERANCE = 1e-10
MOST_STEPS = 60
CLOSING_STEPS = 40


class FaceDistortion:
    """Finds the warm shape of cold faces by Newton's method. Each solve starts from the one before."""

    def __init__(self, heat: FaceHeat, distortivity: Distortivity, gap: SealGap) -> None:
        self._heat, self._modes, self._distortivity = heat, heat.modes, distortivity
        self._compliance = distortivity.compliance(heat.modes, gap, heat.duty.speed)
        self._amplitudes = np.zeros(heat.modes.size)
        # Waves that lag their heat drift, so the Jacobian then shows the stability of mean and cone only.
        self._standing = np.s_[: CONE + 1, : CONE + 1] if distortivity.passing else np.s_[:, :]

    def at_clearance(self, cold: SealGap) -> SealGap:
        """The warm gap with the faces held at their axial position."""
        if not self._distortivity:
            return cold
        amplitudes = np.zeros(self._modes.size)
        for _ in range(MOST_STEPS):
            gap = self._modes.displace(cold, amplitudes) if amplitudes.any() else cold
            jacobian = self.jacobian(gap)
            if _growing(jacobian[self._standing]):
                raise NoSteadyState(
                    f"thermoelastic runaway: at this clearance {self._cause(jacobian[self._standing])} "
                    "faster than the distortion can settle; lower the speed, widen the film, or let the "
                    "seal find its own film with balance_ratio"
                )
            step = np.linalg.solve(jacobian, self.from_heat(gap) - amplitudes)
            if np.abs(step).sum() < TOLERANCE * gap.mean_film_thickness:
                self._refuse_new_wave(gap, tilts=False)
                return gap
            while self._modes.displace(cold, amplitudes + step).tightest.film < gap.tightest.film / 2:
                step /= 2
            amplitudes += step
            if gap.tightest.film < 1e-4 * cold.tightest.film:
                raise NoSteadyState("the faces touch: thermal distortion closes the film")
        raise ConvergenceError(f"the thermal distortion did not converge in {MOST_STEPS} steps")

    def at_min_film(self, cold: SealGap, min_film_thickness: float) -> SealGap:
        """The warm gap, moved along the axis to have this least film.

        As the faces close, the clearance passes through a minimum at the point of runaway, while the least
        film keeps falling. So this also finds the tall waves beyond it, which are stable only under load.
        """
        if not self._distortivity:
            return cold.with_least_film(min_film_thickness)
        amplitudes = self._amplitudes.copy()
        for _ in range(MOST_STEPS):
            gap = self._modes.displace(cold, amplitudes).with_least_film(min_film_thickness)
            residual = (self.from_heat(gap) - amplitudes)[1:]
            jacobian = self.jacobian(gap)
            reduced = jacobian[1:, 1:] - np.outer(jacobian[1:, MEAN], self._modes.at(gap.tightest)[1:])
            step = np.linalg.solve(reduced, residual)
            # If Newton's step heads for an unstable state, shift the eigenvalues to turn it away.
            if step @ residual < 0 and not self._distortivity.passing:
                shift = -2 * min(np.linalg.eigvals(reduced).real.min(), 0)
                step = np.linalg.solve(reduced + shift * np.eye(step.size), residual)
            size = np.abs(step).sum() / gap.mean_film_thickness
            if size < TOLERANCE:
                self._amplitudes = amplitudes
                return gap
            amplitudes[1:] += step / max(1, 2 * size)
        raise ConvergenceError(f"the thermal distortion did not converge in {MOST_STEPS} steps")

    def close_slowly(self, cold: SealGap, widest: float, thinnest: float) -> None:
        """Start afresh, and close the faces slowly. A long step can land on waves in the wrong phase."""
        self._amplitudes = np.zeros(self._modes.size)
        for film in np.geomspace(widest, thinnest, CLOSING_STEPS).tolist():
            self.at_min_film(cold, film)

    def confirm_stable_under_load(self, gap: SealGap, coupled: Array | None = None) -> None:
        """Refuse a balanced state from which the distortion would drift away.

        Beyond the point of runaway, where the mean film rises as the least film falls, one shape grows at a
        fixed clearance. The load holds that one, because its growth lifts the faces apart. It holds no other.
        The `coupled` Jacobian of `CoupledBalance`, whose first row is the force balance, shows that directly.
        """
        if not self._distortivity:
            return
        self._refuse_new_wave(gap, tilts=True)
        jacobian = (self.jacobian(gap) if coupled is None else coupled)[self._standing]
        if coupled is None:
            size = len(jacobian)
            least = self._modes.at(gap.tightest)[:size] @ np.linalg.solve(jacobian, np.eye(size)[MEAN])
            runs_away = _growing(jacobian) != (least < 0)
        else:
            jacobian = jacobian - np.outer(jacobian[:, MEAN], jacobian[MEAN] / jacobian[MEAN, MEAN])
            jacobian[MEAN, MEAN] = 1.0
            runs_away = _growing(jacobian) > 0
        if runs_away:
            raise NoSteadyState(
                f"thermoelastic runaway: {self._cause(jacobian)} in a shape that the load does not hold; "
                "lower the speed or the balance_ratio"
            )

    def needs_free_tilt(self, gap: SealGap) -> bool:
        """Whether one crest would grow at the cost of the others, if the ring could not tilt to even them."""
        return self._new_wave(gap, tilts=False) is not None

    def from_heat(self, gap: SealGap) -> Array:
        """The distortion that this gap's heat makes."""
        return self._compliance @ self._heat.flux(gap)

    def jacobian(self, gap: SealGap) -> Array:
        """The change in the cold shape that goes with each change in the warm one."""
        if not self._distortivity:
            return np.eye(self._modes.size)
        return np.eye(self._modes.size) - self._compliance @ self._heat.slope(gap)

    def quenched_face(self, gap: SealGap) -> str | None:
        """The face on which a new wave would grow, if the other did not take its heat in passing."""
        if self._distortivity.passing or not self._distortivity.conductors:
            return None
        wave = self._new_wave(gap, tilts=True, may_drift=False)
        return wave[0] if wave else None

    def _cause(self, jacobian: Array) -> str:
        rates, shapes = np.linalg.eig(jacobian)
        row = int(np.argmax(np.abs(shapes[:, np.argmin(rates.real)])))
        return "the friction heat " + (
            "cones the faces" if row <= CONE else f"distorts the {self._modes.face(row)}"
        )

    def _refuse_new_wave(self, gap: SealGap, tilts: bool) -> None:
        if wave := self._new_wave(gap, tilts):
            remedy = "lower the speed, widen the film, or give the real waviness"
            if not self._distortivity.conductors:
                remedy += ". A face that conducts takes the heat of hot spots that pass it: give both faces' "
                remedy += "conductivities, and no rotor_heat_share"
            raise NoSteadyState(
                f"thermoelastic runaway: on the {wave[0]}, a new wave, with {wave[1]} crests in a turn, "
                f"grows from any roughness at this speed and film; {remedy}"
            )

    def _new_wave(self, gap: SealGap, tilts: bool, may_drift: bool = True) -> tuple[str, int] | None:
        """The face and number of a growing wave, among the harmonics that symmetry left out of the solve.

        A harmonic next to a multiple of the symmetry loads the crests unevenly, with a net moment. A ring
        that `tilts` relieves that moment, so those harmonics are then not tested. With `may_drift`, a wave
        between two conductors counts only if it also grows when it is free to move round the faces.
        """
        if not (self._distortivity.stator or self._distortivity.rotor):
            return None
        symmetries, passing = (gap.stator_symmetry, gap.rotor.symmetry), self._distortivity.passing
        stator, rotor = (range(1, 8 * symmetry + 9) for symmetry in symmetries)
        every = FaceModes(gap, stator, rotor, self._modes.radii.size)
        numbers = np.zeros(every.size, dtype=int)
        for face, symmetry in zip((every.stator, every.rotor), symmetries, strict=True):
            skipped = (0, 1, symmetry - 1) if tilts else (0,)
            solved = symmetry and not passing
            numbers[face.rows] = 2 * [0 if solved and n % symmetry in skipped else n for n in face.numbers]
        rows = np.flatnonzero(numbers)
        duty = replace(self._heat.duty, viscosity=self._heat.viscosity(gap))
        slope = FaceHeat(every, duty).slope(gap)

        def gain(compliance: Array) -> Array:
            return (compliance @ slope)[np.ix_(rows, rows)]

        standing, one = gain(self._distortivity.compliance(every, gap, duty.speed)), np.eye(rows.size)
        if not (passing or (rows.size and _growing(one - standing))):
            return None
        drifts = may_drift and self._distortivity.conductors
        if drifts and not _growing(one - gain(self._distortivity.drifting_compliance(every, gap, duty))):
            return None
        row = int(rows[np.argmax(np.diag(standing))])
        return every.face(row), int(numbers[row])


def _growing(jacobian: Array) -> int:
    """How many shapes grow with time."""
    return int(np.count_nonzero(np.linalg.eigvals(jacobian).real <= 0))
