"""The tilting-pad bearing's outputs and governing groups."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from tribo.model import Group, Model, declare
from tribo.solvers.film.slip import KNUDSEN
from tribo.solvers.spherical_pad.inputs import SphericalPadInputs, by_form
from tribo.solvers.spherical_pad.options import options

COEFFICIENTS = [letter + force + motion for letter in "kc" for force in "xyz" for motion in "xyz"]
_STIFFNESS = "stiffness", "motion", "; dimensionless, over p_a R²/c"
_DAMPING = "damping", "velocity", "; dimensionless, over p_a R²/(c ω)"


def _coefficient(name: str) -> Any:
    """Declare a stiffness or a damping, such as kxy: the x force for a motion along y."""
    kind, cause, scale = _STIFFNESS if name[0] == "k" else _DAMPING
    force, motion = name[1], name[2]
    return declare(
        by_form(kind),
        f"{kind.capitalize()}: {force} force for {motion} {cause}" + scale * name.endswith("xx"),
        label=f"{kind} {name}",
        unsafe="high" if kind == "damping" and force == motion else "either",
        matrix=kind,
        main=name.endswith("yy"),
    )


@dataclass(frozen=True, kw_only=True)
class SphericalPadOutputs:
    radial_load: float = declare(
        by_form("force"),
        "The radial load's size; dimensionless, over p_a R²",
        unsafe="high",
        main=True,
        matrix="load",
    )
    axial_load: float = declare(
        by_form("force"),
        "The load carried along +z; dimensionless, over p_a R²",
        unsafe="high",
        matrix="load",
    )
    eccentricity_ratio: float = declare(
        "number", "The journal's radial shift over c", unsafe="low", additive=True, matrix="position"
    )
    axial_eccentricity_ratio: float = declare(
        "number", "The journal's shift along z over c", unsafe="either", additive=True, matrix="position"
    )
    attitude_angle: float | None = declare(
        "angle", "From the load to the shift, in the sense of rotation", unsafe="either", additive=True
    )
    min_film_thickness: float = declare(
        by_form("gap"),
        "The minimum film on any pad; dimensionless, over c",
        unsafe="high",
        main=True,
        label="minimum film thickness",
    )
    max_pressure: float = declare(
        by_form("gauge_pressure"),
        "Above ambient; dimensionless, over p_a",
        unsafe="low",
        label="peak pressure",
    )
    friction_torque: float = declare(
        by_form("torque"), "On the journal; dimensionless, over μ ω R⁴/c", unsafe="low", main=True
    )
    power_loss: float | None = declare("power", "Dimensional: torque times speed", unsafe="low")
    bearing_number: float | None = declare("number", "Dimensional: Λ = 6 μ ω R² / (p_a c²)", unsafe="either")
    unloaded_pads: int = declare(
        "integer", "Pads with no stable tilt, which add only their friction", unsafe="low", additive=True
    )
    kxx: float = _coefficient("kxx")
    kxy: float = _coefficient("kxy")
    kxz: float = _coefficient("kxz")
    kyx: float = _coefficient("kyx")
    kyy: float = _coefficient("kyy")
    kyz: float = _coefficient("kyz")
    kzx: float = _coefficient("kzx")
    kzy: float = _coefficient("kzy")
    kzz: float = _coefficient("kzz")
    cxx: float = _coefficient("cxx")
    cxy: float = _coefficient("cxy")
    cxz: float = _coefficient("cxz")
    cyx: float = _coefficient("cyx")
    cyy: float = _coefficient("cyy")
    cyz: float = _coefficient("cyz")
    czx: float = _coefficient("czx")
    czy: float = _coefficient("czy")
    czz: float = _coefficient("czz")
    flutter_ratio: float | None = declare(
        "number",
        "If a pad flutters: its frequency over the speed",
        default=None,
        unsafe="either",
        label="flutter frequency over speed",
    )


def _width_ratio(inputs: SphericalPadInputs, outputs: object) -> float:
    return inputs.length_ratio or ((inputs.meridian_end or 0) - (inputs.meridian_start or 0)) / 2


MODEL = Model(
    name="spherical-pad",
    title="Spherical tilting-pad gas bearing",
    inputs=SphericalPadInputs,
    outputs=SphericalPadOutputs,
    solver="tribo.solvers.spherical_pad.solve:solve",
    groups=(
        # The film goes from incompressible to fully compressible over two decades of the bearing number.
        Group(
            "bearing_number", "6 μ ω R² / (p_a c²)", lambda inputs, outputs: inputs.compressibility, factor=4
        ),
        Group(
            "least_film",
            "Minimum film over the clearance",
            lambda inputs, outputs: outputs["min_film_thickness"] / inputs.scales[1],
        ),
        Group("pads", "Pads in a ring", lambda inputs, outputs: inputs.pads, factor=1.5),
        Group(
            "pivot_offset",
            "The pivot's place over the arc",
            lambda inputs, outputs: inputs.pivot_offset,
            factor=1,
            step=0.1,
        ),
        Group("width_ratio", "A pad's width over the diameter", _width_ratio, factor=2.5),
        Group("whirl_ratio", "Frequency over speed", lambda inputs, outputs: inputs.whirl_ratio, step=0.5),
        # Inertia does not enter the film's equation, so a wide factor serves. Resonance has its own warning.
        Group(
            "pad_inertia",
            "I ω² c / (p_a R⁴)",
            lambda inputs, outputs: inputs.inertia_number,
            factor=10,
            step=0.1,
        ),
        KNUDSEN,
        Group(
            "unloaded",
            "1 if a pad has no stable tilt",
            lambda inputs, outputs: outputs["unloaded_pads"] > 0,
            factor=1,
        ),
    ),
    method=lambda inputs: inputs.geometry + (", uniform grid" if inputs.grid == "uniform" else ""),
    order=lambda inputs: 2.0,
    rests_on=("film",),
    options=options,
    assumptions=(
        "A thin, laminar film of isothermal ideal gas obeys the Reynolds equation, with ambient pressure at "
        "each pad's edges.",
        "The gas slips at the walls only if a mean free path is given.",
        "The journal, pads and pivots are rigid: the journal's growth with speed is left out.",
        "A pad turns without friction, and only about an axis parallel to the shaft's: it cannot roll or "
        "yaw.",
        "Stiffness and damping are for small motions, and hold only at the whirl ratio that they were found "
        "for.",
        "Flutter is judged with the journal held. The rotor's stability is not assessed.",
    ),
    usual="tribo.solvers.spherical_pad.usual:USUAL",
)
