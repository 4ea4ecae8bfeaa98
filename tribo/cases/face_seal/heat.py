"""Thermoelastic waves against an ordinary differential equation, and the limits of their stability."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from tribo.cases.face_seal.designs import (
    COARSE,
    CONDUCTIVITY,
    EXPANSION,
    GRID,
    MEAN_SQUARE_RADIUS,
    RADIUS,
    VISCOSITY,
    WATER,
    carbon,
    parallel_leakage,
    wave,
)
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite

SUITE = Suite(
    "face-seal-heat",
    model="face-seal",
    title="Face seal: thermoelastic distortion",
    text=r"""A face that takes the heat flux $q = \mu \omega^2 r^2 / h$ curves in proportion to it, so a film
with a cold wave of amplitude $a$ obeys

$$ h'' = -a n^2 \cos n\theta + \frac{\alpha r_m^2}{k} (q - \bar{q}) $$

The expected values come from our own shooting on this equation. They rest on the model's law of
distortion, which no measurement here tests.
""",
)
SPEED, WAVES, WAVINESS = 100.0, 2, 3e-7
SEAL = WATER | {"speed": SPEED}
HEATING = VISCOSITY * SPEED**2 * MEAN_SQUARE_RADIUS


@dataclass(frozen=True)
class WarmProfile:
    mean_film_thickness: float
    waviness: float
    leakage: float


@cache
def shoot(min_film_thickness: float, waviness: float = WAVINESS) -> WarmProfile:
    """The warm film with this minimum. The mean heat is varied until the film is widest at half a wave."""
    from scipy.integrate import solve_ivp
    from scipy.optimize import brentq

    gain = EXPANSION * RADIUS**2 / CONDUCTIVITY * HEATING / min_film_thickness**2
    cold, span = WAVES**2 * waviness / min_film_thickness, math.pi / WAVES

    def slopes(angle: float, state: Sequence[float], mean_heat: float) -> list[float]:
        film, slope = state[:2]
        return [slope, cold * math.cos(WAVES * angle) + gain * (1 / film - mean_heat), film, film**3]

    def trough(angle: float, state: Sequence[float], mean_heat: float) -> float:
        return state[1]

    vars(trough).update(terminal=True, direction=-1)

    def path(mean_heat: float) -> Any:
        start = [1, 0, 0, 0]
        return solve_ivp(
            slopes, (0, span), start, "DOP853", events=trough, args=(mean_heat,), rtol=1e-8, atol=1e-9
        )

    def miss(mean_heat: float) -> float:
        """The slope left at half a wave, or, below zero, how early the trough came."""
        found = path(mean_heat)
        return float(found.y[1, -1] + found.t[-1] - span)

    widest, _, film, cube = path(brentq(miss, 0, 1, xtol=1e-9)).y[:, -1]
    leakage = parallel_leakage(min_film_thickness**3 * cube / span)
    return WarmProfile(min_film_thickness * film / span, min_film_thickness * (widest - 1) / 2, leakage)


@SUITE.case("A wave on one face, at a fixed clearance", "independent", any_solver=True)
def held(checker: Checker) -> None:
    """The other face is an insulator. The wave grows alike on the stator and on the rotor."""
    for face, method, least in (
        ("stator", "reynolds", 3e-6),
        ("rotor", "reynolds", 2.2e-6),
        ("stator", "series", 2.2e-6),
    ):
        profile = shoot(least)
        seal = SEAL | wave(face, WAVES, WAVINESS) | carbon(face)
        run = checker.solve(**seal, clearance=profile.mean_film_thickness, method=method, cavitation="none")
        checker.expect(f"wave, {face}, {method}", run, f"running_{face}_waviness", profile.waviness, GRID)
        checker.expect(f"least film, {face}, {method}", run, "min_film_thickness", least, GRID)
        checker.expect(f"leakage, {face}, {method}", run, "leakage", profile.leakage, GRID)


@SUITE.case("Waves on both faces", "independent", any_solver=True)
def both_faces(checker: Checker) -> None:
    """Each face feels the heat of every position of the other. The expected values come from our own
    repeated substitution on a table of the two angles, with the heat shared as the conductivities
    or as given.
    """
    angle = np.linspace(0, 2 * math.pi, 48, endpoint=False)
    numbers = np.arange(25.0)
    compliance = RADIUS**2 / np.where(numbers < 2, np.inf, numbers) ** 2
    cold = 4e-7 * np.cos(2 * angle), 5e-7 * np.cos(3 * angle)
    seal = SEAL | wave("stator", 2, 4e-7) | wave("rotor", 3, 5e-7) | carbon("stator")
    seal |= {"rotor_expansion": 1.2e-5, "rotor_conductivity": 25.0, "method": "series", "cavitation": "none"}
    for label, share, given in (("by conductivity", 25 / 40, {}), ("given", 0.4, {"rotor_heat_share": 0.4})):
        distortivity = (1 - share) * EXPANSION / CONDUCTIVITY, share * 1.2e-5 / 25
        faces = list(cold)
        for _ in range(100):
            heat = HEATING / (2.2e-6 + faces[0][:, None] + faces[1])
            for index in (0, 1):
                rise = np.fft.irfft(compliance * np.fft.rfft(heat.mean(axis=1 - index)))
                faces[index] = cold[index] - distortivity[index] * rise
        run = checker.solve(**seal, **given, clearance=2.2e-6, refinement=COARSE)
        for name, face in zip(("stator", "rotor"), faces, strict=True):
            checker.expect(
                f"{name}, share {label}", run, f"running_{name}_waviness", float(np.ptp(face)) / 2, GRID
            )


@SUITE.case("The critical speed of smooth faces", "exact", any_solver=True)
def critical_speed(checker: Checker) -> None:
    r"""A small wave of $n$ crests feeds itself above $\omega = (n h / r^2) \sqrt{k / (\mu \alpha)}$. The
    longest wave that is not a tilt, $n = 2$, goes first. Above that speed a solver must give no numbers.
    """
    film = 2e-6
    critical = 2 * film / RADIUS * math.sqrt(CONDUCTIVITY / (VISCOSITY * EXPANSION * MEAN_SQUARE_RADIUS))
    below, above = (
        checker.solve(**WATER | carbon("stator") | {"speed": share * critical}, clearance=film)
        for share in (0.99, 1.01)
    )
    checker.expect("just below", below, "critical_speed", critical, GRID)
    checker.refuses("just above", above, "Smooth faces are unstable here.", saying="runaway")


@SUITE.case("Runaway at a fixed film, but not at a fixed load", "independent", any_solver=True)
def runaway(checker: Checker) -> None:
    """As the least film falls, the mean film falls to a limit and then rises again. Faces held closer than
    that limit have no steady state. A floating ring passes it, because a taller wave lifts the faces further
    apart. Banerjee and Burton (1976) report the same distinction; we know their work only at second hand.
    """
    leasts = np.geomspace(3e-7, 3e-6, 15)
    means = [shoot(float(least)).mean_film_thickness for least in leasts]
    seal = SEAL | wave("stator", WAVES, WAVINESS) | carbon("stator")
    inside, outside = (
        checker.solve(**seal, clearance=share * min(means), cavitation="none") for share in (0.99, 1.01)
    )
    checker.refuses("held 1 % inside the limit", inside, "No steady wave exists.", saying="runaway")
    turning = float(leasts[np.argmin(means)])
    checker.bound(
        "held 1 % outside it",
        outside["min_film_thickness"],
        "above",
        turning,
        "The stable branch.",
        kind="gap",
        at=outside,
    )

    loaded = checker.solve(**seal, balance_ratio=1.5)
    profile = shoot(loaded["min_film_thickness"])
    checker.bound(
        "under load", loaded["min_film_thickness"], "below", turning, "Past the limit.", kind="gap", at=loaded
    )
    checker.expect("mean film under load", loaded, "mean_film_thickness", profile.mean_film_thickness, GRID)
    checker.expect("wave under load", loaded, "running_stator_waviness", profile.waviness, GRID)
    checker.expect("leakage under load", loaded, "leakage", profile.leakage, GRID)
    faint = checker.solve(**seal | wave("stator", WAVES, WAVINESS / 2), balance_ratio=0.85, refinement=COARSE)
    profile = shoot(faint["min_film_thickness"], WAVINESS / 2)
    checker.expect("fainter wave under load", faint, "running_stator_waviness", profile.waviness, GRID)
    curves = (
        Series(means, leasts, "Shooting"),
        Series([outside["mean_film_thickness"]], [outside["min_film_thickness"]], "Solver, held", "circles"),
        Series(
            [loaded["mean_film_thickness"]], [loaded["min_film_thickness"]], "Solver, under load", "points"
        ),
    )
    panel = Panel(Axis("Mean film", "gap"), Axis("Minimum film", "gap"), curves)
    checker.figure(
        Figure(
            "runaway", "Steady thermoelastic waves. Only a floating ring holds the lower branch.", (panel,)
        )
    )
