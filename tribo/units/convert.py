"""To and from coherent SI, through pint's application registry."""

from __future__ import annotations

import functools
import math
import numbers
import re
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from tribo.errors import InputError, quoted
from tribo.units.everyday import EVERYDAY, Root
from tribo.units.kinds import KINDS, noun
from tribo.units.numbers import DecimalMark, split_number, tidy
from tribo.units.saybolt import from_saybolt, is_saybolt
from tribo.units.spelling import NO_UNIT, SPELT, Reading, readings
from tribo.units.traps import CYCLIC, cycles_caution, without_traps

if TYPE_CHECKING:
    import pint


_ZERO_IN_KELVIN = {"delta_degC": 273.15, "delta_degF": 459.67 * 5 / 9}
_MULTIPLE = re.compile(r"(?:[x×] ?)?10(?:\^|\*\*)([+-]?[0-9]{1,2})[ *·]+(\D.*)|[x×] ?1(0{1,9}) (\D.*)")


def registry() -> Any:
    """pint's application registry. Importing pint is slow, so it waits until a unit needs it."""
    import pint

    return pint.get_application_registry()


def quantity(value: Any, kind: str) -> pint.Quantity:
    """A coherent SI value as a pint quantity."""
    # pint would convert a rise in kelvin to °F as if it were a temperature.
    return registry().Quantity(
        value, "delta_degC" if kind == "temperature_difference" else KINDS[kind].coherent
    )


def split(value: Any, decimal: DecimalMark | None = None) -> tuple[float, str]:
    """Magnitude and unit text of a text, a number, a pint quantity or ``{"value": ..., "unit": ...}``."""
    unit = ""
    if isinstance(value, str):
        return split_number(value, decimal)
    if isinstance(value, dict) and set(value) == {"value", "unit"} and isinstance(value["unit"], str):
        value, unit = value["value"], value["unit"]
    elif hasattr(value, "magnitude") and hasattr(value, "units"):
        value, unit = value.magnitude, format(value.units, "D")
    if getattr(value, "shape", None) == ():
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"expected a number, not {quoted(value)}")
    if not abs(value) < 1e308:  # type: ignore[operator]
        raise InputError("is not a finite number")
    return float(value), unit


def to_si(value: object, kind: str, decimal: DecimalMark | None = None) -> float:
    """A user's value in coherent SI.

    >>> round(to_si("947 lbs", "force")), round(to_si("5 degF", "temperature_difference"), 2)
    (4212, 2.78)
    """
    magnitude, unit = split(value, decimal or ("." if kind == "integer" else None))  # a count of 1,000
    if kind == "kinematic_viscosity" and is_saybolt(unit):
        return from_saybolt(magnitude)
    scale, offset = conversion(unit, kind)
    if caution := cycles_caution(value, kind):
        warnings.warn(caution, stacklevel=2)
    result = magnitude * scale + offset
    if not math.isfinite(result):
        raise InputError(f"{quoted(value)} is too large")
    return result


def from_si(value: Any, kind: str, unit: str) -> Any:
    """A coherent SI value, or an array of them, in `unit`.

    >>> round(from_si(to_si("4000 rpm", "speed"), "speed", "Hz"), 2)
    66.67
    """
    scale, offset = conversion(unit, kind)
    return (value - offset) / scale


@functools.lru_cache(maxsize=4096)
def conversion(unit: str, kind: str) -> tuple[float, float]:
    """Scale and offset that take a value in `unit` to coherent SI."""
    expected = KINDS[kind]
    examples = " or ".join(dict.fromkeys((expected.si, expected.us)))
    if unit == expected.coherent:
        return 1.0, 0.0
    if unit.strip().lower() in (*NO_UNIT, "dimensionless", "none"):
        if expected.coherent:
            raise InputError(f"has no unit; {_a(noun(kind))} needs one, such as {examples}")
        return 1.0, 0.0
    if expected.coherent and kind != "temperature" and (multiple := _MULTIPLE.fullmatch(tidy(unit))):
        power = (
            int(multiple[1]) if multiple[1] else len(multiple[3])
        )  # as in a heading: 10^6 lbf/in, x1000 rpm
        return 10.0**power * conversion(multiple[2] or multiple[4], kind)[0], 0.0
    plain = without_traps(unit, kind)
    target = next(readings(expected.coherent, megapascals=True)) if expected.coherent else ()
    target_scale, target_base = _root(target) or (1.0, {})
    target_angle = target_base.pop("radian", 0)
    known = False
    for reading in readings(plain, megapascals=kind != "viscosity"):
        root = _root(reading)
        if root is None:
            continue
        known = True
        scale, base = root
        angle = base.pop("radian", 0)
        if base and kind not in CYCLIC:  # pint's arithmetic leaves these behind: a stiffness over rad/s
            stray = sum(power for name, power in reading if name == "radian")
            angle = 0 if angle == stray else angle
        if base != target_base or (angle != target_angle and (angle or not base)):
            continue
        if kind in CYCLIC and not angle:
            scale *= 2 * math.pi
        if kind == "temperature" and len(reading) != 1:
            continue
        return scale / target_scale, _ZERO_IN_KELVIN.get(reading[0][0], 0.0) if kind == "temperature" else 0.0
    of = "" if noun(kind) == "quantity" else f" of {noun(kind)},"
    wanted = f"a unit{of} such as {examples}" if examples else "a plain number, with no unit"
    raise InputError(
        f"{quoted(unit)} {'has the wrong dimension' if known else 'is not a known unit'}: give {wanted}"
    )


def _root(reading: Reading) -> Root | None:
    """The reading's size and powers of the root units, or None if a name is not known."""
    scale, base = 1.0, dict[str, float]()
    for name, power in reading:
        root = EVERYDAY.get(name) or root_from_pint(name)
        if root is None:
            return None
        scale *= root[0] ** power
        for base_name, base_power in root[1].items():
            base[base_name] = base.get(base_name, 0) + base_power * power
    return scale, {name: power for name, power in base.items() if power}


def root_from_pint(name: str) -> Root | None:
    """None for a name that pint does not know, or whose zero is not zero: the degrees are ours to read."""
    import pint

    units = registry()
    try:
        unit = units.Unit(pint.util.UnitsContainer({units.get_name(name): 1}))
        zero, one = (units.Quantity(size, unit).to_root_units() for size in (0.0, 1.0))
    except (pint.PintError, ValueError, KeyError):
        return None
    return None if zero.magnitude else (float(one.magnitude), dict(one.unit_items()))


def _a(word: str) -> str:
    return f"an {word}" if word[0] in "aeiou" else f"a {word}"


@functools.lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    """Whether the text reads as a unit of any kind."""
    try:
        return is_everyday_unit(text) or (
            len(text) < 40 and any(map(_root, readings(text, megapascals=True)))
        )
    except InputError:
        return False


def is_everyday_unit(text: str) -> bool:
    """`is_unit` without pint's rarer names, in which nearly any letter or short word is some unit."""
    try:
        found = readings(text, megapascals=True) if len(text) < 40 else ()
        return any(all(name in EVERYDAY or name in SPELT for name, _ in reading) for reading in found)
    except InputError:
        return False


def kind_of(unit: str, kinds: Iterable[str]) -> str | None:
    """The first of `kinds` that the unit measures.

    >>> kind_of("ms", ("frequency", "time"))
    'time'
    """
    for kind in kinds:
        try:
            conversion(unit, kind)
        except InputError:
            continue
        return kind
    return None
