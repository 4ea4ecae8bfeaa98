"""The journal's equilibrium position under a given load."""

from __future__ import annotations

import numpy as np

from tribo.errors import ConvergenceError, NoSteadyState
from tribo.solvers.film.grid import Array
from tribo.solvers.spherical_pad.bearing import GasPadBearing, SolvedGasBearing

_STEPS, _HALVINGS = 40, 7
_LONGEST_STEP = 0.7  # over the least film
_FARTHEST = 2.0  # clearances: by then the journal has left the pads that it moves away from


def settle(
    bearing: GasPadBearing, running: SolvedGasBearing, load: Array, free: list[int]
) -> SolvedGasBearing:
    """Move the `running` journal, along the `free` axes only, until it carries those parts of `load`.

    Newton's method on the static stiffness. A step is cut short of the least film, and halved until the
    unbalanced load falls.
    """
    for _ in range(_STEPS):
        if not running.pads:
            break
        miss = (load - running.load)[free]
        if np.abs(miss).max() <= 1e-8 * sum(np.abs(pad.force).sum() for pad in running.pads):
            return running
        stiffness = running.impedance()[0][np.ix_(free, free)]
        step = np.zeros(3)
        step[free] = np.linalg.lstsq(stiffness, miss, rcond=1e-10)[0]
        step *= min(1.0, _LONGEST_STEP * running.least_film / max(float(np.linalg.norm(step)), 1e-300))
        better = _advance(bearing, running, step, load, free)
        if better is None or np.abs(better.position).max() > _FARTHEST:
            break
        running = better
    raise NoSteadyState(_cause_of_failure(running, load, free))


def _advance(
    bearing: GasPadBearing, running: SolvedGasBearing, step: Array, load: Array, free: list[int]
) -> SolvedGasBearing | None:
    miss = np.linalg.norm((load - running.load)[free])
    for halving in range(_HALVINGS):
        try:
            trial = bearing.at(running.position + step / 2**halving, running)
        except ConvergenceError:
            continue
        if np.linalg.norm((load - trial.load)[free]) < miss:
            return trial
    return None


def _cause_of_failure(running: SolvedGasBearing, load: Array, free: list[int]) -> str:
    if not running.pads:
        return "no pad has a stable tilt with the journal centred; give the pads some preload"
    if 2 in free and load[2] <= 0 < running.load[2] and all(seat.side > 0 for seat in running.seats):
        return (
            "one band pushes the journal one way only, so it needs a positive axial load, or a mirrored pair"
        )
    if (least := running.least_film) < 0.05:
        return f"the film cannot carry this load: it is down to {least:.2g} of the clearance, and falls short"
    return "found no steady position for this load; a pad may be at the point of losing its stable tilt"
