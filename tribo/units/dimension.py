"""Dimensions, and the kind of a quantity that a user describes only by a unit."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from tribo.errors import InputError, quoted
from tribo.units.convert import conversion, root_from_pint
from tribo.units.everyday import EVERYDAY
from tribo.units.kinds import KINDS, Kind, noun, spelt_out
from tribo.units.numbers import tidy
from tribo.units.spelling import NO_UNIT, names_in, readings

_SYMBOLS = {
    "gram": "kg", "meter": "m", "second": "s", "kelvin": "K", "ampere": "A", "mole": "mol", "radian": "rad",
}  # fmt: skip
_MECHANICAL = ("N", "Pa", "J", "W", "Pa*s")
_ELECTRICAL = ("V", "ohm", "siemens", "farad", "coulomb", "henry", "tesla", "weber")
_AFTER_A_SLASH = re.compile(r"/ ?[^/ *·]+ ?[ *·] ?[^/ ]")  # W/m K
_TWO_MEANINGS = {
    **dict.fromkeys(("lb", "lbs", "pound", "pounds"), "lbf or lbm"),
    **dict.fromkeys(("oz", "ounce"), "force_ounce, or a mass in g"),
    "C": "degC or coulomb",
    "F": "degF or farad",
    "mK": "m*K or millikelvin",
}


@dataclass(frozen=True)
class Dimension:
    """Powers of the SI base units, and of the radian."""

    powers: tuple[tuple[str, Fraction], ...] = ()

    @classmethod
    def of(cls, powers: Iterable[tuple[str, float | Fraction]]) -> Dimension:
        total: dict[str, Fraction] = {}
        for name, power in powers:
            total[name] = total.get(name, Fraction()) + Fraction(power).limit_denominator(1000)
        return cls(tuple(sorted((name, power) for name, power in total.items() if power)))

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension.of(self.powers + other.powers)

    def __pow__(self, exponent: float) -> Dimension:
        return Dimension.of((name, power * Fraction(exponent)) for name, power in self.powers)

    def __str__(self) -> str:
        return _written(self.powers)

    @property
    def physical(self) -> Dimension:
        """Without the radian, which equations drop and gain freely."""
        return Dimension(tuple(pair for pair in self.powers if pair[0] != "rad"))


def dimension_of(kind: str) -> Dimension:
    """The dimension of a kind of quantity.

    >>> print(dimension_of("viscosity"))
    kg/(m*s)
    """
    return _of_unit(KINDS[kind].coherent)


def in_words(dimension: Dimension) -> str:
    """The dimension, for a message."""
    if not dimension.physical.powers:
        return "a plain number"
    return f"a quantity in {_named(dimension.physical)}"


@functools.lru_cache(maxsize=1024)
def kind_of_unit(unit: str, us_unit: str | None = None) -> str:
    """The kind of a quantity that is shown in `unit`: one of ours where that fits, or else one spelt out.

    >>> kind_of_unit("um"), kind_of_unit("kN"), kind_of_unit("mm^3/(N*m)")
    ('gap', 'force[N|kN|lbf]', 'quantity[m^2/N|mm^3/(N*m)|mm^3/(N*m)]')
    """
    unit = tidy(unit)
    if unit in NO_UNIT:
        return "number"
    names = names_in(unit)
    for name in names:
        if name in _TWO_MEANINGS and (len(names) == 1 or name not in ("C", "F")):
            raise InputError(f"{quoted(name)} has two meanings: write {_TWO_MEANINGS[name]}")
    if _AFTER_A_SLASH.search(re.sub(r"\([^()]*\)| ?(?:\^|\*\*) ?", "_", unit)):
        raise InputError(f"{quoted(unit)} has two meanings: put brackets round all that the / divides by")
    factors = _factors(unit)
    dimension = _product(factors)
    if special := _special(unit, dimension, [name for name, _ in factors]):
        return special
    coherent = _coherent(factors, dimension)
    alike = [name for name, kind in KINDS.items() if kind.coherent == coherent and coherent != "K"]
    if us_unit is None and (same := [name for name in alike if KINDS[name].si == unit]):
        return same[0]
    like = Kind(coherent, unit, KINDS[alike[0]].us, noun(alike[0])) if alike and coherent else None
    us = tidy(us_unit) if us_unit else like.us if like else unit
    kind = spelt_out(Kind(coherent, unit, us, like.noun if like else "quantity"))
    if kind not in KINDS:
        raise InputError(f"{quoted(unit)} is not written in plain letters, such as N*m/s^2")
    for shown in (unit, us):
        conversion(shown, kind)
    return kind


def _special(unit: str, dimension: Dimension, names: list[str]) -> str | None:
    """The kinds whose conversion is more than a factor from pint: degrees have zeros, and cycles 2π."""
    if names in (["delta_degC"], ["delta_degF"]) and str(dimension) == "K":
        return "temperature_difference" if "delta" in unit else "temperature"
    if str(dimension) == "rad/s":
        return "angular_velocity" if "rad" in unit else "speed"
    if str(dimension) == "1/s" and unit.lower().endswith(("hz", "hertz")):
        return "frequency"
    return None


def _coherent(factors: list[tuple[str, Dimension]], dimension: Dimension) -> str:
    """The coherent unit, in the shape of the user's: 1/GPa gives 1/Pa."""
    if not dimension.powers:
        return ""
    parts: list[tuple[str, Fraction]] = []
    for name, whole in factors:
        single = _of_name(name) or Dimension()
        if single.powers:
            power = whole.powers[0][1] / single.powers[0][1] if whole.powers else Fraction()
            named = _named(single)
            own = (
                [(part, Fraction(1)) for part in named.split("*")] if named != str(single) else single.powers
            )
            parts += [(part, each * power) for part, each in own]
    order = [name for name, _ in parts]
    shaped = _written(sorted(Dimension.of(parts).powers, key=lambda pair: order.index(pair[0])))
    return {"N/m^2": "Pa", "J/s": "W"}.get(shaped, shaped)


def _named(dimension: Dimension) -> str:
    electrical = any(name == "A" for name, _ in dimension.powers)  # only these need pint to load
    units = _ELECTRICAL if electrical else _MECHANICAL
    return next((unit for unit in units if _of_unit(unit) == dimension), str(dimension))


@functools.lru_cache(maxsize=1024)
def _of_unit(unit: str) -> Dimension:
    return _product(_factors(unit)) if unit else Dimension()


def _factors(unit: str) -> list[tuple[str, Dimension]]:
    """Each name in the likeliest reading, with its dimension raised to its power."""
    for reading in readings(unit, megapascals=True):
        found = [(name, own**power) for name, power in reading if (own := _of_name(name)) is not None]
        if len(found) == len(reading):
            return found
    raise InputError(f"{quoted(unit)} is not a known unit")


def _of_name(name: str) -> Dimension | None:
    root = EVERYDAY.get(name) or root_from_pint(name)
    return (
        Dimension.of((_SYMBOLS.get(base, base), power) for base, power in root[1].items()) if root else None
    )


def _product(factors: list[tuple[str, Dimension]]) -> Dimension:
    return Dimension.of(pair for _, dimension in factors for pair in dimension.powers)


def _written(powers: Iterable[tuple[str, Fraction]]) -> str:
    above, below = list[str](), list[str]()
    for name, power in powers:
        size = abs(power)
        exponent = "" if size == 1 else f"^{size}" if size.denominator == 1 else f"^({size})"
        (above if power > 0 else below).append(name + exponent)
    if not below:
        return "*".join(above)
    return f"{'*'.join(above) or 1}/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")
