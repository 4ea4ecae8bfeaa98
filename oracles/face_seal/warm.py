"""The faces' temperature and their distortion, by finite elements, for `mixed.py`."""

from __future__ import annotations

from functools import cache

import numpy as np
from rows import Design
from scipy import sparse
from scipy.sparse.linalg import splu, spsolve

BOILING = {1e5: 372.755919, 1e6: 453.035632}
"""The values that IAPWS-IF97 prints for testing programs, in K."""


def viscosity(case: Design, temperature: float) -> float:
    if case.liquid == "water":
        return case.viscosity * np.exp(
            578.919 / (temperature - 137.546) - 578.919 / (case.liquid_temperature - 137.546)
        )
    return case.viscosity * np.exp(-case.viscosity_coefficient * (temperature - case.liquid_temperature))


def elements(nodes: np.ndarray, weight: np.ndarray) -> tuple[sparse.spmatrix, sparse.spmatrix]:
    """The stiffness and the lumped mass of linear elements, with a `weight` on each."""
    size = np.diff(nodes)
    slope = sparse.diags([-1.0, 1.0], [0, 1], (size.size, nodes.size))
    return slope.T @ sparse.diags(weight / size) @ slope, sparse.diags(abs(slope).T @ (weight * size / 2))


class Rings:
    """The two rings' sections as one mesh, with the faces at z = 0. `areas` belong to the face's nodes."""

    def __init__(self, case: Design, cells: int = 320) -> None:
        share = (1 - np.cos(np.linspace(0, np.pi, cells + 1))) / 2
        self.r = case.inner_radius + share * (case.outer_radius - case.inner_radius)
        depth = np.linspace(0, 1, 161)[1:] ** 2
        z = np.r_[-case.rotor_length * depth[::-1], 0, case.stator_length * depth]
        radial, ring = elements(self.r, np.pi * (self.r[1:] + self.r[:-1]))
        axial, layer = elements(z, np.where(z[1:] > 0, case.stator_conductivity, case.rotor_conductivity))
        wet = self.r == self.r[-1 if case.outer_pressure >= case.inner_pressure else 0]
        cooled = sparse.diags(case.heat_transfer_coefficient * 2 * np.pi * self.r * wet)
        length = elements(z, np.ones(z.size - 1))[1]
        matrix = sparse.kron(layer, radial) + sparse.kron(axial, ring) + sparse.kron(length, cooled)
        self._factors, self._face = splu(matrix.tocsc()), depth.size * self.r.size + np.arange(self.r.size)
        self.areas = ring.diagonal()
        self.mean_rise = self.rise(np.ones(self.r.size)) * self.areas / self.areas.sum()  # by reciprocity

    def rise(self, flux: np.ndarray) -> np.ndarray:
        load = np.zeros(self._factors.shape[0])
        load[self._face] = flux * self.areas
        return self._factors.solve(load)[self._face]


def compliance(case: Design, face: str, number: int) -> complex:
    """How far the faces rise under a unit wave of heat that stands on this one."""
    kappa = 2 * number / (case.inner_radius + case.outer_radius)
    if not case.stator_heat_capacity:
        conductivity = case.stator_conductivity + case.rotor_conductivity
        return getattr(case, f"{face}_expansion") / (conductivity * kappa**2)
    felt = (0.0, number * case.speed) if face == "stator" else (-number * case.speed, 0.0)
    stator = case.stator_expansion, case.stator_conductivity, felt[0] * case.stator_heat_capacity
    rotor = case.rotor_expansion, case.rotor_conductivity, felt[1] * case.rotor_heat_capacity
    return _two_half_planes(kappa, stator, rotor)


@cache
def _two_half_planes(kappa: float, *faces: tuple[float, float, float]) -> complex:
    """A face is its expansion, its conductivity, and its heat capacity times the frequency it feels."""
    depth = np.linspace(0, 1, 4001)[1:] ** 3 * 15 / kappa
    y = np.r_[-depth[::-1], 0, depth]
    expansion, conductivity, storage = (np.where(y[1:] > 0, *pair) for pair in zip(*faces, strict=True))
    matrix = (
        elements(y, conductivity)[0].tocsc() + elements(y, conductivity * kappa**2 + 1j * storage)[1].tocsc()
    )
    temperature = spsolve(matrix.tocsc(), (y == 0) + 0j)
    return complex(2 * np.sum(elements(y, expansion)[1] @ (temperature * np.exp(-kappa * abs(y)))))
