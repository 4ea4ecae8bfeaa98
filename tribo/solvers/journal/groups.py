"""The dimensionless groups that govern a journal bearing, by which a design is compared with the checks.

A group is 0 when its effect is off. Its `factor` or `step` says how near a check must be: near enough that
the film has the same shape, and so the grid has the same error.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

from tribo.model import Group
from tribo.solvers.journal.inputs import JournalInputs

OutputValues = Mapping[str, float]


def _eccentricity(inputs: JournalInputs, outputs: OutputValues) -> float:
    # Two decimals, so that a design is not outside the envelope by less than it was checked to.
    return round(inputs.eccentricity_ratio or outputs["eccentricity_ratio"], 2)


def mean_pressure(inputs: JournalInputs, outputs: OutputValues) -> float:
    return (inputs.load or outputs["load"]) / (2 * inputs.radius * inputs.length)


def _groove_place(inputs: JournalInputs, outputs: OutputValues) -> float:
    if inputs.groove_angle is None:
        return 0.0
    pitch = 360 / inputs.grooves
    turned = round(math.remainder(math.degrees(inputs.groove_angle) - pitch / 2, pitch), 6)
    return pitch / 2 if abs(turned) == pitch / 2 else turned


def _supply_ratio(inputs: JournalInputs, outputs: OutputValues) -> float:
    pressure = outputs["supply_pressure"] if inputs.supply_flow else inputs.supply_pressure
    return pressure / mean_pressure(inputs, outputs) if pressure else 0.0


def _load_place(inputs: JournalInputs, outputs: OutputValues) -> float:
    return round(abs(math.remainder(inputs.first_pivot * inputs.taken("pads") / (2 * math.pi), 1)), 9)


def turbulent_reynolds(inputs: JournalInputs, outputs: OutputValues) -> float:
    if not inputs.turbulent:
        return 0.0
    drag = inputs.oil_density * abs(inputs.speed) * inputs.radius * inputs.radial_clearance
    reynolds = drag / (inputs.viscosity or outputs["viscosity"])
    thickest = 1 - inputs.taken("preload") + _eccentricity(inputs, outputs)
    return reynolds if reynolds * thickest > inputs.taken("transition_reynolds") else 0.0


def _clearance_change(inputs: JournalInputs, outputs: OutputValues) -> float:
    return abs(outputs["running_clearance"] / inputs.radial_clearance - 1) if inputs.expands else 0.0


def _per_stiffness(inputs: JournalInputs, outputs: OutputValues, stiffness: float) -> float:
    """A stiffness over the bearing's own scale of stiffness, its load over its clearance."""
    return stiffness * inputs.radial_clearance / (inputs.load or outputs["load"]) if stiffness else 0.0


def _pivot_flexibility(inputs: JournalInputs, outputs: OutputValues) -> float:
    return 1 / _per_stiffness(inputs, outputs, inputs.pivot_stiffness) if inputs.pivot_stiffness else 0.0


def _pad_inertia(inputs: JournalInputs, outputs: OutputValues) -> float:
    mass = inputs.taken("pad_inertia") / (inputs.radius + inputs.taken("pad_thickness")) ** 2
    return _per_stiffness(inputs, outputs, max(mass, inputs.taken("pad_mass")) * inputs.speed**2)


def _switch(name: str, meaning: str, on: Callable[[JournalInputs], object], of: str = "") -> Group:
    return Group(name, f"1 {meaning}", lambda inputs, outputs: float(bool(on(inputs))), factor=1, of=of)


def _input(name: str, meaning: str, step: float) -> Group:
    return Group(name, meaning, lambda inputs, outputs: inputs.taken(name), factor=1, step=step, of="bore")


_GROOVES = Group("grooves", "Number of grooves", lambda inputs, outputs: inputs.grooves, factor=1)
GROUPS = (
    Group("length_ratio", "Length over diameter", lambda inputs, outputs: inputs.length_ratio),
    _switch("infinitely_long", "with no side flow", lambda inputs: inputs.infinitely_long),
    Group("eccentricity_ratio", "Eccentricity ratio", _eccentricity, factor=1, step=0.15),
    _GROOVES,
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
        step=45,
    ),
    Group(
        "supply_ratio",
        "Supply pressure over mean pressure",
        _supply_ratio,
        factor=3,
        step=0.15,
    ),
    Group(
        "modified_ratio",
        "The modified Sommerfeld method's P* over the mean pressure",
        lambda inputs, outputs: outputs["modified_pressure"] / mean_pressure(inputs, outputs),
    ),
    _switch(
        "mass_conserving", "for a film that conserves mass", lambda inputs: inputs.conserving, "cavitation"
    ),
    _switch("flow_fed", "where the supply is a flow", lambda inputs: inputs.supply_flow, "cavitation"),
    _switch(
        "submerged", "where the ends are submerged", lambda inputs: inputs.cavitation_pressure, "cavitation"
    ),
    _input("pads", "Number of lobes or pads", 1),
    Group(
        "pad_cover",
        "Share of the circle that the lobes or pads cover",
        lambda inputs, outputs: round(inputs.taken("pads") * inputs.taken("pad_arc") / (2 * math.pi), 9),
        factor=1,
        step=0.15,
        of="bore",
    ),
    _input("preload", "Preload", 0.25),
    _input("pivot_offset", "Offset of the pivot", 0.12),
    Group(
        "load_place",
        "From the load to the nearest pivot, in pitches",
        _load_place,
        factor=1,
        step=0.25,
        of="bore",
    ),
    Group(
        "pivot_flexibility",
        "Load over pivot stiffness and clearance",
        _pivot_flexibility,
        factor=4,
        of="bore",
    ),
    Group(
        "inertia_ratio",
        "A pad's inertia force over the load, for a move of one clearance",
        _pad_inertia,
        factor=4,
        step=0.1,
        of="bore",
    ),
    Group(
        "whirl_offset",
        "How far the coefficients' whirl ratio is from 1",
        lambda inputs, outputs: 0.0 if inputs.whirl_ratio is None else abs(inputs.whirl_ratio - 1),
        step=0.5,
    ),
    Group(
        "turbulent_reynolds",
        "Reynolds number, where the film is turbulent",
        turbulent_reynolds,
        factor=4,
        of="turbulence",
    ),
    Group(
        "misalignment_ratio",
        "The journal's offset at an end, from its middle, over the clearance",
        lambda inputs, outputs: inputs.misalignment_ratio,
        factor=4,
        of="misalignment",
    ),
    Group(
        "clearance_change",
        "Change of the clearance with heat, over the cold one",
        _clearance_change,
        step=0.15,
        of="journal_expansion",
    ),
)

# A bearing is like a test rig if these are near the rig's, whatever physics is chosen for it.
LIKENESS = (
    Group("diameter", "Diameter", lambda inputs, outputs: 2 * inputs.radius),
    Group("surface_speed", "Speed of the surface", lambda inputs, outputs: abs(inputs.speed) * inputs.radius),
    Group("clearance_ratio", "C/R", lambda inputs, outputs: inputs.radial_clearance / inputs.radius),
    Group("length_ratio", "Length over diameter", lambda inputs, outputs: min(inputs.length_ratio, 1e3)),
    Group("mean_pressure", "Load over the projected area", mean_pressure),
    Group(
        "eccentricity_ratio",
        "Eccentricity ratio",
        lambda inputs, outputs: outputs["eccentricity_ratio"],
        factor=1,
        step=0.15,
    ),
    _GROOVES,
    Group("pads", "Number of lobes or pads", lambda inputs, outputs: inputs.taken("pads"), factor=1, step=1),
    _switch("flow_fed", "if the supply is a flow", lambda inputs: inputs.supply_flow),
    Group(
        "misalignment_ratio",
        "The journal's offset at an end over the clearance",
        lambda inputs, outputs: inputs.misalignment_ratio,
        factor=1,
        step=0.05,
    ),
)
