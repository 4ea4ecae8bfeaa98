"""The kinds of quantity, each with its coherent SI unit and the units that people read it in."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

System = Literal["si", "us"]


@dataclass(frozen=True)
class Kind:
    """`coherent` is the unit of kernels and JSON; `si` and `us` are for display."""

    coherent: str
    si: str
    us: str
    noun: str = ""  # how messages name it, where the key does not say


_UNIT = r"([\w*/^(). %°·-]{0,80})"
_SPELT_OUT = re.compile(rf"([a-z ]{{1,40}})\[{_UNIT}\|{_UNIT}\|{_UNIT}\]")


class _Kinds(dict[str, Kind]):
    """Any other kind is spelt out in its name, so that a run record is read without the user's model.

    >>> KINDS["force[N|kN|lbf]"]
    Kind(coherent='N', si='kN', us='lbf', noun='force')
    """

    def __missing__(self, name: str) -> Kind:
        if not (parts := _SPELT_OUT.fullmatch(name)):
            raise KeyError(name)
        return Kind(parts[2], parts[3], parts[4], parts[1])

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or bool(isinstance(name, str) and _SPELT_OUT.fullmatch(name))


_NAMED = {
    "number": Kind("", "", ""),
    "integer": Kind("", "", "", "whole number"),
    "angle": Kind("rad", "deg", "deg"),
    "slope": Kind("rad", "urad", "urad", "angle"),
    "length": Kind("m", "mm", "in"),
    "gap": Kind("m", "um", "mil", "length"),
    "area": Kind("m^2", "mm^2", "in^2"),
    "time": Kind("s", "s", "s"),
    "mass": Kind("kg", "kg", "lb"),
    "inertia": Kind("kg*m^2", "kg*m^2", "lb*in^2", "moment of inertia"),
    "velocity": Kind("m/s", "m/s", "in/s"),
    # In these three, a unit with no angle in it (Hz, 1/min) counts cycles.
    "speed": Kind("rad/s", "rpm", "rpm", "rotational speed"),
    "frequency": Kind("rad/s", "Hz", "Hz"),
    "angular_velocity": Kind("rad/s", "rad/s", "rad/s"),
    "rate": Kind("1/s", "1/s", "1/s", "decay rate"),
    "tilt_rate": Kind("rad/s", "rad/s", "rad/s", "rate of tilt"),
    "force": Kind("N", "N", "lbf"),
    "force_per_length": Kind("N/m", "N/mm", "lbf/in"),
    "torque": Kind("N*m", "N*m", "lbf*in"),
    "power": Kind("W", "W", "hp"),
    "pressure": Kind("Pa", "MPa", "psi"),  # absolute, or a stress; refuses psig and barg
    "gauge_pressure": Kind("Pa", "MPa", "psi"),  # refuses psia and bara
    "stiffness": Kind("N/m", "MN/m", "lbf/in"),
    "damping": Kind("N*s/m", "N*s/m", "lbf*s/in"),
    "angular_stiffness": Kind("N*m/rad", "N*m/rad", "lbf*in/rad"),
    "angular_damping": Kind("N*m*s/rad", "N*m*s/rad", "lbf*in*s/rad"),
    "viscosity": Kind("Pa*s", "mPa*s", "ureyn", "dynamic viscosity"),
    "kinematic_viscosity": Kind("m^2/s", "cSt", "cSt"),
    "density": Kind("kg/m^3", "kg/m^3", "lb/in^3"),
    "flow": Kind("m^3/s", "L/min", "in^3/s", "volume flow"),
    "leakage": Kind("m^3/s", "mL/h", "in^3/h", "volume flow"),
    "mass_flow": Kind("kg/s", "kg/s", "lb/s"),
    "temperature": Kind("K", "degC", "degF"),
    "temperature_difference": Kind("K", "K", "degF"),
    "per_temperature": Kind("1/K", "1/K", "1/degF", "coefficient per degree"),
    "specific_heat": Kind("J/(kg*K)", "J/(kg*K)", "Btu/(lb*degF)"),
    "volumetric_heat": Kind("J/(m^3*K)", "MJ/(m^3*K)", "psi/degF", "heat capacity per volume"),
    "conductivity": Kind("W/(m*K)", "W/(m*K)", "Btu/(h*ft*degF)", "thermal conductivity"),
    "heat_transfer": Kind("W/(m^2*K)", "W/(m^2*K)", "Btu/(h*ft^2*degF)", "heat transfer coefficient"),
    "heat_flux": Kind("W/m^2", "kW/m^2", "Btu/(h*ft^2)"),
    "thermal_conductance": Kind("W/K", "W/K", "Btu/(h*degF)"),
    "wear_coefficient": Kind("m^3/J", "mm^3/J", "in^3/(lbf*in)", "worn volume per unit of work"),
    "slope_per_power": Kind("rad/W", "urad/W", "urad/W", "angle per unit of power"),
}
KINDS: dict[str, Kind] = _Kinds(_NAMED)

_TYPESET = {
    "*": "·", "^2": "²", "^3": "³", "degC": "°C", "degF": "°F", "um": "µm", "urad": "µrad", "ureyn": "µreyn",
}  # fmt: skip


def spelt_out(kind: Kind) -> str:
    """The name under which `KINDS` gives a kind that it does not list."""
    return f"{kind.noun}[{kind.coherent}|{kind.si}|{kind.us}]"


def noun(kind: str) -> str:
    """The kind as a message names it."""
    return KINDS[kind].noun or kind.replace("_", " ")


def difference_kind(kind: str) -> str:
    """The kind of an error in, or a tolerance on, a quantity of this kind."""
    return "temperature_difference" if kind == "temperature" else kind


def display_unit(kind: str, system: System) -> str:
    """The unit that people read this kind in, in ASCII."""
    return KINDS[kind].us if system == "us" else KINDS[kind].si


def pretty(unit: str) -> str:
    """A unit for the eye. The result can still be typed back in.

    >>> pretty("W/(m^2*degC)")
    'W/(m²·°C)'
    """
    for plain, typeset in _TYPESET.items():
        unit = unit.replace(plain, typeset)
    return unit
