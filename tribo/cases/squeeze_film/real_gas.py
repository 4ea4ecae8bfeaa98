"""Slip and gas inertia: their closed forms, and what slip does to the paper's damper."""

from __future__ import annotations

import math

import numpy as np

from tribo.cases.squeeze_film.designs import SUPPORT, ring
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.model import Column, Table

SUITE = Suite("squeeze-film-real-gas", model="squeeze-film", title="Squeeze film: slip and gas inertia")

_DISC = ring("axial", 0.0)
_AIR_PATH = 66e-9


def _stefan(clearance: float) -> float:
    return 1.5 * math.pi * _DISC["viscosity"] * _DISC["outer_radius"] ** 4 / clearance**3


@SUITE.case("First-order slip", "exact", any_solver=True)
def first_order(checker: Checker) -> None:
    r"""A gas that is only slightly rarefied slips at each wall as if the wall were $\sigma_p \lambda$ further
    off. Stefan's damping of a slow disc then falls to

    $$c = \frac{3 \pi \mu r_o^4}{2 h^3 (1 + 6 \sigma_p \mathrm{Kn})}.$$

    For diffuse walls the BGK equation gives $\sigma_p = 1.147$. Maxwell's estimate of 1 misses an eighth of
    the effect.
    """
    for knudsen in (0.002, 0.01):
        run = checker.solve(**_DISC, frequency=1e-4, mean_free_path=knudsen * _DISC["clearance"])
        tolerance = Tolerance("The next term is under 12 Kn².", relative=12 * knudsen**2)
        expected = _stefan(_DISC["clearance"]) / (1 + 6 * 1.1466 * knudsen)
        checker.expect(f"Kn = {knudsen:g}", run, "damping", expected, tolerance)


@SUITE.case("Fukui and Kaneko's flow", "reproduction", any_solver=True, origin="other-program")
def tabled(checker: Checker) -> None:
    """Further from the continuum, Stefan's damping falls by the factor in the dataset rarefied-flow."""
    tolerance = Tolerance("That of the table.", relative=0.005)
    for knudsen, factor in ((0.05, 1.3598), (2.0, 21.962)):
        run = checker.solve(**_DISC, frequency=1e-4, mean_free_path=knudsen * _DISC["clearance"])
        checker.expect(
            f"damping at Kn = {knudsen:g}", run, "damping", _stefan(_DISC["clearance"]) / factor, tolerance
        )
        checker.expect(f"factor at Kn = {knudsen:g}", run, "flow_factor", factor, tolerance)


@SUITE.case("The gas as an added mass", "exact", any_solver=True)
def added_mass(checker: Checker) -> None:
    r"""Under a disc on a thick film the gas is incompressible, and its inertia shows as the stiffness
    $-m_a \omega^2$. A parabolic flow has $m_a = 3 \pi \rho r_o^4 / 20 h$. In a fast one, viscosity is
    confined to two layers of thickness $\delta = \sqrt{2 \mu / \rho \omega}$, and
    $m_a = \pi \rho r_o^4 (1 + \delta / h) / 8 h$.
    """
    clearance, density = 2e-3, 1.2
    # The huge ambient pressure keeps the gas incompressible.
    design = _DISC | {"clearance": clearance, "density": density, "ambient_pressure": 1e11}
    plug = math.pi * density * _DISC["outer_radius"] ** 4 / (8 * clearance)
    tolerance = Tolerance("The terms left out, and the gas's compression, are smaller.", relative=1e-3)
    for name, reynolds, mass in (("slow", 0.1, 1.2 * plug), ("fast", 1e4, plug * (1 + math.sqrt(2 / 1e4)))):
        frequency = reynolds * _DISC["viscosity"] / (density * clearance**2)
        run = checker.solve(**design, frequency=frequency)
        checker.expect(name, run, "stiffness", -mass * frequency**2, tolerance)


@SUITE.case("What slip does to the paper's damper", "property", any_solver=True)
def damper(checker: Checker) -> None:
    """Miller & Green leave slip out. In air, with a mean free path of 66 nm, their 2 µm film has a Knudsen
    number of 0.033. Slip lets the gas out sooner, so it must lower the stiffness at every frequency.
    """
    frequencies = 2 * math.pi * np.geomspace(0.5, 5000, 13)
    design = ring("axial") | SUPPORT["axial"]
    no_slip, slipping = (
        [
            checker.solve(**design, frequency=float(frequency), mean_free_path=path)
            for frequency in frequencies
        ]
        for path in (None, _AIR_PATH)
    )
    changes = {
        name: np.array(
            [100 * (new[name] / old[name] - 1) for old, new in zip(no_slip, slipping, strict=True)]
        )
        for name in ("stiffness", "damping", "natural_frequency", "decay_rate")
    }
    reason = "A faster leak cannot stiffen a film."
    checker.bound("least loss of stiffness, %", -changes["stiffness"].max(), "above", 0, reason, at=slipping)
    columns = [
        Column(f"{name.replace('_', ' ')}, %", "number", v[::3].round(1)) for name, v in changes.items()
    ]
    columns.insert(0, Column("frequency", "frequency", frequencies[::3]))
    checker.table(Table("changes", "The change that slip makes", tuple(columns)))
    curves = tuple(
        Series(frequencies, changes[name], name.capitalize(), "line-points")
        for name in ("stiffness", "damping")
    )
    panel = Panel(Axis("Frequency", "frequency", log=True), Axis("Change with slip, %"), curves)
    checker.figure(Figure("slip", "The change that slip makes to the paper's damper.", (panel,), columns=1))
