"""What a design's inputs leave out: physics that would matter, with its rough size, and typical values.

Each size comes from the solution at hand, with no further solve.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from tribo.model import Caution, assumption
from tribo.solvers.journal.dynamics import reduced
from tribo.solvers.journal.inputs import TRANSITION, JournalInputs
from tribo.solvers.journal.outputs import JournalOutputs
from tribo.solvers.journal.results import JournalState
from tribo.solvers.journal.reynolds import JournalFilm
from tribo.solvers.journal.turbulence import SHEAR, Turbulence

TAYLOR = 41.2  # vortices start at a Reynolds number of this times sqrt(R/C)
WARM = 10.0  # K: at half this rise, a mineral oil has thinned by a fifth
STEEL, STEEL_DENSITY = 11.5e-6, 7800.0  # 1/K, kg/m³
PIVOT = 1e10  # N/m for each metre of the journal's diameter: our round figure for a steel pivot
# The least shares that are worth a warning: of the clearance, the film or the friction, and a coefficient.
CLOSES, STEADY, DYNAMIC = 0.15, 0.03, 0.1
_TEMPERATURES = [field.name for field in fields(JournalOutputs) if "temperature" in field.name]


def left_out(inputs: JournalInputs, solved: JournalState, outputs: JournalOutputs) -> Iterator[Caution]:
    if not inputs.turbulent:
        yield from _turbulence(solved, outputs)
    if inputs.has_oil and inputs.heating in ("isothermal", "effective") and not inputs.iteration:
        yield from _heat(inputs, solved, outputs)
    if inputs.heating in ("effective", "energy") and not inputs.expands:
        yield from _expansion(inputs, solved)
    if inputs.tilting and solved.point.film and len(solved.point.performance.pads):
        yield from _pivots(inputs, solved, solved.point.film)


def typical(inputs: JournalInputs, outputs: JournalOutputs) -> dict[str, str]:
    """For `Solution.typical`: the outputs that depend directly on a default, with that default in words."""
    found: dict[str, list[str]] = {}

    def rests(words: str, *names: str) -> None:
        for name in names:
            if getattr(outputs, name) is not None:
                found.setdefault(name, []).append(words)

    if inputs.specific_heat is None:
        rests(f"the default `specific_heat` of {inputs.taken('specific_heat'):.0f} J/(kg·K)", *_TEMPERATURES)
    if inputs.tilting and inputs.heating == "energy" and inputs.carry_over is None:
        rests("the default `carry_over` of 1", "supply_flow", *_TEMPERATURES)
    if inputs.supplied and inputs.groove_length is None:
        fed = ("supply_pressure",) if inputs.supply_flow else ("flow", "side_flow", "supply_flow")
        rests("the default `groove_length`, 0.8 of the bearing's", *fed)
    if inputs.tilting and inputs.pad_thickness is None:
        rests("the default `pad_thickness` of half the radius", "assembled_clearance", "running_preload")
    return {name: " and ".join(values) for name, values in found.items()}


def _turbulence(solved: JournalState, outputs: JournalOutputs) -> Iterator[Caution]:
    running, film = solved.bearing.inputs, solved.point.film
    turbulence = Turbulence(solved.bearing.reynolds_number(outputs.viscosity), TRANSITION)
    assembled = 1 - running.taken("preload")
    reynolds = turbulence.reynolds * assembled
    laminar = min(TAYLOR * math.sqrt(running.radius / running.least_clearance), 2000.0)
    if reynolds <= laminar and turbulence.reynolds * (1 + outputs.eccentricity_ratio) < TRANSITION:
        return
    if film:
        gaps = np.concatenate([patch.gap for patch in film.patches])
        widths = np.concatenate([patch.mesh.widths for patch in film.patches])
    else:
        gaps, widths = 1 + outputs.eccentricity_ratio * np.cos(np.linspace(0, math.pi, 24)), np.ones(24)
    more = float(np.average(turbulence.factor(gaps, SHEAR), weights=widths / gaps)) - 1
    size = f"would add about {_rough(more)} to the friction at this viscosity" if more > STEADY else ""
    if reynolds > laminar:
        yield assumption(
            f"The flow is no longer laminar: its Reynolds number is {reynolds:.0f}, and vortices or "
            f"turbulence start near {laminar:.0f}. Turbulence {size or 'would add to the friction'}: use "
            'turbulence = "ng-pan".'
        )
    elif size:
        yield assumption(
            f"Turbulence is left out, but the Reynolds number reaches {turbulence.reynolds * gaps.max():.0f} "
            f'where the film is thick. It {size}: use turbulence = "ng-pan".',
            None,
        )


def _heat(inputs: JournalInputs, solved: JournalState, outputs: JournalOutputs) -> Iterator[Caution]:
    rise, inlet = outputs.temperature_rise, inputs.taken("inlet_temperature")
    # The loaded film runs near the outlet's temperature. Its thickness goes about as the root of the
    # viscosity, and less so as the journal nears the centre. `energy` mostly agrees within a factor of 2.
    closed = max(1 - outputs.min_film_thickness / solved.bearing.inputs.least_clearance, 0.0)
    power = min(0.25 + 0.4 * closed, 2 * closed)
    thinner = 1 - (inputs.law().viscosity(inlet + min(rise, 100.0)) / outputs.viscosity) ** power
    if inputs.heating == "isothermal" and rise > WARM / 2:
        size = f" by roughly {_rough(thinner)}" if thinner > STEADY else ""
        yield assumption(
            f"The viscosity is the inlet's, but the oil warms by {rise:.0f} K, so the real film is "
            f'thinner{size}: use thermal = "energy".',
            "invalid" if rise > WARM else None,
        )
    elif inputs.heating == "effective" and thinner > STEADY:
        yield assumption(
            "One temperature for the whole film leaves out its hot spot, and the hot oil that is carried "
            f"over. With them the minimum film may be roughly {_rough(thinner)} thinner, and the metal "
            'hotter: use thermal = "energy".',
            None,
        )


def _expansion(inputs: JournalInputs, solved: JournalState) -> Iterator[Caution]:
    """Estimates the expansion of steel parts, in a housing that is at the inlet's temperature."""
    journal, bush = (each - inputs.taken("inlet_temperature") for each in solved.temperatures)
    share = STEEL * (inputs.radius * journal + inputs.taken("pad_thickness") * bush) / inputs.least_clearance
    if share > CLOSES:
        parts = "a steel journal and pads" if inputs.tilting else "a steel journal in a bush that cannot grow"
        yield assumption(
            f"Expansion is left out, so the clearance is taken as the running one. If it is the cold one, "
            f"{parts} would take up about {_rough(share)} of it: give `journal_expansion` and "
            "`bush_expansion`.",
            None,
        )


def _pivots(inputs: JournalInputs, solved: JournalState, film: JournalFilm) -> Iterator[Caution]:
    """Estimates the effects of flexible pivots and of the pads' inertia, from the films as solved."""
    bearing, viscosity, own = solved.bearing, solved.point.viscosity, solved.point.performance.pads
    whirl = bearing.whirl(viscosity, inputs.taken("pad_mass"), inputs.taken("pad_inertia"))
    now = reduced(film, own, whirl, film.conditions.compliance)
    if inputs.pivot_stiffness is None:
        stiffness = float(f"{PIVOT * 2 * inputs.radius:.1g}")
        soft = reduced(film, own, whirl, bearing.compliance(viscosity, stiffness))
        if (lost := 1 - soft[1, 1].imag / now[1, 1].imag) > DYNAMIC:
            yield assumption(
                f"The pivots are taken as rigid. At {stiffness / 1e6:.0f} MN/m each, they would take about "
                f"{_rough(lost)} from the damping along the load: give `pivot_stiffness`.",
                None,
            )
    if inputs.pad_inertia is None:
        thickness, width = inputs.taken("pad_thickness"), inputs.radius * inputs.taken("pad_arc")
        inertia = STEEL_DENSITY * thickness * width * inputs.length * (width**2 / 12 + thickness**2 / 3)
        heavy = reduced(
            film, own, bearing.whirl(viscosity, inputs.taken("pad_mass"), inertia), film.conditions.compliance
        )
        if (moved := np.abs(heavy - now).max() / np.abs(now).max()) > DYNAMIC:
            yield assumption(
                f"The pads' inertia is left out. That of steel pads would move the coefficients by about "
                f"{_rough(moved)} of the largest: give `pad_inertia`.",
                None,
            )


def _rough(share: float) -> str:
    """A percentage, with no more digits than an estimate has.

    >>> _rough(0.042), _rough(0.234)
    ('4 %', '25 %')
    """
    return f"{round(100 * share) if share < 0.1 else 5 * round(20 * share)} %"
