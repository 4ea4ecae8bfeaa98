"""The pieces of physics that a gear pair can use. Each, and each pair, needs an independent check."""

from __future__ import annotations

from collections.abc import Mapping

from tribo.solvers.gear.inputs import GearInputs

_METHODS = {"integration": "integration", "harmonic-balance": "harmonic balance", "transient": "a transient"}


def options(inputs: GearInputs, groups: Mapping[str, float]) -> list[str]:
    """A mesh of constant stiffness that stays in contact, given by its ratios, is the base."""
    used = {
        _METHODS[inputs.method]: True,
        "a real pair": inputs.speed,
        "a varying stiffness": any(inputs.ratios.stiffness),
        "higher harmonics": inputs.mesh_harmonics > 1,
        "a transmission error": inputs.transmission_error or inputs.transmission_error_harmonics,
        "a fluctuating torque": inputs.ratios.ripple,
        "a torque at a shaft's order": inputs.ratios.mesh_periods > 1,
        "damping in contact only": inputs.damping_acts == "in-contact",
        "parting teeth": groups.get("teeth_part"),
    }
    return [words for words, on in used.items() if on]
