"""ROSS's dynamic factor, which includes the damper's force where ours does not."""

from __future__ import annotations

import numpy as np

from tribo.harness.planning.suite import Checker, Discrepancy, Suite, Tolerance
from tribo.solvers.gear.design import mesh_of, start_of
from tribo.solvers.gear.response import settle
from tribo.solvers.gear.trajectory import Trajectory

SUITE = Suite("gear-ross", model="gear")
_LAST_ROW = Discrepancy(2.8662, 1e-3, "It follows from the difference in this row's greatest displacement.")


@SUITE.case("The force of teeth and damper together", "independent", any_solver=False, origin="other-program")
def total_force(checker: Checker) -> None:
    r"""The output `dynamic_factor` is the teeth's elastic force alone. ROSS adds the damper's, so its factor
    is compared with the greatest $w g(u) + 2 \zeta \dot u$ in contact, over $f_0$.
    """
    tolerance = Tolerance("As for the extremes, over this pair's static deflection.", absolute=0.008)
    for number, row in enumerate(checker.dataset.rows, 1):
        mesh = mesh_of(row.inputs)
        response = settle(mesh, start_of(row.inputs))
        time = np.linspace(0, response.period * mesh.duration, 2001)
        u, v = Trajectory(mesh, response.state, response.period).at(time)
        force = mesh.tooth_load(time, u) + 2 * mesh.damping * v * (np.abs(u) > 1)
        known = _LAST_ROW if row is checker.dataset.rows[-1] else None
        expected = float(row.printed["total_factor"])
        checker.compare(f"row {number}", force.max() / mesh.preload, expected, tolerance, discrepancy=known)
