"""Thermoelastic distortion: friction heat raises the faces where the film is thin, which thins it further.

A harmonic of the heat flux with n waves in a turn raises a face by

    expansion x share x flux / (conductivity (n / mean_radius)^2)

for n from 2 up (n = 1 is a tilt, which is held as given). The mean heat cones the faces in proportion to the
friction power.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.heat import FaceHeat
from tribo.solvers.face_seal.hot_spots import RingMaterial, in_phase_compliance, rise_per_flux
from tribo.solvers.face_seal.loads import SealDuty
from tribo.solvers.face_seal.modes import CONE, MEAN, FaceModes

LOWEST_WAVE = 2


@dataclass(frozen=True)
class Distortivity:
    """For each face, expansion x share of the heat / conductivity (m/W); and the coning per watt (rad/W).

    `conductors` are the stator's and the rotor's materials, if both conduct and divide the heat themselves.
    With `passing`, a face takes the heat of the waves that it slides past, by the law in `hot_spots`.
    """

    stator: float = 0.0
    rotor: float = 0.0
    coning: float = 0.0
    conductors: tuple[RingMaterial, RingMaterial] | None = None
    passing: bool = False

    def __bool__(self) -> bool:
        return bool(self.stator or self.rotor or self.coning)

    def compliance(self, modes: FaceModes, gap: SealGap, speed: float) -> Array:
        """The distortion in each shape (rows) for a unit heat flux in each shape (columns)."""
        matrix = np.zeros((modes.size, modes.size))
        matrix[CONE, MEAN] = self.coning * gap.area * gap.width
        for face, distortivity in ((modes.stator, self.stator), (modes.rotor, self.rotor)):
            if self.passing and self.conductors:
                passes = face.numbers * speed
                seen = (0.0, passes) if face is modes.stator else (-passes, 0.0)
                lagging = rise_per_flux(self.conductors, face.numbers / gap.mean_radius, seen)
                along = np.diag(lagging * (face.numbers >= LOWEST_WAVE))
                matrix[face.rows, face.rows] = -np.block(
                    [[along.real, along.imag], [-along.imag, along.real]]
                )
                continue
            rise = np.where(
                face.numbers < LOWEST_WAVE, 0, distortivity * (gap.mean_radius / face.numbers) ** 2
            )
            matrix[face.rows, face.rows] = np.diag(-np.tile(rise, 2))
        return matrix

    def drifting_compliance(self, modes: FaceModes, gap: SealGap, duty: SealDuty) -> Array:
        """As `compliance`, for new waves that are free to drift between two `conductors`.

        The asperities that a wave loads press it back, by ``2 pressure / (modulus kappa)``.
        """
        assert self.conductors is not None
        matrix, roughness = np.zeros((modes.size, modes.size)), duty.roughness
        yielding = np.zeros(modes.size)
        for face in (modes.stator, modes.rotor):
            rise = [
                in_phase_compliance(self.conductors, number, gap.mean_radius, duty.speed)
                * (number >= LOWEST_WAVE)
                for number in face.numbers.tolist()
            ]
            matrix[face.rows, face.rows] = np.diag(-np.tile(rise, 2))
            yielding[face.rows] = np.tile(2 * gap.mean_radius / (roughness.modulus * face.numbers), 2)
        springs = modes.products(roughness.strength * roughness.touching_slope(modes.films(gap)))
        return np.linalg.solve(np.eye(modes.size) + yielding[:, None] * springs, matrix)

    def critical_speed(self, gap: SealGap, duty: SealDuty, points: int) -> float | None:
        """The speed above which two waves grow on even faces with this clearance and coning, by `compliance`.

        For narrow, smooth, parallel faces it is ``2 h / (r^2 sqrt(viscosity distortivity))``.
        """
        distortivity = max(self.stator, self.rotor)
        if not distortivity or self.passing:
            return None
        even = SealGap(gap.inner_radius, gap.outer_radius, gap.clearance, gap.coning)
        heat = FaceHeat(FaceModes(even, (), (), points), duty)
        return heat.speed_for_slope(even, (LOWEST_WAVE / gap.mean_radius) ** 2 / distortivity)
