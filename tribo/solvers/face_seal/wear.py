"""Wear in proportion to friction work: each face recedes at its wear coefficient times that work.

Between rough faces only the asperities' friction wears. Between smooth ones it is the film's shear.

A pattern of heat ``q sin(n theta - W t)`` that passes over a face wears into it a wave of amplitude
``2 coefficient q sin(W t / 2) / W``. The pattern that stands still on the face (W = 0) wears it without
limit, and is integrated here with the mean depth and the cone. A pattern that passes never wears more than
it does in half a pass: that is left out, and a seal for which it would matter is refused.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from tribo.errors import ConvergenceError, InputError, NoSteadyState
from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.modes import MEAN
from tribo.solvers.face_seal.running import RunningSeal

TOLERANCE = 1e-5
"""The error allowed in one step, as a share of the least film, at a refinement of 1."""
CONTACT_TOLERANCE = 1e-4
"""The same for rough faces, and also as a share of the wear so far."""
MOST_STEPS = 400
MOST_WEAR_IN_A_TURN, NOTABLE_WAVE = 1e-3, 0.01  # shares of the least film
MOST_FAILURES = 5
STEADY = 1e-7
_LAGGING = (
    "each crest swells behind its heat, so wear moves it on. The rings are rigid here, and real ones flatten "
    "their waves, so this errs on the safe side; lower the speed or the load, or leave out the expansion"
)


@dataclass(frozen=True)
class WornSeal:
    """After some time: the mean depth worn from the two faces together, and the running and `cold` gaps."""

    time: float
    depth: float
    gap: SealGap
    cold: SealGap


WearRate = Callable[[float, Array], tuple[WornSeal, Array]]
"""Gives the seal and its rate of wear, from the time and the amplitudes worn so far."""


def wear_history(running: RunningSeal, coefficients: tuple[float, float], duration: float) -> list[WornSeal]:
    """The seal from new to the end of `duration`. The coefficients are the stator's, then the rotor's."""
    modes, new, speed = running.modes, running.new, running.heat.duty.speed
    per_heat = np.full(modes.size, sum(coefficients))
    per_heat[modes.stator.rows], per_heat[modes.rotor.rows] = coefficients

    def state(time: float, wear: Array) -> tuple[WornSeal, Array]:
        cold = modes.displace(new, wear)
        gap = running.settle(cold, float(wear[MEAN]))
        rate = per_heat * running.heat.work(gap)
        if 2 * math.pi * np.abs(rate).sum() > MOST_WEAR_IN_A_TURN * speed * gap.tightest.film:
            face = "stator" if coefficients[0] >= coefficients[1] else "rotor"
            raise InputError(
                "is too large: one turn would wear over 0.1 % of the film", field=f"{face}_wear_coefficient"
            )
        return WornSeal(time, float(wear[MEAN]), gap, cold), rate

    first, rate = state(0.0, np.zeros(modes.size))
    history = [replace(first, cold=new)]
    if not running.heat.duty.roughness:
        return _explicit(state, history, rate, duration, running.refinement)
    return _implicit(state, history, rate, per_heat, duration, running)


def _explicit(
    state: WearRate, history: list[WornSeal], rate: Array, duration: float, refinement: float
) -> list[WornSeal]:
    """Integrate the wear of smooth faces, by Bogacki and Shampine's Runge-Kutta pair of orders 3 and 2.

    A step that runs into contact is halved, to tell a real contact from a step that was too long, and to find
    its time.
    """
    time, wear = 0.0, np.zeros(rate.size)
    step = 0.05 * history[0].gap.tightest.film / rate[MEAN] if rate[MEAN] else duration
    for _ in range(_most_steps(refinement)):
        if time >= duration * (1 - 1e-12):
            return history
        step = min(step, duration - time)
        try:
            half = state(time, wear + step / 2 * rate)[1]
            later = state(time, wear + 0.75 * step * half)[1]
            trial = wear + step * (2 * rate + 3 * half + 4 * later) / 9
            worn, last = state(time + step, trial)
        except NoSteadyState as error:
            if step < 0.002 * time or step * rate[MEAN] < TOLERANCE * history[-1].gap.tightest.film:
                raise NoSteadyState(f"after {time / 3600:.3g} h of wear, {error}") from None
            step /= 2
            continue
        error_size = np.abs(step * (-5 * rate + 6 * half + 8 * later - 9 * last) / 72).max()
        excess = refinement**2 * float(error_size) / (TOLERANCE * worn.gap.tightest.film)
        if excess <= 1:
            time, wear, rate = time + step, trial, last
            history.append(worn)
        step *= min(4, max(0.2, 0.9 / max(excess, 1e-9) ** (1 / 3)))
    raise ConvergenceError(f"the wear was followed for only {time / 3600:.3g} h in {len(history)} steps")


def _implicit(
    state: WearRate,
    history: list[WornSeal],
    rate: Array,
    per_heat: Array,
    duration: float,
    running: RunningSeal,
) -> list[WornSeal]:
    """Integrate the wear of rough faces, by backward differences. The equations are stiff: the faces bed in
    within a depth of about the roughness, and may then wear on for ten thousand times that depth.
    """
    from scipy.integrate import BDF

    if not duration:
        return history
    first, tolerance = history[0].gap, CONTACT_TOLERANCE / running.refinement**2
    failures: list[ConvergenceError] = []

    def tried(time: float, wear: Array) -> tuple[SealGap, Array]:
        """A trial with no running state gets no rate, and so the step is halved."""
        try:
            worn, found = state(time, wear)
        except ConvergenceError as error:
            failures.append(error)
            if len(failures) > MOST_FAILURES:
                raise
            return history[-1].gap, np.full(wear.size, np.nan)
        return worn.gap, found

    steps = BDF(
        lambda time, wear: tried(time, wear)[1],
        0.0,
        np.zeros(rate.size),
        duration,
        first_step=min(duration, 0.01 * first.tightest.film / max(np.abs(rate).max(), 1e-300)),
        rtol=tolerance,
        atol=tolerance * first.tightest.film,
        jac=lambda time, wear: per_heat[:, None] * _work_slope(running, tried(time, wear)[0]),
    )
    most, lags = _most_steps(running.refinement), running.distortivity.passing
    try:
        while steps.status == "running" and len(history) < most:
            steps.step()
            before, (worn, rate) = rate, state(steps.t, steps.y)
            history.append(worn)
            # Once the shape has bedded in, all that is left to solve for is rounding, on which BDF stalls.
            if steps.status == "running" and _steady(before, rate):
                depth = np.eye(rate.size)[MEAN] * rate[MEAN] * (duration - steps.t)
                with suppress(ConvergenceError):
                    last, at_end = state(duration, steps.y + depth)
                    if _steady(rate, at_end):
                        return [*history, last]
            endless = len(history) >= most or len(history) * duration > 4 * most * steps.t
            if lags and endless and steps.status == "running" and _travel(history) > 2 * math.pi:
                raise NoSteadyState(f"hot spots travel round the faces, and do not wear away: {_LAGGING}")
    except ConvergenceError as error:
        cause = str(error)
        if lags and len(failures) > MOST_FAILURES and _travel(history):
            cause = f"thermoelastic runaway: the waves have no steady shape left, as {_LAGGING}"
        elif not isinstance(error, NoSteadyState):
            raise
        raise NoSteadyState(f"after {steps.t / 3600:.3g} h of wear, {cause}") from None
    if steps.status != "finished":
        raise ConvergenceError(
            f"the wear was followed for only {steps.t / 3600:.3g} h in {len(history)} steps"
        )
    return history


def _steady(before: Array, rate: Array) -> bool:
    """Whether only the mean depth still changes, and at the same rate."""
    return bool(np.abs(rate - np.eye(rate.size)[MEAN] * before[MEAN]).max() < STEADY * rate[MEAN])


def _most_steps(refinement: float) -> int:
    return round(MOST_STEPS * max(refinement, 1))


def _travel(history: list[WornSeal]) -> float:
    """How far the phase of a face's first wave has moved, while that wave was tall enough to matter."""
    travel = 0.0
    for face in ("stator", "rotor"):
        waves = ((getattr(worn.cold, face).amplitudes[:1], worn.gap.tightest.film) for worn in history)
        tall = [wave[0] for wave, film in waves if wave and abs(wave[0]) > NOTABLE_WAVE * film]
        travel = max(travel, float(np.ptp(np.unwrap(np.angle(tall)))) if tall else 0.0)
    return travel if travel > 1e-3 else 0.0


def _work_slope(running: RunningSeal, gap: SealGap) -> Array:
    """The derivative of the asperities' work with the amplitudes worn, near enough for Newton's method."""
    wanted, jacobian = np.eye(running.modes.size), running.jacobian
    if jacobian is None:
        jacobian = running.distortion.jacobian(gap)
    else:  # the balance of forces, not the wear, sets the mean film
        wanted[MEAN] = 0.0
    return running.heat.work_slope(gap) @ np.linalg.solve(jacobian, wanted)
