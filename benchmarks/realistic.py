"""Seeded squeeze films, gear pairs and gas bearings, with the physics that a careful engineer switches on.

They are the models' usual designs, under a mix of uses. None is drawn again, so some break an assumption.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

from benchmarks.common import Ratio
from tribo.errors import NoSteadyState, TriboError
from tribo.harness.trust.built_in import release_checks
from tribo.model import Model
from tribo.model.declaration import values_of
from tribo.model.sampling import Choices, Interval
from tribo.model.usual import Draw, Values
from tribo.solvers.gear.model import MODEL as GEAR
from tribo.solvers.spherical_pad.model import MODEL as PAD
from tribo.solvers.squeeze_film.model import MODEL as FILM

Use = tuple[dict[str, Values], tuple[str, ...]]  # the ranges that are stated, and the outputs that are asked
_AIR: dict[str, Values] = {"reference_pressure": Choices((101325.0,))}  # which brings slip with it


def _film(pick: random.Random) -> Use:
    stated = _AIR | {"mode": Choices(("axial", "axial", "tilt"))}
    if pick.random() < 0.5:
        stated["outer_radius"], stated["clearance"] = (
            Interval("length", 1e-4, 2e-3),
            Interval("gap", 1e-6, 5e-6),
        )
        stated["radius_ratio"] = Choices((0.0, 0.0, 0.0, 0.4))
        stated |= {
            "ambient_pressure": Interval("pressure", 2e3, 1e5),
            "thickness_ratio": Interval("number", 0.003, 0.05),
        }
    outputs = pick.choice([("stiffness",), ("stiffness", "natural_frequency"), ("displacement",)])
    if pick.random() < 0.3:
        stated |= {"method": Choices(("nonlinear",)), "release_ratio": Interval("number", 0.05, 0.5)}
        if outputs != ("displacement",):
            del stated["release_ratio"]
            outputs = ("stiffness",)
    elif pick.random() < 0.4:
        stated["reynolds_number"] = Interval("number", 0.01, 3.0)
    return stated, outputs


def _gear(pick: random.Random) -> Use:
    stated: dict[str, Values] = {"mesh_harmonics": Interval("integer", 1, 3)}
    stated["method"] = Choices(("integration",) * 8 + ("harmonic-balance", "transient"))
    stated |= dict.fromkeys(("free_flight", "torque_ripple"), Choices((0, 0, 1)))
    return stated, ("dynamic_mesh_force",)


def _pad(pick: random.Random) -> Use:
    stated = _AIR | {"geometry": Choices(("spherical", "cylindrical")), "mirrored": Choices((False, True))}
    return stated, pick.choice([("kyy",), ("kyy", "eccentricity_ratio", "axial_eccentricity_ratio")])


_USES: dict[str, tuple[Model, Callable[[random.Random], Use]]] = {
    model.name: (model, use) for model, use in ((FILM, _film), (GEAR, _gear), (PAD, _pad))
}


def designs(name: str, seed: int, count: int) -> list[dict[str, Any]]:
    """Inputs of the model of this name, in coherent SI. A larger `count` adds to those of a smaller."""
    model, use = _USES[name]
    usual = model.usual_designs
    assert usual
    ranges = {one.name: one.values for one in usual.ranges}
    uses = ((key, use(random.Random(key))) for key in (f"{seed}/{index}" for index in range(count)))
    made = (usual.design(Draw(key, stated, ranges, outputs)) for key, (stated, outputs) in uses)
    return [{name: value for name, value in design.items() if value is not None} for design in made]


def outcome(model: Model, design: dict[str, Any]) -> tuple[str, str]:
    """One of "ranged", "unchecked", "invalid", "cannot run" and "no answer"; and why."""
    try:
        solution = model.solve(inputs := model.build(design))
    except TriboError as error:
        return "cannot run" if isinstance(error, NoSteadyState) else "no answer", str(error)
    outputs = values_of(solution.outputs)
    trust = release_checks(model).trust(inputs, outputs, solution)
    if trust.standing in ("invalid", "unchecked"):
        return trust.standing, trust.reasons[0]
    bare = [name for name in outputs if model.output_fields[name].main and name not in trust.outputs]
    return ("unchecked", f"no range for {bare[0]}") if bare else ("ranged", "")


def run(seed: int = 1, count: int = 200) -> list[Ratio]:
    ratios = []
    for name, (model, _) in _USES.items():
        found = [outcome(model, design)[0] for design in designs(name, seed, count)]
        ranged, sound = found.count("ranged"), found.count("ranged") + found.count("unchecked")
        settled = count - found.count("no answer")
        ratios += [
            Ratio(
                f"{name}: answered, or cannot run", settled / count, f"{settled} of {count}", at_least=0.995
            ),
            Ratio(
                f"{name}: with a range",
                ranged / sound,
                f"{ranged} of {sound} that break no assumption",
                at_least=0.9,
            ),
        ]
    return ratios
