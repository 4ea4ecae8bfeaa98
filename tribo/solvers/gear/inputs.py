"""The gear pair's inputs, and which go together. An input that would be ignored is refused."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from tribo.errors import InputError
from tribo.model import declare
from tribo.solvers.gear.pair import SHAFTS, MeshRatios, common_period, scaled, torque_rates
from tribo.solvers.refusals import refuse, require

SLOWEST, FASTEST, LARGEST = 1e-3, 100.0, 1e6
_MOST_HARMONICS = 2000  # of the period in which the mesh and the torques all repeat

_DIMENSIONLESS = ("frequency_ratio", "preload", "excitation", "excitation_harmonics", "excitation_phases")
_PAIR = (
    "pinion_teeth", "gear_teeth", "pinion_base_radius", "pinion_inertia", "gear_inertia", "torque",
    "mesh_stiffness", "backlash", "speed",
)  # fmt: skip
_PAIR_OPTIONS = (
    "gear_base_radius", "transmission_error", "transmission_error_harmonics", "transmission_error_phases",
    "torque_variation", "gear_torque_variation",
)  # fmt: skip
_TORQUE_DETAILS = {
    f"{name}_variation": (f"{name}_harmonics", f"{name}_phases", f"{name}_order") for name in SHAFTS
}
PAIR_INPUTS = (*_PAIR, *_PAIR_OPTIONS, *(name for names in _TORQUE_DETAILS.values() for name in names))
_LIST = tuple[float, ...] | None


@dataclass(frozen=True, kw_only=True)
class GearInputs:
    damping_ratio: float = declare("number", "Damping ratio of the mesh, ζ", at_least=0, at_most=2)
    damping_acts: str | None = declare(
        "choice", "Whether the damper also acts while the teeth are apart",
        default=None, choices=("always", "in-contact"), implied="always", opt_in=True,
    )  # fmt: skip
    stiffness_variation: float = declare(
        "number",
        "First harmonic of the mesh stiffness over its mean, k1",
        default=0.0,
        at_least=-2,
        at_most=2,
    )
    stiffness_harmonics: _LIST = declare(
        "number", "Its second, third and later harmonics", default=None, many=True, at_least=-2, at_most=2
    )
    stiffness_phases: _LIST = declare(
        "angle", "Phase of each harmonic of the stiffness, from the first; zero if left out",
        default=None, many=True,
    )  # fmt: skip

    frequency_ratio: float | None = declare(
        "number", "Dimensionless: mesh frequency over natural frequency, W",
        default=None, at_least=SLOWEST, at_most=FASTEST,
    )  # fmt: skip
    preload: float | None = declare(
        "number", "Dimensionless: static deflection in half-backlashes, f0",
        default=None, at_least=-LARGEST, at_most=LARGEST,
    )  # fmt: skip
    excitation: float | None = declare(
        "number", "Dimensionless: first harmonic of the load, f1; zero if left out",
        default=None, at_least=-LARGEST, at_most=LARGEST,
    )  # fmt: skip
    excitation_harmonics: _LIST = declare(
        "number", "Dimensionless: its second, third and later harmonics",
        default=None, many=True, at_least=-LARGEST, at_most=LARGEST,
    )  # fmt: skip
    excitation_phases: _LIST = declare(
        "angle", "Dimensionless: phase of each harmonic of the load, from the first", default=None, many=True
    )

    pinion_teeth: int | None = declare("integer", "Real pair: teeth on the pinion", default=None, at_least=1)
    gear_teeth: int | None = declare("integer", "Real pair: teeth on the gear", default=None, at_least=1)
    pinion_base_radius: float | None = declare(
        "length", "Real pair: radius of the pinion's base circle", default=None, above=0
    )
    gear_base_radius: float | None = declare(
        "length", "Real pair: that of the gear; from the ratio of teeth if left out", default=None, above=0
    )
    pinion_inertia: float | None = declare(
        "inertia", "Real pair: polar inertia of the pinion and what is rigid with it", default=None, above=0
    )
    gear_inertia: float | None = declare("inertia", "Real pair: that of the gear", default=None, above=0)
    torque: float | None = declare(
        "torque", "Real pair: torque on the pinion; negative loads the back flank", default=None
    )
    speed: float | None = declare("speed", "Real pair: speed of the pinion", default=None, above=0)
    mesh_stiffness: float | None = declare(
        "stiffness", "Real pair: mean stiffness along the line of action", default=None, above=0
    )
    backlash: float | None = declare(
        "gap", "Real pair: whole free play along the line of action, 2b", default=None, above=0
    )
    transmission_error: float | None = declare(
        "gap",
        "Real pair: amplitude (half of peak to peak) of the unloaded error's first harmonic",
        default=None,
    )
    transmission_error_harmonics: _LIST = declare(
        "gap", "Real pair: its second, third and later harmonics", default=None, many=True
    )
    transmission_error_phases: _LIST = declare(
        "angle", "Real pair: phase of each harmonic of the error, from the first", default=None, many=True
    )
    torque_variation: float | None = declare(
        "torque", "Real pair: amplitude of the first harmonic of the torque that drives the pinion",
        default=None, opt_in=True,
    )  # fmt: skip
    torque_harmonics: _LIST = declare(
        "torque", "Real pair: its second, third and later harmonics", default=None, many=True
    )
    torque_phases: _LIST = declare(
        "angle", "Real pair: phase of each harmonic of that torque, from the first", default=None, many=True
    )
    torque_order: int | None = declare(
        "integer", "Real pair: that torque's cycles in a turn of the pinion; one for each tooth if left out",
        default=None, at_least=1, at_most=1000,
    )  # fmt: skip
    gear_torque_variation: float | None = declare(
        "torque", "Real pair: amplitude of the first harmonic of the torque that resists the gear",
        default=None, opt_in=True,
    )  # fmt: skip
    gear_torque_harmonics: _LIST = declare(
        "torque", "Real pair: its second, third and later harmonics", default=None, many=True
    )
    gear_torque_phases: _LIST = declare(
        "angle", "Real pair: phase of each harmonic of that torque, from the first", default=None, many=True
    )
    gear_torque_order: int | None = declare(
        "integer", "Real pair: that torque's cycles in a turn of the gear; one for each tooth if left out",
        default=None, at_least=1, at_most=1000,
    )  # fmt: skip

    initial_displacement: float | None = declare(
        "number", "u at t = 0, in half-backlashes; the static deflection if left out",
        default=None, at_least=-10 * LARGEST, at_most=10 * LARGEST,
    )  # fmt: skip
    initial_velocity: float = declare(
        "number", "du/dt at t = 0, with t in radians of the natural vibration",
        default=0.0, at_least=-10 * LARGEST, at_most=10 * LARGEST,
    )  # fmt: skip
    method: str = declare(
        "choice", "The settled motion, its harmonic balance, or the first periods from the start",
        default="integration", choices=("integration", "harmonic-balance", "transient"),
    )  # fmt: skip
    harmonics: int | None = declare(
        "integer", "Harmonic balance: harmonics kept; 2 if left out", default=None, at_least=1, at_most=64,
        implied=lambda inputs: 2 if inputs.method == "harmonic-balance" else None,
    )  # fmt: skip
    periods: int | None = declare(
        "integer", "Transient: mesh periods to run", default=None, at_least=1, at_most=1000
    )

    def __post_init__(self) -> None:
        _check_together(self)

    @cached_property
    def ratios(self) -> MeshRatios:
        return scaled(self)

    @property
    def mesh_harmonics(self) -> int:
        """The most harmonics that the stiffness, the load or the transmission error has."""
        return max(_count(self, name) for name in ("stiffness", "excitation", "transmission_error"))


def _check_together(inputs: GearInputs) -> None:
    pair = [name for name in _PAIR + _PAIR_OPTIONS if getattr(inputs, name) is not None]
    if pair:
        refuse(inputs, f"cannot go with `{pair[0]}`: give a real pair or its ratios", *_DIMENSIONLESS)
        require(inputs, "is missing: a real pair needs it", *_PAIR)
    else:
        require(inputs, "is missing: give it, or describe a real pair", "frequency_ratio", "preload")
    for variation, details in _TORQUE_DETAILS.items():
        if getattr(inputs, variation) is None:
            refuse(inputs, f"needs {variation} too", *details)
    for name in ("stiffness", "excitation", "transmission_error", *SHAFTS):
        phases = getattr(inputs, f"{name}_phases")
        if phases is not None and len(phases) != (count := _count(inputs, name)):
            raise InputError(f"needs one phase for each of the {count} harmonics", field=f"{name}_phases")
    for name, method in (("harmonics", "harmonic-balance"), ("periods", "transient")):
        if inputs.method != method:
            refuse(inputs, f'applies only to method = "{method}"', name)
    if inputs.method == "transient":
        require(inputs, "is missing: the mesh periods that the transient runs for", "periods")
    if pair:
        _check_pair(inputs)


def _count(inputs: GearInputs, name: str) -> int:
    return 1 + len(getattr(inputs, f"{name}_harmonics") or ())


def _check_orders(inputs: GearInputs) -> str:
    """Refuse torques that take too long to repeat with the mesh. Returns the input that is to blame."""
    rates = torque_rates(inputs)
    if not rates:
        return "speed"
    periods, field = common_period(rates), max(rates, key=lambda name: rates[name].denominator) + "_order"
    highest = max(
        _count(inputs, name) * int(periods * rates.get(name, 1))
        for name in ("stiffness", "transmission_error", *rates)
    )
    repeats = f"makes the load repeat only every {periods} mesh periods"
    if highest > _MOST_HARMONICS:
        cause = f"{repeats}, with {highest} harmonics; the limit is {_MOST_HARMONICS}"
        raise InputError(cause, field=field)
    if periods > 1 and inputs.method != "integration":
        raise InputError(f'{repeats}, which needs method = "integration"', field=field)
    return field


def _check_pair(inputs: GearInputs) -> None:
    assert inputs.pinion_base_radius and inputs.gear_teeth and inputs.pinion_teeth
    meshing = inputs.pinion_base_radius * inputs.gear_teeth / inputs.pinion_teeth
    if inputs.gear_base_radius and abs(inputs.gear_base_radius / meshing - 1) > 0.01:
        cause = (
            f"must be in the ratio of the teeth, and is {inputs.gear_base_radius / meshing:.3g} times that"
        )
        raise InputError(cause, field="gear_base_radius")
    order = _check_orders(inputs)
    try:
        ratios = inputs.ratios
    except ArithmeticError:
        raise InputError("the sizes of this pair lie too far apart to give a natural frequency") from None
    if not SLOWEST <= ratios.frequency <= FASTEST:
        cause = f"gives a mesh frequency {ratios.frequency:.3g} times the natural one"
        raise InputError(f"{cause}; the limits are {SLOWEST:g} and {FASTEST:g}", field="speed")
    if (lowest := ratios.frequency / ratios.mesh_periods) < SLOWEST:
        cause = f"makes the load repeat at {lowest:.3g} times the natural frequency"
        raise InputError(f"{cause}; the limit is {SLOWEST:g}", field=order)
    if not abs(ratios.preload) + sum(map(abs, ratios.excitation)) <= LARGEST:
        raise InputError(f"is less than {1 / LARGEST:g} of the teeth's deflection", field="backlash")
