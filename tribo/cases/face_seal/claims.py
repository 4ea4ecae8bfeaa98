"""Published claims about face seals, and the seals with no steady state, which a solver must refuse."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

from tribo.cases.face_seal.designs import AREA, HIGH, LOW, PAPER, WATER, carbon, wave
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Run, Suite, Tolerance

SUITE = Suite(
    "face-seal-claims",
    model="face-seal",
    title="Face seal: speed, stability and contact",
    text="The paper's figures and its seal's dimensions are lost to us. The seals here are our own choice: "
    "water, radii of 40 and 45 mm, 1 bar inside and 10 bar outside.",
    source=PAPER,
)
SPEEDS = [rpm * math.pi / 30 for rpm in (200, 800, 1400, 1800, 2100)]
HELD = {"clearance": 5e-6}
WAVY = wave("stator", 2, 1e-6)
FLOATING = wave("stator", 2, 3e-7) | {"balance_ratio": 0.7, "spring_force": 100.0, "spring_stiffness": 2e4}
EFFECTS: dict[str, dict[str, Any]] = {
    "flat": HELD,
    "tilt": HELD | {"tilt": 5e-5},
    "coning": HELD | {"coning": 2e-4},
    "waviness": HELD | WAVY,
    "waviness and heat": HELD | WAVY | carbon("stator"),
    "wear, 1000 h": HELD | {"stator_wear_coefficient": 1e-17, "running_time": 3.6e6},
}
STRONG = 0.1


@SUITE.case(
    "At high speed, thermoelastic distortion strongly affects leakage and torque", "claim", any_solver=True
)
def speed(checker: Checker) -> None:
    """This is the abstract's one result. We read "strongly" as a change of over 10 % beside the same seal
    without distortion, and test it on a ring that floats on its spring, as the paper's does. With the faces
    held instead, the effect grows with speed until the waves run away. The stator takes all the heat here,
    which makes the effect as large as it can be.
    """

    def sweep(seal: dict[str, Any], speeds: list[float]) -> list[Run]:
        return [checker.solve(**WATER | seal | {"speed": each}, refinement=0.25) for each in speeds]

    held = {name: sweep(seal, SPEEDS) for name, seal in EFFECTS.items()}
    floating_speeds = SPEEDS[::2]
    floating = {
        "waviness": sweep(FLOATING, floating_speeds),
        "waviness and heat": sweep(FLOATING | carbon("stator"), floating_speeds),
    }
    for label, runs in (("held", held), ("floating", floating)):
        warm, cold = runs["waviness and heat"], runs["waviness"]
        for output in ("leakage", "friction_torque"):
            change = [abs(w[output] / c[output] - 1) for w, c in zip(warm, cold, strict=True)]
            growth = min(later - earlier for earlier, later in pairwise(change))
            checker.bound(f"{output}, {label}: grows with speed", growth, "above", 0, "The claim.", at=warm)
            if runs is floating:
                checker.bound(
                    f"{output}, {label}: strong",
                    change[-1],
                    "above",
                    STRONG,
                    "Our reading of it.",
                    at=warm[-1],
                )

    axis = Axis("Speed", "speed")
    limits = {"leakage": (0.95, 1.65), "friction_torque": (0.85, 1.32)}  # room for the legend
    relative, absolute = [], []
    for output, title, kind in (("leakage", "Leakage", "leakage"), ("friction_torque", "Torque", "torque")):
        flat = [run[output] for run in held["flat"]]
        ratios = {
            name: [run[output] / base for run, base in zip(runs, flat, strict=True)]
            for name, runs in held.items()
        }
        curves = tuple(
            Series(SPEEDS, values, name.capitalize(), "line-points") for name, values in ratios.items()
        )
        relative.append(Panel(axis, Axis(f"{title} over that of flat faces", limits=limits[output]), curves))
        curves = tuple(
            Series(floating_speeds, [run[output] for run in runs], name.capitalize(), "line-points")
            for name, runs in floating.items()
        )
        absolute.append(Panel(axis, Axis(title, kind, log=output == "leakage"), curves))
    caption = "Each effect with the faces held 5 µm apart: tilt 50 µrad, coning 200 µrad, two waves of 1 µm."
    checker.figure(Figure("held", caption, tuple(relative)))
    caption = (
        "The effect of the spring: a ring with two waves of 0.3 µm finds its own film against its spring."
    )
    checker.figure(Figure("floating", caption, tuple(absolute)))


@SUITE.case("With the high pressure outside, a flat seal does not restore a tilt", "claim", any_solver=True)
def tilt(checker: Checker) -> None:
    """Etsion (1978), known to us at second hand. It is for a full film."""
    seal = WATER | {"clearance": 1e-5, "tilt": 5e-5}
    outside, inside = (
        checker.solve(**seal),
        checker.solve(**seal | {"inner_pressure": HIGH, "outer_pressure": LOW}, cavitation="none"),
    )
    checker.bound("outside", outside["restoring_moment"], "below", 0, "The claim.", kind="torque", at=outside)
    checker.bound(
        "inside", inside["restoring_moment"], "above", 0, "Its mirror image.", kind="torque", at=inside
    )


@SUITE.case("The film balances the spring and the closing pressure", "property", any_solver=True)
def balance(checker: Checker) -> None:
    """After wear the ring has moved forward by the depth worn, and a stiff spring has relaxed by as much."""
    run = checker.solve(
        **WATER,
        coning=3e-4,
        balance_ratio=0.55,
        spring_force=100.0,
        spring_stiffness=5e6,
        stator_wear_coefficient=1e-17,
        running_time=3.6e6,
        refinement=0.25,
    )
    closing = (
        AREA * (LOW + 0.55 * (HIGH - LOW)) + 100 + 5e6 * (run["mean_film_thickness"] - run["wear_depth"])
    )
    tolerance = Tolerance("A balance is a root, which can be found to many digits.", relative=1e-5)
    checker.compare("opening force", run["opening_force"], closing, tolerance, kind="force", at=run)


@SUITE.case("No numbers for a seal that cannot run", "property", any_solver=True)
def no_steady_state(checker: Checker) -> None:
    """Each of these seals has no steady running state, and a solver must say so."""
    seals: dict[str, tuple[dict[str, Any], str, str]] = {
        "tilted into contact": (
            {"clearance": 1e-6, "tilt": 3e-5},
            "The tilt exceeds the clearance.",
            "touch",
        ),
        "crests that meet in a turn": (
            {"clearance": 1e-6} | wave("stator", 2, 6e-7) | wave("rotor", 3, 6e-7),
            "The two waves exceed the clearance.",
            "touch",
        ),
        "flat and overbalanced": (
            {"balance_ratio": 0.7},
            "A flat film carries only about half the pressure.",
            "touch",
        ),
        "flat and underbalanced": ({"balance_ratio": 0.4}, "Nothing holds the faces together.", "blow open"),
        "a cone that widens downstream": (
            {"balance_ratio": 0.4, "coning": -1e-4},
            "Its stiffness is negative.",
            "unstable",
        ),
    }
    for name, (seal, reason, saying) in seals.items():
        checker.refuses(name, checker.solve(**WATER | seal), reason, saying=saying)
