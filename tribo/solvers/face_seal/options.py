"""The pieces of physics that a face seal can use. Each, and each pair, needs an independent check."""

from __future__ import annotations

from collections.abc import Mapping

from tribo.solvers.face_seal.inputs import FaceSealInputs

_METHODS = {"reynolds": "the Reynolds equation", "series": "the narrow-seal series"}


def options(inputs: FaceSealInputs, groups: Mapping[str, float]) -> list[str]:
    """Smooth, flat or coned faces that are held apart by a full film are the base for the others."""
    cavitates = groups.get("cavity_share")
    conserves = cavitates and inputs.cavitation != "reynolds"
    marched = conserves and inputs.rotor_waviness and (inputs.stator_waviness or inputs.tilt)
    used = {
        _METHODS[inputs.method]: True,
        "floating faces": inputs.balance_ratio is not None,
        "rough faces": inputs.roughness,
        "tilt": inputs.tilt,
        "a wavy stator": inputs.stator_waviness,
        "a wavy rotor": inputs.rotor_waviness,
        "a mass-conserving cavity": conserves and not marched,
        "a cavity between two uneven faces": marched,
        "Reynolds' cavitation condition": cavitates and not conserves,
        "the rings' temperature": inputs.warms,
        "water's viscosity": inputs.liquid,
        "an exponential viscosity": inputs.viscosity_coefficient,
        "thermal coning": inputs.thermal_coning,
        "thermal expansion": inputs.stator_expansion or inputs.rotor_expansion,
        "the heat of passing waves": groups.get("passing_heat"),
        "wear": inputs.running_time,
        "vibration": inputs.stator_mass,
    }
    return [words for words, on in used.items() if on]
