"""The pieces of physics that a journal bearing can use. Each, and each pair, needs an independent check."""

from __future__ import annotations

import math
from collections.abc import Mapping

from tribo.solvers.journal.inputs import JournalInputs

_METHODS = {"reynolds": "the Reynolds equation", "short": "short-bearing theory", "fit": "the design fits"}
_HEAT = {
    "effective": "an effective temperature",
    "modified-sommerfeld": "the modified Sommerfeld number",
    "energy": "the energy equation",
}


def options(inputs: JournalInputs, groups: Mapping[str, float]) -> list[str]:
    """A plain, ungrooved, isothermal bore under a given load is the base that the others are added to.

    The sense of rotation and the oil's law are no options, since no other piece can tell them apart: a
    reversed bearing is solved as its mirror image, and every law is one function of the temperature.
    """
    used = {
        _METHODS[inputs.method]: True,
        _HEAT.get(inputs.heating, ""): inputs.heating in _HEAT,
        "a given position": inputs.eccentricity_ratio,
        "an infinite length": inputs.infinitely_long,
        "grooves": inputs.grooves,
        "lobes": inputs.bore == "lobed",
        "a partial arc": inputs.bore == "lobed" and inputs.arc_between_lands > math.pi / 2,
        "tilting pads": inputs.tilting,
        "flexible pivots": inputs.pivot_stiffness,
        "the pads' inertia": inputs.pad_inertia or inputs.pad_mass,
        "a forced supply": inputs.supply_pressure or inputs.supply_flow,
        "a given supply flow": inputs.supply_flow,
        "mass conservation": inputs.conserving,
        "a film on the grooves' sills": inputs.conserving and inputs.taken("groove_length"),
        "submerged ends": inputs.cavitation_pressure,
        "a non-synchronous whirl": inputs.whirl_ratio not in (None, 1),
        "turbulence": groups.get("turbulent_reynolds"),
        "misalignment": inputs.misalignment,
        "thermal expansion": inputs.expands,
        "adiabatic walls": inputs.adiabatic,
        "cooled walls": inputs.cooled,
        "a partial carry-over": inputs.carry_over not in (None, 1),
    }
    return [words for words, on in used.items() if on]
