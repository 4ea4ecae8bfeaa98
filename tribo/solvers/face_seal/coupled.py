"""The shape and the axial position of a floating pair of rough faces, by Newton's method on both at once.

The asperities' heat rises so steeply as the film thins that several shapes may share one least film. Only the
balance of forces chooses among them. A seal whose thermal cone has worn flat is such a case.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.face_seal.balance import unstable
from tribo.solvers.face_seal.distortion import FaceDistortion
from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.heat import FaceHeat
from tribo.solvers.face_seal.modes import CONE, MEAN

TOLERANCE, LONGEST_STEP = 1e-7, 0.2
"""Newton's step is measured as a share of the local film."""
MOST_STEPS = 100


class CoupledBalance:
    """`excess` gives the force that opens a gap, less the force that closes it."""

    def __init__(
        self, heat: FaceHeat, distortion: FaceDistortion, excess: Callable[[SealGap], float]
    ) -> None:
        self._heat, self._modes, self._distortion, self._excess = heat, heat.modes, distortion, excess

    def solve(self, cold: SealGap, start: SealGap) -> tuple[SealGap, Array]:
        """The running gap next to `start`, and the Jacobian there."""
        modes = self._modes
        amplitudes = modes.amplitudes(modes.films(start) - modes.films(cold))
        gap = modes.displace(cold, amplitudes)
        excess = self._excess(gap)
        liquid = self._liquid_slope(gap, excess)
        for _ in range(MOST_STEPS):
            residual, jacobian = self._distortion.from_heat(gap) - amplitudes, self._jacobian(gap, liquid)
            residual[MEAN] = -excess
            if not jacobian[MEAN, MEAN]:
                raise unstable()
            # If Newton's step heads for an unstable cone, shift the diagonal to turn it away.
            decay = np.linalg.det(jacobian[: CONE + 1, : CONE + 1]) / jacobian[MEAN, MEAN]
            shifted = jacobian.copy()
            shifted[CONE, CONE] += max(-2 * decay, 0.0)
            step = np.linalg.solve(shifted, residual)
            moved = modes.displace(gap, step)
            size = float(np.abs(modes.films(moved) / modes.films(gap) - 1).max())
            size = max(size, abs(moved.tightest.film / gap.tightest.film - 1))
            if size < TOLERANCE:
                return moved, jacobian
            step /= max(1, size / LONGEST_STEP)
            before, amplitudes = excess - self._contact_force(gap), amplitudes + step
            gap = modes.displace(cold, amplitudes)
            excess = self._excess(gap)
            if size > 100 * TOLERANCE:  # Broyden's update, while the change is well above rounding
                liquid += (excess - self._contact_force(gap) - before - liquid @ step) * step / (step @ step)
        raise ConvergenceError(f"the balance of the rough faces did not converge in {MOST_STEPS} steps")

    def _jacobian(self, gap: SealGap, liquid: Array) -> Array:
        """As `FaceDistortion.jacobian`, with the change in the excess force for its first row."""
        jacobian, roughness = self._distortion.jacobian(gap), self._heat.duty.roughness
        springs = roughness.strength * roughness.touching_slope(self._modes.films(gap))
        jacobian[MEAN] = liquid - gap.area * self._modes.means(springs)
        return jacobian

    def _contact_force(self, gap: SealGap) -> float:
        roughness = self._heat.duty.roughness
        touching = self._modes.means(roughness.touching(self._modes.films(gap)))[MEAN]
        return float(gap.area * roughness.strength * touching)

    def _liquid_slope(self, gap: SealGap, excess: float) -> Array:
        """The gradient of the liquid's force, by differences in the mean film, cone and wave height."""
        modes = self._modes
        waves = modes.amplitudes(modes.films(gap))
        waves[: CONE + 1] = 0
        directions = list(np.eye(modes.size)[: CONE + 1])
        if waves.any():
            directions.append(waves / np.linalg.norm(waves))
        step, before, slope = (
            1e-3 * gap.tightest.film,
            excess - self._contact_force(gap),
            np.zeros(modes.size),
        )
        for direction in directions:
            moved = modes.displace(gap, step * direction)
            slope += direction * (self._excess(moved) - self._contact_force(moved) - before) / step
        return slope
