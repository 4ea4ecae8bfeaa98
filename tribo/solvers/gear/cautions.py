"""What the reader of a gear pair's results must know before using them."""

from __future__ import annotations

from collections.abc import Iterator

from tribo.model import Caution, assumption, numerics, safety
from tribo.solvers.gear.kernel.screening import WORSE
from tribo.solvers.gear.kernel.settling import NEUTRAL
from tribo.solvers.gear.mesh import Mesh, motion_type
from tribo.solvers.gear.response import Response, Worst

# How far harmonic balance is from integration. The first is what its checks show, and so its range.
_NOTABLE, _UNCONVERGED = 1e-5, 0.05


def cautions(mesh: Mesh, response: Response, worst: Worst) -> Iterator[Caution]:
    if mesh.damping == 0:
        yield assumption(
            "Without damping the transients never die: the results describe the motion from this start "
            f"over {response.periods_run * mesh.teeth:,} mesh periods.",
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
            f"{motion_type(worst.low, worst.high)}, with {worst.peak_load / response.peak_load:.3g} times "
            "this tooth force. See `tribo gear attractors`."
        )


def parting(mesh: Mesh, low: float, high: float, peak_load: float) -> Iterator[Caution]:
    kind = motion_type(low, high)
    if kind > 1 and peak_load > 0:
        strike = "strike both flanks" if kind == 3 else "strike again"
        force = (
            f", with up to {peak_load / abs(mesh.preload):.3g} times the static force" if mesh.preload else ""
        )
        yield safety(f"The teeth part and {strike}{force}: expect rattle, and impact loads on the teeth.")


def truncation(integrated: Response, low: float, high: float, peak_load: float) -> Iterator[Caution]:
    """`low`, `high` and `peak_load` are what harmonic balance gives for the integrated orbit."""
    error = max(abs(low - integrated.low), abs(high - integrated.high))
    if error > _NOTABLE * integrated.amplitude + 1e-12:
        share = 100 * error / max(integrated.amplitude, 1e-12)
        yield numerics(
            f"The extremes differ from integration by {share:.2g} % of the amplitude: use more harmonics.",
            "invalid" if share > 100 * _UNCONVERGED else "unchecked",
        )
    elif (miss := abs(peak_load - integrated.peak_load)) > _NOTABLE * peak_load + 1e-12:
        share = 100 * miss / max(peak_load, 1e-12)
        yield numerics(f"The tooth force differs from integration by {share:.2g} %: use more harmonics.")
