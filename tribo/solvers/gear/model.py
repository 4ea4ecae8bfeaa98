"""The gear pair's outputs and governing groups."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.model import Group, Model, declare
from tribo.solvers.gear.inputs import GearInputs
from tribo.solvers.gear.options import options


@dataclass(frozen=True, kw_only=True)
class GearOutputs:
    motion_type: int = declare(
        "integer",
        "1: the teeth stay together; 2: they part; 3: both flanks are struck",
        unsafe="low",
        additive=True,
        label="type of motion",
    )
    period: int | None = declare(
        "integer",
        "Mesh periods in which the motion repeats; 0 if it never does",
        unsafe="either",
        additive=True,
    )
    max_displacement: float = declare(
        "number",
        "Greatest u, in half-backlashes",
        unsafe="low",
        label="greatest displacement",
        matrix="displacement",
    )
    min_displacement: float = declare(
        "number",
        "Least u; the teeth are apart between -1 and 1",
        unsafe="high",
        additive=True,
        label="least displacement",
        main=True,
        matrix="displacement",
    )
    amplitude: float = declare("number", "Half of the range of u", unsafe="low", main=True)
    lyapunov_exponent: float | None = declare(
        "number",
        "The largest, per unit of t; positive in chaos",
        unsafe="low",
        additive=True,
        label="Lyapunov exponent",
    )
    dynamic_factor: float | None = declare(
        "number", "Greatest tooth force over the static one, if loaded", unsafe="low", main=True
    )
    dynamic_mesh_force: float | None = declare(
        "force", "Real pair: greatest elastic force on either flank", unsafe="low", main=True
    )
    vibration_amplitude: float | None = declare(
        "gap", "Real pair: amplitude along the line of action", unsafe="low", main=True
    )
    natural_frequency: float | None = declare(
        "frequency", "Real pair: of the mesh at its mean stiffness", unsafe="either"
    )
    mesh_frequency: float | None = declare(
        "frequency", "Real pair: the rate at which teeth meet", unsafe="either"
    )
    final_displacement: float | None = declare(
        "number", "Transient: u at the end", unsafe="either", matrix="displacement"
    )
    final_velocity: float | None = declare("number", "Transient: du/dt at the end", unsafe="either")


MODEL = Model(
    name="gear",
    title="Gear pair with backlash",
    inputs=GearInputs,
    outputs=GearOutputs,
    solver="tribo.solvers.gear.solve:solve",
    # The integrator has no step to choose, so its error hardly depends on these, and one check covers
    # a wide range of each.
    groups=(
        Group("damping_ratio", "Damping ratio, ζ", lambda inputs, outputs: inputs.damping_ratio, factor=4),
        Group(
            "frequency_ratio",
            "Mesh over natural frequency, W",
            lambda inputs, outputs: inputs.ratios.frequency,
            factor=3,
        ),
        Group(
            "preload", "Size of the preload, f0", lambda inputs, outputs: abs(inputs.ratios.preload), factor=6
        ),
        Group(
            "excitation",
            "Sum of the load's harmonics",
            lambda inputs, outputs: sum(map(abs, inputs.ratios.excitation)),
            factor=5,
            step=0.2,
        ),
        Group(
            "stiffness_variation",
            "Sum of the stiffness's harmonics",
            lambda inputs, outputs: sum(map(abs, inputs.ratios.stiffness)),
            step=0.3,
        ),
        Group(
            "free_flight",
            "1 if the damper acts only in contact",
            lambda inputs, outputs: inputs.damping_acts == "in-contact",
            factor=1,
            of="damping_acts",
        ),
        Group(
            "torque_ripple",
            "1 if a torque fluctuates",
            lambda inputs, outputs: inputs.ratios.ripple > 0,
            factor=1,
            of="torque_variation",
        ),
        Group(
            "teeth_part", "1 if the teeth part", lambda inputs, outputs: outputs["motion_type"] > 1, factor=1
        ),
    ),
    method=lambda inputs: inputs.method,
    options=options,
    assumptions=(
        "The pair has one degree of freedom, along the line of action: shafts and bearings are rigid.",
        "The mean speed is steady, and the teeth have no friction.",
        "The mesh is a spring with backlash, whose stiffness may vary as the teeth roll. The back flank has "
        "the driving flank's stiffness, in the same phase.",
        "A viscous damper is the only loss of energy. It acts across the gap too, unless it is set to act "
        "only in contact.",
        "The tooth force is the elastic one, without the damper's.",
        "The motion is the one reached from one start: a worse one may coexist with it.",
    ),
    usual="tribo.solvers.gear.usual:USUAL",
)
