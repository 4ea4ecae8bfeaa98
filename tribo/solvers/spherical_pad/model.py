"""The tilting-pad bearing's outputs and governing groups."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from tribo.model import Group, Model, declare
from tribo.solvers.film.slip import KNUDSEN
from tribo.solvers.spherical_pad.inputs import Inputs, by_form
from tribo.solvers.spherical_pad.options import options


def _stiffness(force: str, motion: str) -> Any:
    meaning = f"Stiffness: {force} force for {motion} motion"
    return declare(
        by_form("stiffness"),
        meaning + "; dimensionless, over p_a R²/c" * (force + motion == "xx"),
        label=f"stiffness k{force}{motion}",
        unsafe="either",
        matrix="stiffness",
        main=force + motion == "yy",
    )


def _damping(force: str, motion: str) -> Any:
    meaning = f"Damping: {force} force for {motion} velocity"
    return declare(
        by_form("damping"),
        meaning + "; dimensionless, over p_a R²/(c ω)" * (force + motion == "xx"),
        label=f"damping c{force}{motion}",
        unsafe="high" if force == motion else "either",
        matrix="damping",
        main=force + motion == "yy",
    )


@dataclass(frozen=True, kw_only=True)
class Outputs:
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
    kxx: float = _stiffness("x", "x")
    kxy: float = _stiffness("x", "y")
    kxz: float = _stiffness("x", "z")
    kyx: float = _stiffness("y", "x")
    kyy: float = _stiffness("y", "y")
    kyz: float = _stiffness("y", "z")
    kzx: float = _stiffness("z", "x")
    kzy: float = _stiffness("z", "y")
    kzz: float = _stiffness("z", "z")
    cxx: float = _damping("x", "x")
    cxy: float = _damping("x", "y")
    cxz: float = _damping("x", "z")
    cyx: float = _damping("y", "x")
    cyy: float = _damping("y", "y")
    cyz: float = _damping("y", "z")
    czx: float = _damping("z", "x")
    czy: float = _damping("z", "y")
    czz: float = _damping("z", "z")
    flutter_ratio: float | None = declare(
        "number",
        "If a pad flutters: its frequency over the speed",
        default=None,
        unsafe="either",
        label="flutter frequency over speed",
    )


def _width(inputs: Inputs) -> float:
    """The pad's width over the journal's diameter."""
    return inputs.length_ratio or ((inputs.meridian_end or 0) - (inputs.meridian_start or 0)) / 2


MODEL = Model(
    name="spherical-pad",
    title="Spherical tilting-pad gas bearing",
    inputs=Inputs,
    outputs=Outputs,
    solver="tribo.solvers.spherical_pad.solve:solve",
    groups=(
        # The film changes from a liquid's to a trapped gas's over two decades of the bearing number.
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
        Group(
            "width_ratio",
            "A pad's width over the diameter",
            lambda inputs, outputs: _width(inputs),
            factor=2.5,
        ),
        Group("whirl_ratio", "Frequency over speed", lambda inputs, outputs: inputs.whirl_ratio, step=0.5),
        # Inertia enters by algebra alone. Its one danger, a resonance, has a warning of its own.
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
