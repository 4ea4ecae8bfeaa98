"""Units that have the right dimension, but that would not be read as the engineer meant them."""

from __future__ import annotations

import re

from tribo.errors import InputError, quoted
from tribo.units.spelling import names_in

CYCLIC = ("speed", "frequency", "angular_velocity")

_CYCLES = {"hz", "khz", "mhz", "hertz", "kilohertz", "megahertz", "millihertz", "cps"}
_DEGREES = {"c", "f", "degc", "degf", "celsius", "fahrenheit", "degree_celsius", "degree_fahrenheit"}
_DATUM = re.compile(
    r"(.*?(?:pa|bar|psi|torr|atm|hg|m\^?[2²]))[ _,-]?\(?(?:(a|abs|absolute)|(g|ga?u?ge))\.?\)?", re.IGNORECASE
)
_TWO_MEANINGS = {
    "Ms": "a millisecond or a million seconds: write ms or s",
    "Mbar": "a millibar or a million bar: write mbar or bar",
    "grad": "a degree or a gon: write deg or gon",
}


def without_traps(unit: str, kind: str) -> str:
    """Refuse a unit that misleads for this kind. A pressure's unit loses its mark of gauge or absolute."""
    if kind in ("pressure", "gauge_pressure") and (datum := _DATUM.fullmatch(unit.strip())):
        if kind == "pressure" and datum[3]:
            raise InputError(f"{quoted(unit)} is a gauge unit, but this pressure is absolute")
        if kind == "gauge_pressure" and datum[2]:
            raise InputError(f"{quoted(unit)} is an absolute unit, but this pressure is gauge")
        unit = datum[1]
    typed = set(names_in(unit))
    names = {name.lower().lstrip("°") for name in typed}
    for name in typed & _TWO_MEANINGS.keys():
        raise InputError(f"{quoted(name)} could be {_TWO_MEANINGS[name]}")
    if kind in ("angle", "slope") and "Mrad" in typed:
        raise InputError("'Mrad' is a million radians: write mrad or urad")
    if kind == "temperature" and any(name.startswith("delta") for name in names):
        raise InputError(f"{quoted(unit)} is a temperature difference, not a temperature")
    if kind.startswith("quantity[K|") and names & _DEGREES:
        raise InputError(
            f"{quoted(unit)} may be a temperature or a difference: give K, or declare "
            'kind = "temperature" or "temperature_difference" in the model'
        )
    if kind in ("rate", "tilt_rate") and names & _CYCLES:
        what, right = ("a decay rate", "1/s") if kind == "rate" else ("a rate of tilt", "rad/s")
        raise InputError(f"{what} counts no cycles: give it in {right}")
    return unit


def cycles_caution(value: object, kind: str) -> str | None:
    """What to say of a pint quantity such as U / R, which is in radians a second but does not show it."""
    if kind not in CYCLIC or not hasattr(value, "magnitude") or not hasattr(value, "units"):
        return None
    unit = format(value.units, "D")
    if unit == "1 / minute" or re.search("hertz|radian|degree|revolution|turn|cycle", unit):
        return None
    return (
        f"A quantity in {unit} has no angle, so it is read as revolutions or cycles. If it is in radians, as "
        "U / R is, that is 2π too fast: multiply it by a radian. If it counts cycles, give it in Hz."
    )
