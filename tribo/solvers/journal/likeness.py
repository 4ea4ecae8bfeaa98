"""What makes a bearing like a rig: its size, speed, load and kind, whatever physics is chosen for it."""

from __future__ import annotations

from tribo.model import Group

LIKENESS = (
    Group("diameter", "Diameter", lambda inputs, outputs: 2 * inputs.radius),
    Group("surface_speed", "Speed of the surface", lambda inputs, outputs: abs(inputs.speed) * inputs.radius),
    Group("clearance_ratio", "C/R", lambda inputs, outputs: inputs.radial_clearance / inputs.radius),
    Group("length_ratio", "Length over diameter", lambda inputs, outputs: min(inputs.length_ratio, 1e3)),
    Group(
        "mean_pressure",
        "Load over the projected area",
        lambda inputs, outputs: (inputs.load or outputs["load"]) / (2 * inputs.radius * inputs.length),
    ),
    Group(
        "eccentricity_ratio",
        "Eccentricity ratio",
        lambda inputs, outputs: outputs["eccentricity_ratio"],
        1,
        0.15,
    ),
    Group("grooves", "Number of grooves", lambda inputs, outputs: inputs.grooves, factor=1),
    Group("pads", "Number of lobes or pads", lambda inputs, outputs: inputs.taken("pads"), factor=1, step=1),
    Group(
        "flow_fed", "1 if the supply is a flow", lambda inputs, outputs: bool(inputs.supply_flow), factor=1
    ),
    Group(
        "misalignment_ratio",
        "The journal's offset at an end over the clearance",
        lambda inputs, outputs: inputs.taken("misalignment") * inputs.length / (2 * inputs.radial_clearance),
        factor=1,
        step=0.05,
    ),
)
