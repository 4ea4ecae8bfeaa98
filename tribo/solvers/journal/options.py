"""The pieces of physics that a journal bearing can use. Each, and each pair, needs an independent check."""

from __future__ import annotations

from collections.abc import Mapping

from tribo.solvers.journal.inputs import Declared

_METHODS = {"reynolds": "the Reynolds equation", "short": "short-bearing theory", "fit": "the design fits"}
_HEAT = {
    "effective": "an effective temperature",
    "modified-sommerfeld": "the modified Sommerfeld number",
    "energy": "the energy equation",
}


def options(inputs: Declared, groups: Mapping[str, float]) -> list[str]:
    """A plain, ungrooved, isothermal bore is the base that the others are added to."""
    used = {
        _METHODS[inputs.method]: True,
        _HEAT.get(inputs.heating, ""): inputs.heating in _HEAT,
        "an infinite length": inputs.infinitely_long,
        "grooves": inputs.grooves,
        "lobes": inputs.bore == "lobed",
        "tilting pads": inputs.tilting,
        "flexible pivots": inputs.pivot_stiffness,
        "the pads' inertia": inputs.pad_inertia or inputs.pad_mass,
        "a forced supply": inputs.supply_pressure or inputs.supply_flow,
        "mass conservation": inputs.conserving,
        "turbulence": groups.get("turbulent_reynolds"),
        "misalignment": inputs.misalignment,
        "thermal expansion": inputs.expands,
    }
    return [words for words, on in used.items() if on]
