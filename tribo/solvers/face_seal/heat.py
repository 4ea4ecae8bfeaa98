"""The heat flux of friction, from the liquid's shear and the asperities' rubbing, resolved into `FaceModes`.

    q = viscosity (speed r)^2 shear_rate(h) + friction speed r contact_pressure(h)

The viscosity is one for the whole film: the liquid's, at the mean temperature of the faces.
"""

from __future__ import annotations

import math

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.loads import SealDuty
from tribo.solvers.face_seal.modes import MEAN, FaceModes
from tribo.solvers.face_seal.rings import RingCooling

MOST_STEPS = 200


class FaceHeat:
    """`duty` has the viscosity of the liquid before it is warmed."""

    def __init__(self, modes: FaceModes, duty: SealDuty, cooling: RingCooling | None = None) -> None:
        self.modes, self.duty, self.cooling = modes, duty, cooling
        self._thins = cooling is not None and cooling.liquid.thins
        self._roughness = roughness = duty.roughness
        sliding = duty.speed * modes.radii[:, None, None]
        self._drag, self._rub = duty.viscosity * sliding**2, roughness.friction * roughness.strength * sliding
        self._last: tuple[SealGap, tuple[Array, Array]] | None = None

    def viscosity(self, gap: SealGap) -> float:
        return self.duty.viscosity * (self._thinning(*self.parts(gap))[0] if self._thins else 1.0)

    def flux(self, gap: SealGap) -> Array:
        """The amplitude of each shape in the heat flux, in W/m^2."""
        return self.modes.amplitudes(self._field(gap))

    def radial_flux(self, gap: SealGap) -> Array:
        """The flux at each of the modes' radii, as a mean round the face."""
        return self._field(gap).mean(axis=(1, 2))

    def slope(self, gap: SealGap) -> Array:
        """The derivative of `flux` (rows) with respect to the amplitudes (columns)."""
        film, roughness = self.modes.films(gap), self._roughness
        ratio, feedback, shear = 1.0, 0.0, film
        if self._thins:
            shear, rubbing = self.parts(gap)
            ratio, feedback = self._thinning(shear, rubbing)
        field = -ratio * self._drag * roughness.shear_slope(film) - self._rub * roughness.touching_slope(film)
        slope = self.modes.products(field)
        if feedback and self.cooling:
            per_area = (self.cooling.mean_rise / self.modes.weights)[:, None, None]
            slope += feedback * np.outer(self.modes.amplitudes(shear), self.modes.means(per_area * field))
        return slope

    def work(self, gap: SealGap) -> Array:
        """The part of `flux` that causes wear: the asperities' if the faces are rough, and else all of it."""
        return self.modes.amplitudes(self.parts(gap)[1]) if self._roughness else self.flux(gap)

    def work_slope(self, gap: SealGap) -> Array:
        """The derivative of `work`, for rough faces."""
        return self.modes.products(-self._rub * self._roughness.touching_slope(self.modes.films(gap)))

    def speed_for_slope(self, gap: SealGap, wanted: float) -> float:
        """The speed at which the mean flux rises by `wanted` as the film thins, at the duty's viscosity."""
        film, radii, roughness = self.modes.films(gap), self.modes.radii[:, None, None], self._roughness
        square = self.duty.viscosity * self.modes.means(radii**2 * roughness.shear_slope(film))[MEAN]
        linear = self.modes.means(radii * roughness.touching_slope(film))[MEAN]
        linear *= roughness.friction * roughness.strength
        return float(2 * wanted / (linear + math.sqrt(max(linear**2 + 4 * square * wanted, 0.0))))

    def parts(self, gap: SealGap) -> tuple[Array, Array]:
        """The flux of the unwarmed liquid's shear, and that of the asperities."""
        if self._last is None or self._last[0] is not gap:
            film, roughness = self.modes.films(gap), self._roughness
            self._last = gap, (self._drag * roughness.shear_rate(film), self._rub * roughness.touching(film))
        return self._last[1]

    def _field(self, gap: SealGap) -> Array:
        shear, rubbing = self.parts(gap)
        return (self._thinning(shear, rubbing)[0] if self._thins else 1.0) * shear + rubbing

    def _thinning(self, shear: Array, rubbing: Array) -> tuple[float, float]:
        """The film's viscosity over the liquid's, and its change for each degree that other heat adds.

        The viscosity is convex in the temperature, so Newton's method from below cannot overshoot.
        """
        assert self.cooling is not None
        by_shear, by_rubbing = (float(self.cooling.mean_rise @ q.mean(axis=(1, 2))) for q in (shear, rubbing))
        rise = by_rubbing
        for _ in range(MOST_STEPS):
            ratio, rate = self.cooling.liquid.thinning(rise)
            step = (by_rubbing + ratio * by_shear - rise) / (1 - rate * by_shear)
            if abs(step) <= 1e-13 * rise:
                return ratio, rate / (1 - rate * by_shear)
            rise += step
        raise ConvergenceError("the faces' temperature did not converge")
