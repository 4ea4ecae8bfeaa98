"""The stator's vibration as outputs, warnings and a figure."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from tribo.figures import Axis, Figure, Panel, Series
from tribo.model import Caution, assumption, safety
from tribo.solvers.face_seal.assembly import assemble
from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.impedance import SealImpedance
from tribo.solvers.face_seal.inputs import FaceSealInputs
from tribo.solvers.face_seal.roughness import THINNEST
from tribo.solvers.face_seal.vibration import (
    RUNOUT,
    SHAKE,
    StatorMount,
    WhirlThreshold,
    least_film,
    threshold,
    widest_tilt,
)
from tribo.solvers.face_seal.wear import WornSeal

FASTEST_SLIDING, FASTEST_EVEN_SLIDING = 150.0, 1e5  # m/s
"""The search for a threshold ends at these. For uneven faces it is slow, so it ends where real seals do."""
LARGEST_SWING = 0.3
"""The linear response holds up to this share of the least film, where a tilt adds 15 % to the damping."""
LARGEST_CONTACT_SWING = 0.3
"""In contact it holds up to this share of the roughness, where the asperities are about 10 % stiffer."""


@dataclass(frozen=True)
class StatorVibration:
    outputs: dict[str, float] = field(default_factory=dict)
    cautions: Sequence[Caution] = ()
    figures: Callable[[], Sequence[Figure]] = tuple


def stator_motion(inputs: FaceSealInputs, worn: WornSeal, film: SealImpedance) -> StatorVibration:
    """An unstable stator has no steady response, so its only output is the threshold speed."""
    if inputs.stator_mass is None:
        return StatorVibration()
    taken, gap = inputs.taken, worn.gap
    mount = StatorMount(
        np.diag([inputs.stator_mass, *2 * [taken("stator_inertia")]]),
        np.diag([taken("support_stiffness"), *2 * [taken("support_angular_stiffness")]]),
        np.diag([taken("support_damping"), *2 * [taken("support_angular_damping")]]),
    )
    stable = mount.growth(film, inputs.speed) <= 0
    onset = _threshold(inputs, worn, mount, film)
    outputs = {} if onset.speed is None else {"threshold_speed": onset.speed}
    cautions = list(_stability(inputs, gap, onset, stable))
    if not stable:
        return StatorVibration(outputs, cautions)
    swings: list[tuple[float, Array]] = []
    if inputs.runout is not None:
        relative = mount.gap_motion(film, inputs.speed, RUNOUT)
        outputs["tilt_transmissibility"] = widest_tilt(relative + RUNOUT)
        outputs["relative_tilt"] = inputs.runout * widest_tilt(relative)
        swings.append((inputs.speed, inputs.runout * relative))
    if inputs.axial_shake is not None:
        relative = mount.gap_motion(film, taken("shake_frequency"), SHAKE)
        outputs["axial_transmissibility"] = float(abs(relative[0] + 1))
        outputs["relative_shake"] = inputs.axial_shake * float(abs(relative[0]))
        swings.append((taken("shake_frequency"), inputs.axial_shake * relative))
    if swings:
        outputs["min_dynamic_film"] = least = least_film(gap, [swing for _, swing in swings])
        cautions += _swing(inputs, gap, film, swings, least)
    return StatorVibration(
        outputs, cautions, lambda: [] if film.marched else [_figure(mount, film, inputs.speed)]
    )


def _threshold(
    inputs: FaceSealInputs, worn: WornSeal, mount: StatorMount, film: SealImpedance
) -> WhirlThreshold:
    if film.marched:
        return WhirlThreshold(None, inputs.speed, "a cavity between two uneven faces is too slow to follow")

    def growth(speed: float) -> float:
        running = assemble(inputs, speed)
        gap = running.settle(worn.cold, worn.depth, near=worn.gap)
        instants = running.film(gap)(gap, running.nodes(gap))
        return mount.growth(SealImpedance(instants, gap, speed, running.contact(gap).stiffness), speed)

    even = worn.gap.even
    fastest = (FASTEST_EVEN_SLIDING if even else FASTEST_SLIDING) / inputs.outer_radius
    return threshold(growth, inputs.speed, fastest, 1e-5 if even else 1e-3)


def _stability(
    inputs: FaceSealInputs, gap: SealGap, onset: WhirlThreshold, stable: bool
) -> Iterator[Caution]:
    if not stable:
        when = "at this speed"
        if onset.speed is not None:
            when = f"above {_rpm(onset.speed)}" if onset.speed else "at every speed"
        yield safety(
            f"The stator is unstable {when}: its motion grows until the faces strike, so it has no steady "
            "response. Lighten it, stiffen or damp its support, or narrow the film towards the lower "
            "pressure."
        )
    elif onset.speed is None:
        yield assumption(
            f"No threshold_speed is given. The stator is stable up to {_rpm(onset.followed)}, where the "
            f"search ended{': ' * bool(onset.stopped_by)}{onset.stopped_by}.",
            limit=None,
        )
    elif onset.speed * inputs.outer_radius > FASTEST_SLIDING:
        yield assumption(
            "threshold_speed is beyond any speed at which a liquid seal runs, and at which the model holds: "
            "read it as no threshold.",
            limit=None,
        )
    if gap.rotor.symmetry in (1, 2) or not gap.steady:
        yield assumption(
            "The film's stiffness changes as this uneven rotor turns. The vibration is that of its mean: it "
            "leaves out parametric resonance, and the motion that the waves themselves force.",
            limit="unchecked",
        )


def _swing(
    inputs: FaceSealInputs, gap: SealGap, film: SealImpedance, swings: list[tuple[float, Array]], least: float
) -> Iterator[Caution]:
    steady, roughness = gap.tightest.film, inputs.roughness or 0.0
    if least <= (THINNEST * roughness or inputs.contact_film):
        yield safety("The stator does not track the rotor: the faces strike each other.")
    largest = LARGEST_SWING * steady
    if film.springs[0, 0] > 0.1 * abs(film(inputs.speed)[0, 0]):
        largest = min(largest, LARGEST_CONTACT_SWING * roughness)
    if steady - least > largest:
        yield assumption(
            f"The vibration closes the film by {100 * (1 - least / steady):.0f} %, which is too much for the "
            "linear response that is given."
        )
    lowest = None if inputs.cavitation == "none" else film.least_pressure(swings)
    if lowest is not None and lowest < (inputs.cavitation_pressure or 0.0):
        yield assumption("The vibration ruptures the film, and the response given is that of a full film.")


def _rpm(speed: float) -> str:
    return f"{float(f'{speed * 30 / np.pi:.3g}'):.0f} rpm"


def _figure(mount: StatorMount, film: SealImpedance, speed: float) -> Figure:
    frequencies = max(speed, 10.0) * np.geomspace(0.1, 10, 15 if film.depends_on_frequency else 200)
    shake = [abs(mount.gap_motion(film, each, SHAKE)[0]) for each in frequencies]
    whirl = [widest_tilt(mount.gap_motion(film, each, RUNOUT)) for each in frequencies]
    curves = Series(frequencies, shake, "Axial shake"), Series(frequencies, whirl, "Forward wobble", "dashed")
    panel = Panel(
        Axis("Frequency", "frequency", log=True), Axis("Gap's motion over rotor's", log=True), curves
    )
    caption = (
        "The share of the rotor's motion that the stator fails to track. Run-out is a wobble of once a turn."
    )
    return Figure("tracking", caption, (panel,))
