"""Which of the journal bearing's inputs go together. One that would be ignored is refused."""

from __future__ import annotations

from tribo.errors import InputError
from tribo.solvers.journal.inputs import LENGTH_RATIOS, Declared
from tribo.solvers.refusals import refuse, require

_GROOVE = ("groove_arc", "groove_angle", "groove_length", "supply_pressure")
_WALLS = (
    "bush_conductivity", "bush_thickness", "heat_transfer_coefficient", "shaft_conductance",
    "ambient_temperature",
)  # fmt: skip


def check_together(inputs: Declared) -> None:
    if (inputs.load is None) == (inputs.eccentricity_ratio is None):
        raise InputError("give either this or `eccentricity_ratio`", field="load")
    _check_shape(inputs)
    _check_grooves(inputs)
    _check_oil(inputs)
    _check_heat(inputs)


def _check_shape(inputs: Declared) -> None:
    if inputs.radial_clearance > inputs.radius / 20:
        raise InputError("must be at most 1/20 of the radius, for a thin film", field="radial_clearance")
    if inputs.method != "reynolds":
        refuse(inputs, 'needs method = "reynolds"', "infinitely_long", "grooves", "refinement")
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


def _check_grooves(inputs: Declared) -> None:
    if not inputs.grooves:
        refuse(inputs, "needs grooves = 1 or 2", *_GROOVE)
    else:
        require(inputs, "is missing: the arc of each groove", "groove_arc")
    if inputs.infinitely_long or not inputs.supply_pressure:
        refuse(inputs, "matters only with a supply pressure and a finite length", "groove_length")
    if inputs.groove_length and not 0.5 <= round(inputs.groove_length / inputs.length, 12) <= 0.95:
        raise InputError("must be from 0.5 to 0.95 of the bearing's length", field="groove_length")


def _check_oil(inputs: Declared) -> None:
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


def _check_heat(inputs: Declared) -> None:
    if inputs.heating not in ("effective", "modified-sommerfeld"):
        refuse(inputs, 'needs thermal = "effective" or "modified-sommerfeld"', "iteration")
    if inputs.heating == "modified-sommerfeld":
        refuse(inputs, "is outside the modified Sommerfeld method", "infinitely_long", "eccentricity_ratio")
    if inputs.heating != "energy":
        refuse(inputs, 'needs thermal = "energy"', "oil_conductivity", "carry_over", "adiabatic", *_WALLS)
        return
    if inputs.method != "reynolds":
        raise InputError('"energy" needs method = "reynolds"', field="thermal")
    if inputs.adiabatic:
        refuse(inputs, "has no effect with adiabatic = true", *_WALLS)
    if not (inputs.heat_transfer_coefficient or inputs.shaft_conductance):
        refuse(inputs, "needs `heat_transfer_coefficient` or `shaft_conductance`", "ambient_temperature")
        if inputs.infinitely_long and inputs.carry_over in (None, 1):
            raise InputError(
                "must be below 1 in an infinitely long bearing that loses no heat", field="carry_over"
            )
