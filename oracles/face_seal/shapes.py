"""The warm and worn shape of two uneven faces, for `combined.py` and `wavy.py`.

A shape is a vector in tenths of a micrometre: the mean widening, the height of the cone, and the complex
harmonics of the stator and then of the rotor. The heat is sampled at every pair of the two faces' angles.
"""

from __future__ import annotations

import numpy as np
from mixed import warm_viscosity
from rows import Design
from scipy.integrate import solve_ivp
from scipy.optimize import root
from warm import Rings, compliance

UNIT, HARMONICS, SAMPLES = 1e-7, 10, 48


class Shaped(Design):
    """A design whose faces have the harmonics `on_stator` and `on_rotor` too: numbers, and amplitudes."""

    def film(self, radius: np.ndarray | float, angle: np.ndarray | float, time: complex = 0.0) -> np.ndarray:
        added = _height(self.on_stator, angle) + _height(self.on_rotor, angle - self.speed * time)
        return super().film(radius, angle, time) + added


def _height(harmonics: tuple[np.ndarray, np.ndarray], angle: np.ndarray | float) -> np.ndarray:
    numbers, amplitudes = harmonics
    return (np.exp(1j * np.multiply.outer(angle, numbers)) @ amplitudes).real


class Faces:
    """One design's faces. Fields are indexed by the stator's angle, the rotor's angle and the radius."""

    def __init__(self, case: Design) -> None:
        self.case, self.rings = case, Rings(case, 120)
        self.r, self.weights = self.rings.r, self.rings.areas / self.rings.areas.sum()
        self.across = (self.r - self.weights @ self.r) / np.ptp(self.r)
        symmetries = 1 if case.tilt else case.stator_waves, case.rotor_waves
        self.numbers = [waves * np.arange(1, HARMONICS + 1 if waves else 0) for waves in symmetries]
        self.angles = [np.arange(SAMPLES) * 2 * np.pi / SAMPLES / n if n else np.zeros(1) for n in symmetries]
        self.size = 2 + 2 * sum(numbers.size for numbers in self.numbers)
        self._swelling = np.array(
            [
                compliance(case, face, number) * (number > 1)
                for face, numbers in zip(("stator", "rotor"), self.numbers, strict=True)
                for number in numbers.tolist()
            ]
        )
        self._films = np.geomspace(1e-8, 1e-4, 20_001)
        self._shear_factors = self._films * case.shear_rate(self._films)
        self._thermal = np.zeros(self.size)

    def shaped(self, shape: np.ndarray) -> Shaped:
        case, cone = self.case, UNIT * shape[1]
        stator, rotor = np.split(UNIT * shape[2:].view(complex), [self.numbers[0].size])
        waves = {"on_stator": (self.numbers[0], stator), "on_rotor": (self.numbers[1], rotor)}
        return Shaped(case.printed | waves).but(
            clearance=case.clearance + UNIT * shape[0] + cone * self.across[0],
            coning=case.coning + cone / np.ptp(self.r),
        )

    def film(self, shape: np.ndarray, finer: int = 1) -> np.ndarray:
        """With `finer` times the angles, on the two edges only."""
        stator, rotor = (np.arange(finer * a.size) * a[1] / finer if a.size > 1 else a for a in self.angles)
        stator, rotor, radii = stator[:, None, None], rotor[:, None], self.r[[0, -1]] if finer > 1 else self.r
        return self.shaped(shape).film(radii, stator, (stator - rotor) / self.case.speed)

    def heat(self, shape: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The film's viscosity, and the flux from its shear and from the asperities."""
        case, h = self.case, np.maximum(self.film(shape), self._films[0])
        sliding = case.speed * self.r
        shear = sliding**2 * np.interp(h, self._films, self._shear_factors) / h
        rubbing = case.contact_friction * sliding * case.contact_pressure(h)
        warmed = warm_viscosity(case, self.rings, shear.mean(axis=(0, 1)), rubbing.mean(axis=(0, 1)))
        return warmed, warmed * shear, rubbing

    def resolved(self, flux: np.ndarray) -> np.ndarray:
        """A flux in the terms of a shape."""
        radial, torus = flux.mean(axis=(0, 1)) * self.weights, flux @ self.weights
        harmonics = [
            2 * np.fft.fft(torus.mean(axis=1 - axis))[1 : numbers.size + 1] / SAMPLES
            for axis, numbers in enumerate(self.numbers)
        ]
        cone = radial @ self.across / (self.weights @ self.across**2)
        return np.r_[radial.sum(), cone, np.concatenate(harmonics).view(float)] / UNIT

    def warm(self, cold: np.ndarray) -> np.ndarray:
        """The shape that its own heat keeps. Held faces keep their mean film, and others their tight edge."""
        case = self.case
        per_flux = case.thermal_coning * self.rings.areas.sum() * np.ptp(self.r)
        pivot = 0 if case.clearance else self.across[0 if case.thermal_coning > 0 else -1]

        def excess(thermal: np.ndarray) -> np.ndarray:
            flux = self.resolved(sum(self.heat(cold + thermal)[1:]))
            cone, swell = per_flux * flux[0], -self._swelling * flux[2:].view(complex)
            return np.r_[-pivot * cone, cone, swell.view(float)] - thermal

        # The offset keeps the solver's steps and differences, which are relative, of one size.
        found = root(lambda x: excess(x - 1), self._thermal + 1, options={"factor": 0.1})
        if not abs(excess(found.x - 1)).max() < 1e-5:
            raise RuntimeError("no convergence")
        self._thermal = found.x - 1
        return cold + self._thermal

    def worn(self) -> np.ndarray:
        """The cold shape of held faces, after their running time."""
        case, sizes = self.case, [2, *(2 * numbers.size for numbers in self.numbers)]
        faces = case.stator_wear_coefficient, case.rotor_wear_coefficient
        per_work = np.repeat([sum(faces), *faces], sizes)

        def rates(time: float, wear: np.ndarray) -> np.ndarray:
            _, shear, rubbing = self.heat(self.warm(wear))
            return per_work * self.resolved(rubbing if case.roughness else shear)

        return (
            solve_ivp(rates, (0, case.running_time), np.zeros(self.size), rtol=1e-5, atol=1e-6)
            .y[:, -1]
            .copy()
        )
