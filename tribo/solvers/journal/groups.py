"""The groups that govern a journal bearing, and how near to a check's each must be.

A group of an effect is 0 when the effect is off. The widths are those over which the film keeps its shape,
and so the grid its error.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

from tribo.door import Group
from tribo.solvers.journal.inputs import Declared

Found = Mapping[str, float]


def _eccentricity(inputs: Declared, outputs: Found) -> float:
    # Two decimals, so that a design is not outside the envelope by less than it was checked to.
    return round(inputs.eccentricity_ratio or outputs["eccentricity_ratio"], 2)


def _mean_pressure(inputs: Declared, outputs: Found) -> float:
    return (inputs.load or outputs["load"]) / (2 * inputs.radius * inputs.length)


def _groove_place(inputs: Declared, outputs: Found) -> float:
    if inputs.groove_angle is None:
        return 0.0
    pitch = 360 / inputs.grooves
    turned = round(math.remainder(math.degrees(inputs.groove_angle) - pitch / 2, pitch), 6)
    return pitch / 2 if abs(turned) == pitch / 2 else turned


GROUPS = (
    Group("length_ratio", "Length over diameter", lambda inputs, outputs: inputs.length_ratio),
    Group("infinitely_long", "1 with no side flow", lambda inputs, outputs: inputs.infinitely_long, factor=1),
    Group("eccentricity_ratio", "Eccentricity ratio", _eccentricity, factor=1, step=0.15),
    Group("grooves", "Number of grooves", lambda inputs, outputs: inputs.grooves, factor=1),
    Group(
        "groove_degrees",
        "Arc of a groove, in degrees",
        lambda inputs, outputs: round(math.degrees(inputs.groove_arc or 0), 6),
        factor=1,
        step=15,
    ),
    Group(
        "groove_place",
        "Degrees, with the spin, by which the grooves are turned from their usual place",
        _groove_place,
        factor=1,
        step=30,
    ),
    Group(
        "supply_ratio",
        "Supply pressure over mean pressure",
        lambda inputs, outputs: (inputs.supply_pressure or 0) / _mean_pressure(inputs, outputs),
        factor=3,
        step=0.15,
    ),
    Group(
        "modified_ratio",
        "The modified Sommerfeld method's P* over the mean pressure",
        lambda inputs, outputs: outputs["modified_pressure"] / _mean_pressure(inputs, outputs),
    ),
)
