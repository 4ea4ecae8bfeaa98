"""Which of the journal bearing's inputs go together. One that would be ignored is refused."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from tribo.errors import InputError
from tribo.solvers.refusals import refuse, require

if TYPE_CHECKING:
    from tribo.solvers.journal.inputs import JournalInputs

LENGTH_RATIOS = {"reynolds": (0.1, 4.0), "short": (0.01, 1.0), "fit": (0.25, 1.0)}  # of each method
_PADS = ("pads", "pad_arc", "preload", "pivot_offset", "load_direction", "pad_angle")
_PIVOTS = ("pad_thickness", "pad_inertia", "pivot_stiffness", "pad_mass")
_SUPPLY = ("groove_length", "supply_pressure", "supply_flow")
_GROOVE = ("groove_arc", "groove_angle")
_WALLS = (
    "bush_conductivity", "bush_thickness", "heat_transfer_coefficient", "shaft_conductance",
    "ambient_temperature", "end_heat_transfer_coefficient",
)  # fmt: skip


def check_together(inputs: JournalInputs) -> None:
    if (inputs.load is None) == (inputs.eccentricity_ratio is None):
        raise InputError("give either this or `eccentricity_ratio`", field="load")
    if not inputs.speed:
        raise InputError("must not be 0: a journal at rest has no film", field="speed")
    _check_shape(inputs)
    _check_pads(inputs)
    _check_grooves(inputs)
    _check_film(inputs)
    _check_oil(inputs)
    _check_heat(inputs)
    _check_expansion(inputs)


def _check_shape(inputs: JournalInputs) -> None:
    if inputs.radial_clearance > inputs.radius / 20:
        raise InputError("must be at most 1/20 of the radius, for a thin film", field="radial_clearance")
    if inputs.method != "reynolds":
        refuse(
            inputs,
            'needs method = "reynolds"',
            "infinitely_long",
            "grooves",
            "refinement",
            "pads",
            "misalignment",
            "probe_angle",
        )
        for name, on in (
            ("bore", inputs.bore not in (None, "plain")),
            ("cavitation", inputs.conserving),
            ("turbulence", inputs.turbulent),
        ):
            if on:
                raise InputError('needs method = "reynolds"', field=name)
    if inputs.load == 0 and (inputs.method == "fit" or inputs.heating == "modified-sommerfeld"):
        raise InputError("must be above 0 for the paper's methods", field="load")
    if inputs.method == "fit":
        refuse(inputs, "cannot be given to the fits, which start from the load", "eccentricity_ratio")
    low, high = LENGTH_RATIOS[inputs.method]
    if not inputs.infinitely_long and not low <= inputs.length_ratio <= high:
        remedy = '; method = "reynolds" covers 0.1 to 4'
        if inputs.method == "reynolds":
            remedy = '; use method = "short"' if inputs.length_ratio < low else "; set infinitely_long = true"
        raise InputError(
            f'gives L/D = {inputs.length_ratio:.5g}, but method = "{inputs.method}" covers L/D from '
            f"{low:g} to {high:g}{remedy}",
            field="length",
        )


def _check_pads(inputs: JournalInputs) -> None:
    if not inputs.tilting:
        refuse(inputs, 'needs bore = "tilting-pad"', *_PIVOTS)
    if inputs.bore in (None, "plain"):
        refuse(inputs, 'needs bore = "lobed" or "tilting-pad"', *_PADS)
        return
    require(inputs, f'is missing: bore = "{inputs.bore}" needs it', "pads", "pad_arc")
    assert inputs.pads and inputs.pad_arc
    refuse(
        inputs,
        "is for a plain bore: the gaps between lobes or pads follow from `pad_arc`",
        "grooves",
        *_GROOVE,
    )
    if inputs.pads * inputs.pad_arc > 2 * math.pi * (1 + 1e-12):
        raise InputError(
            f"must be at most {360 / inputs.pads:.4g}° for {inputs.pads} to fit", field="pad_arc"
        )
    if inputs.load_direction:
        refuse(inputs, "cannot be given together with `load_direction`", "pad_angle")
    if inputs.pads == 1 and inputs.load_direction == "between-pads":
        raise InputError("puts the load opposite the only arc", field="load_direction")
    if not inputs.tilting:
        return
    if inputs.pads < 3:
        raise InputError("must be at least 3 for tilting pads", field="pads")
    if not 0.45 <= inputs.taken("pivot_offset") <= 0.7:
        raise InputError("must be from 0.45 to 0.7 for a tilting pad", field="pivot_offset")
    refuse(inputs, "is not for tilting pads, which are flooded at the ambient pressure", *_SUPPLY)
    refuse(inputs, "is `pad_thickness` for tilting pads", "bush_thickness")
    if not inputs.pivot_stiffness:
        refuse(inputs, "matters only with `pivot_stiffness`", "pad_mass")


def _check_grooves(inputs: JournalInputs) -> None:
    arc = inputs.arc_between_lands
    if inputs.pads:
        if arc > math.pi / 2:
            refuse(inputs, "needs grooves of at most 90° between the arcs", *_SUPPLY)
    elif not inputs.grooves:
        refuse(inputs, "needs grooves = 1 or 2", *_GROOVE, *_SUPPLY)
    else:
        require(inputs, "is missing: the arc of each groove", "groove_arc")
    if inputs.supply_flow:
        refuse(inputs, "cannot be given together with `supply_flow`", "supply_pressure", "infinitely_long")
    if not inputs.conserving:
        refuse(inputs, 'needs cavitation = "mass-conserving"', "supply_flow", "cavitation_pressure")
    elif inputs.taken("groove_length") and arc < math.radians(0.999):
        raise InputError(
            "must leave each groove an arc of at least 1°", field="pad_arc" if inputs.pads else "groove_arc"
        )
    if inputs.infinitely_long or not (inputs.supplied or inputs.conserving):
        refuse(
            inputs,
            "matters only with a finite length, and a supply pressure or a mass-conserving film",
            "groove_length",
        )
    if inputs.groove_length and not 0.5 <= round(inputs.groove_length / inputs.length, 12) <= 0.95:
        raise InputError("must be from 0.5 to 0.95 of the bearing's length", field="groove_length")


def _check_film(inputs: JournalInputs) -> None:
    if inputs.grooves or inputs.pads or inputs.infinitely_long or inputs.heating != "isothermal":
        refuse(
            inputs, "is for an isothermal plain bore with no groove, of finite length", "cavitation_pressure"
        )
    if not (inputs.tilting or inputs.conserving):
        refuse(inputs, "changes nothing here: these coefficients hold at every frequency", "whirl_ratio")
    finest = 2 if inputs.misalignment else 4
    if inputs.conserving and inputs.taken("groove_length") and inputs.refinement > finest:
        raise InputError(f"must be at most {finest} for a film that goes right round", field="refinement")
    if not inputs.turbulent:
        refuse(inputs, 'needs turbulence = "ng-pan"', "transition_reynolds")
    if inputs.misalignment is None:
        refuse(inputs, "needs `misalignment`", "misalignment_direction")
    elif inputs.infinitely_long:
        raise InputError("needs a finite length", field="misalignment")


def _check_expansion(inputs: JournalInputs) -> None:
    if inputs.journal_expansion is None and inputs.bush_expansion is None:
        refuse(inputs, "needs `journal_expansion` and `bush_expansion`", "clearance_temperature")
        return
    require(inputs, "is missing: give both expansions", "journal_expansion", "bush_expansion")
    require(inputs, "is missing: the running clearance depends on it", "inlet_temperature")
    refuse(inputs, "is a pass of the paper's loop, which has no expansion", "iteration")


def _check_oil(inputs: JournalInputs) -> None:
    if inputs.viscosity is None and not inputs.has_oil:
        raise InputError(
            "is missing: name an oil, give its cold and hot viscosities, or give `viscosity`", field="oil"
        )
    if inputs.viscosity is not None and inputs.has_oil:
        raise InputError("cannot be given together with an oil", field="viscosity")
    if inputs.viscosity is not None and inputs.heating != "isothermal":
        raise InputError(f'"{inputs.thermal}" needs an oil, not one fixed viscosity', field="thermal")
    if inputs.has_oil:
        require(inputs, "is missing: an oil's viscosity depends on it", "inlet_temperature")


def _check_heat(inputs: JournalInputs) -> None:
    if inputs.heating not in ("effective", "modified-sommerfeld"):
        refuse(inputs, 'needs thermal = "effective" or "modified-sommerfeld"', "iteration")
    if inputs.heating == "modified-sommerfeld":
        refuse(
            inputs,
            "is outside the modified Sommerfeld method",
            "infinitely_long",
            "eccentricity_ratio",
            "pads",
            "misalignment",
            "journal_expansion",
        )
        if inputs.viscosity_law == "exponential":
            raise InputError("must be Vogel's for the modified Sommerfeld method", field="viscosity_law")
    if inputs.heating != "energy":
        refuse(inputs, 'needs thermal = "energy"', "oil_conductivity", "carry_over", "adiabatic", *_WALLS)
        return
    if inputs.method != "reynolds":
        raise InputError('"energy" needs method = "reynolds"', field="thermal")
    if inputs.adiabatic:
        refuse(inputs, "has no effect with adiabatic = true", *_WALLS)
    if inputs.supply_flow and inputs.taken("carry_over") < 1:
        raise InputError(
            "must be 1 with `supply_flow`, which is all the fresh oil that there is", field="carry_over"
        )
    if not inputs.cooled:
        refuse(inputs, "needs `heat_transfer_coefficient` or `shaft_conductance`", "ambient_temperature")
        if inputs.infinitely_long and inputs.carry_over in (None, 1):
            raise InputError(
                "must be below 1 in an infinitely long bearing that loses no heat", field="carry_over"
            )
