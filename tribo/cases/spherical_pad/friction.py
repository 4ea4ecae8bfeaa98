"""The friction: the paper's Eq. 7 beside the true torque, and the drag of pads that carry nothing."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from tribo.cases.spherical_pad.designs import BASE, HALF_PERCENT, PAPER, cylinder, solve
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite
from tribo.model import Column, Table
from tribo.solvers.spherical_pad.solve import bearing_of

SUITE = Suite("spherical-pad-friction", model="spherical-pad", title="Tilting pads: friction", source=PAPER)

# The design "slip" of the dataset spherical-pad-rarefied, and its value of Eq. 7.
_SLIP, _SLIP_PRINTED = {"mean_free_path": 0.03, "load_angle": math.radians(20)}, 7.83429


def _both(checker: Checker, **changes: Any) -> tuple[float, float]:
    """The torque, and Eq. 7 as printed."""
    inputs = checker.model.build(BASE | changes)
    bearing = bearing_of(inputs)
    drag = bearing.drag(bearing.at(np.array([0, -inputs.eccentricity, inputs.axial_eccentricity])))
    return float(drag.sum()), float((drag / np.sin(bearing.pad.grid.y) ** 2).sum())


@SUITE.case("Eq. 7 as printed, beside the torque", "independent", any_solver=False)
def equation_7(checker: Checker) -> None:
    r"""With the shear stress $\tau = \frac{\sin\phi}{H} + \frac{3 H}{\Lambda \sin\phi} P_\theta$, the paper's
    friction is $\iint \tau \, d\phi \, d\theta$. The torque is $\iint \tau \sin^2\phi \, d\phi \, d\theta$,
    with one sine for the element of area and one for the lever. Use the first to compare with the paper's
    figures, and the second for power. The bearing is centred, with four 80° pads and a preload of 0.5.
    """
    checker.compare("against collocation", _both(checker, **_SLIP)[1], _SLIP_PRINTED, HALF_PERCENT)
    numbers = np.array([1.0, 3.0, 10.0, 30.0, 100.0])
    centred = {"eccentricity": 0.0, "axial_eccentricity": 0.0, "refinement": 0.5}
    torque, printed = np.transpose([_both(checker, **centred, bearing_number=float(n)) for n in numbers])
    columns = {"bearing number": numbers, "torque": torque, "Eq. 7": printed, "ratio": printed / torque}
    table = tuple(Column(name, "number", values.round(3)) for name, values in columns.items())
    checker.table(Table("equation-7", "The friction of a band from 45° to 90°, both ways", table))
    curves = Series(numbers, torque, "Torque", "line-points"), Series(numbers, printed, "Eq. 7", "dashed")
    panel = Panel(Axis("Bearing number", log=True), Axis("Friction, dimensionless"), curves)
    checker.figure(Figure("equation-7", "The paper's Eq. 7, and the torque.", (panel,), columns=1))


@SUITE.case("An unloaded pad still drags", "exact", any_solver=True)
def unloaded(checker: Checker) -> None:
    r"""A very short bearing has three pads. The journal moves between two, and leaves the third with no
    stable tilt. Untilted, a pad with the approach $a$ has the film $H = 1 - a \cos\psi$, and its drag for
    each unit of length is

    $$\int \frac{d\psi}{H} = \left[ \frac{2}{\sqrt{1 - a^2}} \arctan \left( \sqrt{\frac{1 + a}{1 - a}}
    \tan \frac{\psi}{2} \right) \right].$$

    The other two have the approach of a centred bearing with more preload, which gives their drag.
    """
    design = cylinder(0.05) | {"pads": 3, "pivot_offset": 0.5, "refinement": 0.5}
    run = solve(checker, **design, preload=0.2, eccentricity=0.6, load_direction="between-pads")
    centred = solve(checker, **design, preload=0.5, eccentricity=0.0)
    a = 0.2 - 0.6
    drag = 4 / math.sqrt(1 - a * a) * math.atan(math.sqrt((1 + a) / (1 - a)) * math.tan(BASE["pad_arc"] / 4))
    found = run["friction_torque"] - centred["friction_torque"] * 2 / 3
    checker.compare("the third pad's drag", found, 0.1 * drag, HALF_PERCENT)
