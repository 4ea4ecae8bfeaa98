"""The journal bearing's outputs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from tribo.model import declare
from tribo.model.fields import Unsafe


def _temperature(meaning: str, **more: Any) -> Any:
    return declare("temperature", meaning, unsafe="low", datum="inlet_temperature", default=None, **more)


def _optional(kind: str, meaning: str, unsafe: Unsafe, **more: Any) -> Any:
    return declare(kind, meaning, unsafe=unsafe, default=None, **more)


def _stiffness(pair: str, meaning: str) -> Any:
    return declare("stiffness", meaning, label=f"stiffness k{pair}", unsafe="either", matrix="stiffness")


def _damping(pair: str, meaning: str) -> Any:
    unsafe: Unsafe = "high" if pair in ("xx", "yy") else "either"
    return declare("damping", meaning, label=f"damping c{pair}", unsafe=unsafe, matrix="damping")


@dataclass(frozen=True, kw_only=True)
class JournalOutputs:
    """With no load, those that are ratios to the load are left out."""

    sommerfeld: float | None = declare(
        "number",
        "Sommerfeld number (μN/P)(R/C)²; the modified one where that is used",
        label="Sommerfeld number",
        unsafe="high",
    )
    eccentricity_ratio: float = declare(
        "number", "Offset of the journal over the radial clearance", unsafe="low", main=True, additive=True
    )
    attitude_angle: float | None = declare(
        "angle", "From the load to the line of centres, with the spin", unsafe="either", additive=True
    )
    min_film_thickness: float = declare(
        "gap",
        "Least film thickness; if misaligned, at the end",
        label="minimum film thickness",
        unsafe="high",
        main=True,
    )
    load: float = declare("force", "Load carried", unsafe="high")
    max_pressure: float = declare(
        "gauge_pressure",
        "Highest pressure in the film, gauge",
        label="peak pressure",
        unsafe="low",
        main=True,
    )
    friction_coefficient: float | None = declare(
        "number", "Friction force on the journal over the load", unsafe="low"
    )
    power_loss: float = declare("power", "Friction torque times speed", unsafe="low", main=True)
    flow: float = declare("flow", "Oil that enters the film", label="oil flow", unsafe="either")
    side_flow: float | None = declare(
        "flow", "Oil that leaves at the ends; not from the fits", unsafe="either", main=True
    )
    viscosity: float = declare(
        "viscosity", "Viscosity in the film; with heat, at the mean temperature", unsafe="high"
    )
    temperature_rise: float = declare(
        "temperature_difference", "From the inlet to the highest temperature", unsafe="low"
    )
    mean_temperature: float | None = _temperature("Mean temperature of the film")
    max_temperature: float | None = _temperature(
        "Energy: the hottest point of the bush's surface; otherwise the oil at the film's end",
        label="maximum temperature",
        main=True,
    )
    drain_temperature: float | None = _temperature("Energy: all the oil that leaves, mixed")
    heat_loss: float | None = _optional("power", "Energy: heat lost through the bush and the shaft", "high")
    modified_pressure: float | None = _optional(
        "pressure", "The modified Sommerfeld method's pressure P*", "low"
    )
    kxx: float = _stiffness("xx", "Stiffness: film force = -K q - C dq/dt, load along -y")
    kxy: float = _stiffness("xy", "Stiffness: force in x from a move in y")
    kyx: float = _stiffness("yx", "Stiffness: force in y from a move in x")
    kyy: float = _stiffness("yy", "Stiffness along the load")
    cxx: float = _damping("xx", "Damping across the load")
    cxy: float = _damping("xy", "Damping: force in x from a velocity in y")
    cyx: float = _damping("yx", "Damping: force in y from a velocity in x")
    cyy: float = _damping("yy", "Damping along the load")
    whirl_ratio: float | None = declare(
        "number",
        "Whirl over spin at the onset of instability, if there is one",
        label="whirl frequency ratio",
        unsafe="low",
    )
    critical_mass: float | None = declare(
        "mass", "Mass of rigid rotor on this bearing above which it whirls", unsafe="high"
    )
    friction_variable: float | None = declare("number", "Design-chart variable (R/C) f", unsafe="low")
    flow_variable: float = declare("number", "Design-chart variable Q/(RNCL)", unsafe="either")
    side_flow_ratio: float | None = declare("number", "Design-chart variable Qs/Q", unsafe="either")
    pressure_ratio: float | None = declare("number", "Design-chart variable P/Pmax", unsafe="high")
    journal_temperature: float | None = _temperature("Energy: the mean of the journal's surface")
    supply_flow: float | None = _optional(
        "flow", "Energy: all the oil that the pump must supply", "either", main=True
    )
    supply_pressure: float | None = _optional(
        "gauge_pressure", "With `supply_flow` given: the grooves' pressure; 0 if they are not full", "either"
    )
    running_clearance: float | None = _optional(
        "gap", "With expansions: the radial clearance when warm", "high"
    )
    reynolds_number: float | None = _optional(
        "number", "Turbulence: ρUC/μ, on the radial clearance", "low", label="Reynolds number"
    )
    mid_film_thickness: float | None = _optional(
        "gap", "Misaligned: least film on the mid-plane", "high", label="mid-plane film thickness"
    )
    misalignment_moment: float | None = _optional(
        "torque", "Misaligned: the film's moment about its middle", "low"
    )
    moment_angle: float | None = _optional(
        "angle",
        "Misaligned: from the load, with the spin, to where that moment loads the bush at +z",
        "either",
        additive=True,
    )
    rupture_angle: float | None = _optional(
        "angle",
        "Mass-conserving, plain: from the thickest film to the rupture, on the mid-plane",
        "either",
        additive=True,
    )
    reformation_angle: float | None = _optional(
        "angle",
        "Mass-conserving, plain: from the thickest film to where the film is full again; negative if before",
        "either",
        additive=True,
    )
    probe_pressure: float | None = _optional("gauge_pressure", "Pressure at `probe_angle`", "low")
    probe_temperature: float | None = _temperature("Energy: the bush's surface at `probe_angle`")
    assembled_clearance: float | None = _optional(
        "gap", "Lobes or pads, with expansions: the radial assembled clearance when warm", "high"
    )
    running_preload: float | None = _optional(
        "number", "Lobes or pads, with expansions: the preload when warm", "either", additive=True
    )
