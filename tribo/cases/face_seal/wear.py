"""Wear against closed forms, and against a simulation that follows every turn."""

from __future__ import annotations

import math

import numpy as np

from tribo.cases.face_seal.designs import (
    COARSE,
    GRID,
    INNER,
    NARROW,
    NARROW_RADIUS,
    NARROW_WIDTH,
    OUTER,
    SPEED,
    VISCOSITY,
    WATER,
    wave,
)
from tribo.harness.planning.suite import Checker, Suite

SUITE = Suite(
    "face-seal-wear",
    model="face-seal",
    title="Face seal: wear",
    text=r"Each face recedes at $w \mu \omega^2 r^2 / h$: its wear coefficient times the friction work. The "
    "checks verify that the law is integrated correctly. No measurement here tests the law itself.",
)
COEFFICIENT = 1e-17
NARROW_HEATING = VISCOSITY * (SPEED * NARROW_RADIUS) ** 2


@SUITE.case("Flat faces that are held", "exact", any_solver=True)
def flat(checker: Checker) -> None:
    r"""At each radius $h^2 = h_0^2 + 2 w \mu \omega^2 r^2 t$, so wear makes a cone."""
    radii, start, duration = np.linspace(INNER, OUTER, 1001), 1e-6, 3.6e6
    film = np.sqrt(start**2 + 2 * COEFFICIENT * VISCOSITY * (SPEED * radii) ** 2 * duration)
    for method in ("reynolds", "series"):
        run = checker.solve(
            **WATER,
            clearance=start,
            stator_wear_coefficient=0.7 * COEFFICIENT,
            rotor_wear_coefficient=0.3 * COEFFICIENT,
            running_time=duration,
            method=method,
        )
        checker.expect(f"depth, {method}", run, "wear_depth", np.average(film, weights=radii) - start, GRID)
        checker.expect(
            f"coning, {method}", run, "running_coning", (film[-1] - film[0]) / (OUTER - INNER), GRID
        )


@SUITE.case("A floating cone wears flat", "exact", any_solver=True)
def cone(checker: Checker) -> None:
    r"""A narrow cone balances at $\epsilon = (h_o - h_i) / (h_o + h_i) = 2 B - 1$, and its tight edge wears
    faster. With $L = \tanh^{-1}(\epsilon) / \epsilon$, the height $d = h_o - h_i$ of the cone falls as

    $$ d^2 = d_0^2 - 24 (L - 1) w \mu \omega^2 r^2 t $$

    while the faces lose a mean depth of $\epsilon L (d_0 - d) / (6 (L - 1))$. When the cone is gone they
    touch.
    """
    ratio, height = 0.8, 1e-6
    spread = 2 * ratio - 1
    shape = math.atanh(spread) / spread
    life = height**2 / (24 * (shape - 1) * COEFFICIENT * NARROW_HEATING)
    seal = NARROW | {
        "coning": height / NARROW_WIDTH,
        "balance_ratio": ratio,
        "stator_wear_coefficient": COEFFICIENT,
    }
    run, left = checker.solve(**seal, running_time=life / 2), height / math.sqrt(2)
    checker.expect("coning at half life", run, "running_coning", left / NARROW_WIDTH, GRID)
    checker.expect("film at half life", run, "mean_film_thickness", left / (2 * spread), GRID)
    checker.expect(
        "depth at half life", run, "wear_depth", spread * shape * (height - left) / (6 * (shape - 1)), GRID
    )
    shape, low = math.atanh(0.2) / 0.2, 2e-7
    time = (1 - 0.75**2) * low**2 / (24 * (shape - 1) * COEFFICIENT * NARROW_HEATING)
    light = checker.solve(
        **seal | {"balance_ratio": 0.6, "coning": low / NARROW_WIDTH}, running_time=time, refinement=COARSE
    )
    checker.expect("film under a light load", light, "mean_film_thickness", 0.75 * low / 0.4, GRID)
    worn_out = checker.solve(**seal, running_time=1.05 * life, contact_film=1e-7, refinement=0.25)
    checker.refuses("past its life", worn_out, "The cone has worn away.", saying="touch")


@SUITE.case("Waves on both faces, turn by turn", "independent", any_solver=True)
def every_turn(checker: Checker) -> None:
    r"""The model wears each face by its mean heat over a turn. That leaves out the wave which a passing
    pattern of heat wears, of amplitude $2 w q \sin(W t / 2) / W$, because it never grows. Our own
    separate simulation instead steps the two profiles past each other for 1600 turns, with nothing averaged,
    at an exaggerated rate of wear.
    """
    points, turns, film, stator_wear, rotor_wear = 12, 1600, 1e-6, 2e-14, 1e-14
    angle = np.linspace(0, 2 * math.pi, points, endpoint=False)
    stator, rotor = film + 2e-7 * np.cos(angle), 3e-7 * np.cos(angle)
    facing = (np.arange(points) - np.arange(points)[:, None]) % points
    step = math.pi / (SPEED * points)  # the points span one of each face's two waves
    for index in range(2 * turns * points):
        opposite = facing[index % points]
        work = NARROW_HEATING * step / (stator + rotor[opposite])
        stator += stator_wear * work
        rotor[opposite] += rotor_wear * work
    run = checker.solve(
        **NARROW | wave("stator", 2, 2e-7) | wave("rotor", 2, 3e-7),
        clearance=film,
        method="series",
        stator_wear_coefficient=stator_wear,
        rotor_wear_coefficient=rotor_wear,
        running_time=2 * math.pi * turns / SPEED,
        refinement=0.5,
    )
    checker.expect("depth", run, "wear_depth", stator.mean() + rotor.mean() - film, GRID)
    checker.expect("stator's wave", run, "running_stator_waviness", float(np.ptp(stator)) / 2, GRID)
    checker.expect("rotor's wave", run, "running_rotor_waviness", float(np.ptp(rotor)) / 2, GRID)
