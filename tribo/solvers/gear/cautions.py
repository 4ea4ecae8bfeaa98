"""What the reader of a gear pair's results must know before using them."""

from __future__ import annotations

from collections.abc import Iterator

from tribo.model import Caution, assumption, numerics, safety
from tribo.solvers.gear.kernel.screening import WORSE
from tribo.solvers.gear.kernel.settling import NEUTRAL
from tribo.solvers.gear.mesh import GearMesh, MotionExtremes
from tribo.solvers.gear.response import GearResponse, WorstMotion

# Harmonic balance is checked to within the first of these relative errors, and is invalid past the second.
_NOTABLE, _UNCONVERGED = 1e-5, 0.05


def cautions(mesh: GearMesh, response: GearResponse, worst: WorstMotion) -> Iterator[Caution]:
    if mesh.damping == 0:
        yield assumption(
            "Without damping the transients never die: the results describe the motion from this start "
            f"over {response.periods_run * mesh.mesh_periods:,} mesh periods.",
            "unchecked",
        )
    if response.regime == "chaotic":
        yield numerics(
            "The motion is chaotic: the extremes and the exponent are estimates from a finite run, and rare "
            "peaks may be higher."
        )
    if response.low > -1 and response.high < 1:
        yield assumption("The teeth never touch, so where they float in the gap depends on the start.", None)
    if worst.growth > NEUTRAL:
        yield safety(
            "The mesh is parametrically unstable at this speed: only the backlash bounds the motion, and a "
            "large enough disturbance grows without bound."
        )
    elif worst.peak_load > WORSE * response.peak_load:
        yield safety(
            "A worse motion coexists: after a shock the teeth can settle into one of type "
            f"{worst.motion_type}, with {worst.peak_load / response.peak_load:.3g} times "
            "this tooth force. See `tribo gear attractors`."
        )


def parting(mesh: GearMesh, motion: MotionExtremes) -> Iterator[Caution]:
    if motion.motion_type > 1 and (peak := motion.peak_load) > 0:
        strike = "strike both flanks" if motion.motion_type == 3 else "strike again"
        force = f", with up to {peak / abs(mesh.preload):.3g} times the static force" if mesh.preload else ""
        yield safety(f"The teeth part and {strike}{force}: expect rattle, and impact loads on the teeth.")


def truncation(integrated: MotionExtremes, series: MotionExtremes) -> Iterator[Caution]:
    """Warn if harmonic balance, which gave `series`, is far from the integration of the same orbit."""
    error = max(abs(series.low - integrated.low), abs(series.high - integrated.high))
    if error > _NOTABLE * integrated.amplitude + 1e-12:
        share = 100 * error / max(integrated.amplitude, 1e-12)
        yield numerics(
            f"The extremes differ from integration by {share:.2g} % of the amplitude: use more harmonics.",
            "invalid" if share > 100 * _UNCONVERGED else "unchecked",
        )
    elif (miss := abs(series.peak_load - integrated.peak_load)) > _NOTABLE * series.peak_load + 1e-12:
        share = 100 * miss / max(series.peak_load, 1e-12)
        yield numerics(f"The tooth force differs from integration by {share:.2g} %: use more harmonics.")
