"""The tilting-pad bearing's inputs, and which go together. One that would be ignored is refused."""

from __future__ import annotations

import math
from dataclasses import dataclass

from tribo.errors import InputError
from tribo.model import By, declare
from tribo.solvers.film.slip import check_knudsen
from tribo.solvers.refusals import refuse, require

BEARING_NUMBERS = 1e-3, 1e4
PHYSICAL = ("radius", "radial_clearance", "viscosity", "speed", "ambient_pressure")


def by_form(kind: str) -> By:
    """A quantity that is a plain number in the dimensionless form, and of this kind in the other."""
    return By("form", dimensionless="number", dimensional=kind)


@dataclass(frozen=True, kw_only=True)
class SphericalPadInputs:
    form: str = declare(
        "choice",
        "Whether the bearing is given by its bearing number, or by its size, gas and speed",
        default="dimensionless",
        choices=("dimensionless", "dimensional"),
    )
    geometry: str = declare(
        "choice", "The journal's shape", default="spherical", choices=("spherical", "cylindrical")
    )
    pads: int = declare("integer", "Pads in a ring", at_least=3, at_most=8)
    pad_arc: float = declare("angle", "Each pad's arc, at most the pitch", at_least=math.radians(10))
    pivot_offset: float = declare(
        "number", "The pivot's place, from the leading edge, over the arc", at_least=0.3, at_most=0.85
    )
    meridian_start: float | None = declare(
        "angle",
        "Spherical: the band's edge nearer +z, from that axis",
        default=None,
        at_least=math.radians(5),
    )
    meridian_end: float | None = declare(
        "angle",
        "Spherical: the band's other edge; the equator is 90°",
        default=None,
        at_most=math.radians(175),
    )
    mirrored: bool = declare("flag", "Spherical: add the band's image in the equator", default=False)
    length_ratio: float | None = declare(
        "number", "Cylindrical: length over diameter", default=None, at_least=0.01, at_most=4
    )
    preload: float = declare(
        "number", "m: how far each pivot is moved inwards, over the pad's clearance c", at_least=0, below=1
    )
    bearing_number: float | None = declare(
        "number",
        "Dimensionless: Λ = 6 μ ω R² / (p_a c²)",
        default=None,
        at_least=BEARING_NUMBERS[0],
        at_most=BEARING_NUMBERS[1],
    )
    radius: float | None = declare("length", "Dimensional: the journal's radius R", default=None, above=0)
    radial_clearance: float | None = declare(
        "gap", "Dimensional: c, the pad's radius less the journal's, before preload", default=None, above=0
    )
    viscosity: float | None = declare(
        "viscosity", "Dimensional: the gas's viscosity μ", default=None, above=0
    )
    speed: float | None = declare("speed", "Dimensional: the journal's speed ω", default=None, above=0)
    ambient_pressure: float | None = declare(
        "pressure", "Dimensional: the absolute pressure p_a round the pads", default=None, above=0
    )
    mean_free_path: float | None = declare(
        by_form("gap"),
        "The gas's, at reference_pressure or else p_a; dimensionless, over c. No slip if left out",
        default=None,
        at_least=0,
        opt_in=True,
        follows="ambient_pressure:reference_pressure",
    )
    eccentricity: float | None = declare(
        "number",
        "The journal's radial shift over c; 0 unless a load is given",
        default=None,
        at_least=0,
        at_most=2,
    )
    axial_eccentricity: float | None = declare(
        "number", "Its shift along z over c; 0 unless a load is given", default=None, at_least=-2, at_most=2
    )
    applied_radial_load: float | None = declare(
        by_form("force"), "In place of eccentricity; dimensionless, over p_a R²", default=None, at_least=0
    )
    applied_axial_load: float | None = declare(
        by_form("force"), "Along +z, in place of axial_eccentricity; scaled alike", default=None
    )
    load_direction: str | None = declare(
        "choice",
        "Where the eccentricity or the load points; on a pivot if not given",
        default=None,
        choices=("on-pad", "between-pads"),
        implied=lambda inputs: "on-pad" if inputs.load_angle is None else None,
    )
    load_angle: float | None = declare(
        "angle",
        "In place of load_direction: the angle from a pivot, in the sense of rotation",
        default=None,
        at_least=-2 * math.pi,
        at_most=2 * math.pi,
    )
    whirl_ratio: float = declare(
        "number", "The coefficients' frequency over the speed", default=1.0, at_least=0, at_most=100
    )
    pad_inertia: float = declare(
        by_form("inertia"),
        "A pad's, about its pivot; dimensionless, I ω² c / (p_a R⁴)",
        default=0.0,
        at_least=0,
    )
    grid: str = declare(
        "choice",
        "Graded towards the edges, or the paper's uniform 40 × 12 cells",
        default="graded",
        choices=("graded", "uniform"),
    )
    refinement: float = declare("number", "Scales the cells each way", default=1.0, at_least=0.25, at_most=4)
    reference_pressure: float | None = declare(
        "pressure",
        "Dimensional: the absolute pressure at which mean_free_path is stated",
        default=None,
        above=0,
        opt_in=True,
    )

    def __post_init__(self) -> None:
        _check_together(self)

    @property
    def scales(self) -> tuple[float, ...]:
        """R, c, μ, ω and p_a; each is 1 in the dimensionless form."""
        return tuple(getattr(self, name) or 1.0 for name in PHYSICAL)

    @property
    def compressibility(self) -> float:
        """The bearing number, in either form."""
        radius, clearance, viscosity, speed, ambient = self.scales
        slenderness = (
            radius / clearance
        )  # Squaring with ** could raise OverflowError, where a product gives inf.
        return self.bearing_number or 6 * viscosity * speed / ambient * slenderness * slenderness

    @property
    def knudsen(self) -> float:
        """The Knudsen number at the ambient pressure. A mean free path varies as one over the pressure."""
        _, clearance, _, _, ambient = self.scales
        return (self.mean_free_path or 0.0) * ((self.reference_pressure or ambient) / ambient) / clearance

    @property
    def inertia_number(self) -> float:
        radius, clearance, _, speed, ambient = self.scales
        return self.pad_inertia * speed**2 * clearance / (ambient * radius**4)


def _check_together(inputs: SphericalPadInputs) -> None:
    spherical = inputs.geometry == "spherical"
    _needed_only_if(inputs, inputs.form == "dimensional", 'form = "dimensional"', *PHYSICAL)
    _needed_only_if(inputs, inputs.form == "dimensionless", 'form = "dimensionless"', "bearing_number")
    _needed_only_if(inputs, spherical, 'geometry = "spherical"', "meridian_start", "meridian_end")
    _needed_only_if(inputs, not spherical, 'geometry = "cylindrical"', "length_ratio")
    for name in ("mirrored", "axial_eccentricity", "applied_axial_load"):
        if not spherical and getattr(inputs, name):
            raise InputError("applies only to a spherical bearing", field=name)
    for name, other in (
        ("applied_radial_load", "eccentricity"),
        ("applied_axial_load", "axial_eccentricity"),
        ("load_angle", "load_direction"),
    ):
        if getattr(inputs, other) is not None:
            refuse(inputs, f"give this or {other}, not both", name)
    if inputs.pad_arc * inputs.pads > 2 * math.pi * (1 + 1e-12):
        raise InputError(f"{inputs.pads} pads overlap above {360 / inputs.pads:.4g} deg", field="pad_arc")
    if inputs.meridian_start and inputs.meridian_end is not None:
        if inputs.meridian_end - inputs.meridian_start < math.radians(0.999):
            raise InputError("must be at least 1 deg past meridian_start", field="meridian_end")
        if inputs.mirrored and inputs.meridian_end > math.pi / 2 * (1 + 1e-12):
            raise InputError("must be at most 90 deg, or the mirrored bands overlap", field="meridian_end")
    if inputs.radius and inputs.radial_clearance and inputs.radial_clearance > inputs.radius / 20:
        raise InputError("must be under a twentieth of the radius, for a thin film", field="radial_clearance")
    if inputs.form != "dimensional":
        refuse(inputs, 'needs form = "dimensional"', "reference_pressure")
    if inputs.mean_free_path is None:
        refuse(inputs, "needs mean_free_path too", "reference_pressure")
    check_knudsen(inputs.knudsen)
    least, most = BEARING_NUMBERS
    if inputs.form == "dimensional" and not least <= inputs.compressibility <= most:
        cause = f"gives a bearing number of {inputs.compressibility:.3g}, outside {least:g} to {most:g}"
        raise InputError(cause, field="speed")


def _needed_only_if(inputs: SphericalPadInputs, wanted: bool, mode: str, *names: str) -> None:
    if wanted:
        require(inputs, f"is needed with {mode}", *names)
    else:
        refuse(inputs, f"needs {mode}", *names)
