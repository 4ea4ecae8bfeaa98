"""What the gear paper says in words, tried over the stiffness variation that it does not state."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence

import numpy as np

from tribo.cases.gear.designs import BRIEF, PAPER, UNSTATED, inputs_of, over_speed
from tribo.harness.planning.suite import Checker, Discrepancy, Suite
from tribo.model import Column, Table
from tribo.solvers.gear.harmonic_balance import forced_motion
from tribo.solvers.gear.response import GearResponses, settle
from tribo.solvers.gear.sweeps import sweep, up_and_down
from tribo.solvers.gear.trajectory import contact_growth

VARIATIONS = tuple(tenths / 10 for tenths in range(10))
SPEEDS = np.linspace(0.3, 1.5, 49).tolist()
SUITE = Suite(
    "gear-claims",
    model="gear",
    title="Gear pair: the paper's claims",
    text=(
        "Each claim is tried for $k_1$ from 0 to 0.9, in slow sweeps up and down through 49 speeds from "
        "$W = 0.3$ to 1.5. That range, and the values that each claim varies, are ours. A check "
        "counts the values of $k_1$ at which the claim holds: one over the range where it was found to hold, "
        "and one over all, which is a finding. The first range was chosen after the fact, so its pass "
        "records where the claim holds and does not test it. Several claims fail for one reason. "
        "In contact the mesh is driven by "
        "$f_1 - k_1 f_0$, so once $k_1$ is large, preload is itself the excitation."
    ),
    source=PAPER,
    inferred=(UNSTATED,),
)


@functools.cache
def _swept(
    damping: float, preload: float, excitation: float, variation: float
) -> tuple[GearResponses, GearResponses]:
    """The responses of the sweeps up and down, both by rising speed."""
    family = over_speed(damping, preload, excitation, variation)
    up, down = up_and_down(family, SPEEDS, effort=BRIEF, halvings=0)
    return GearResponses.of(up.responses), GearResponses.of(down.responses[::-1])


def _in_contact(*parameters: float) -> int:
    up, down = _swept(*parameters)
    return int(((up.motion_type == 1) & (down.motion_type == 1)).sum())


def _judge(
    checker: Checker,
    holds: Sequence[bool],
    found: tuple[float, float],
    otherwise: str = "",
    variations: Sequence[float] = VARIATIONS,
    holds_outside: int = 0,
) -> None:
    """Check that a claim holds over the range `found` of k1.

    `otherwise` says why it does not hold everywhere, and `holds_outside` counts the other k1 where it does.
    """
    inside = [held for held, k in zip(holds, variations, strict=True) if found[0] <= k <= found[1]]
    every = "It must hold at every value of k1 that was tried."
    checker.bound(
        f"holds for k1 from {found[0]:g} to {found[1]:g}", sum(inside), "at least", len(inside), every
    )
    if otherwise:
        pinned = Discrepancy(len(inside) + holds_outside, 0.01, otherwise)
        checker.bound("holds for any k1", sum(holds), "at least", len(holds), every, discrepancy=pinned)


def _measured(checker: Checker, title: str, **measures: Callable[[float], float]) -> list[np.ndarray]:
    """Each measure at each k1, which is also shown as a table."""
    values = {name: np.array([measure(k) for k in VARIATIONS]) for name, measure in measures.items()}
    columns = (Column(name, "number", np.round(column, 3)) for name, column in values.items())
    checker.table(Table("measures", title, (Column("k1", "number", VARIATIONS), *columns)))
    return list(values.values())


@SUITE.case("More preload keeps the teeth together", "claim", any_solver=False)
def preload(checker: Checker) -> None:
    r"""With $\zeta = 0.048$ and $f_1 = 0.075$, more speeds are of type I at $f_0 = 0.75$ than at 0.1."""
    light, heavy = _measured(
        checker,
        "Speeds of type I, of 49",
        light_preload=lambda variation: _in_contact(0.048, 0.1, 0.075, variation),
        heavy_preload=lambda variation: _in_contact(0.048, 0.75, 0.075, variation),
    )
    _judge(
        checker, list(heavy > light), (0, 0.5), "From k1 = 0.6, more preload parts the teeth at more speeds."
    )


@SUITE.case("Low preload brings jumps", "claim", any_solver=False)
def hysteresis(checker: Checker) -> None:
    """At $f_0 = 0.1$ there are speeds at which the amplitudes of the two sweeps differ by over a tenth."""

    def split(variation: float) -> int:
        up, down = (results.high - results.low for results in _swept(0.048, 0.1, 0.075, variation))
        return int((np.abs(up - down) > 0.1 * np.maximum(up, down)).sum())

    (counts,) = _measured(checker, "Speeds at which the sweeps differ, of 49", speeds=split)
    _judge(checker, list(counts > 0), (0, 0.9))


@SUITE.case("More excitation parts the teeth", "claim", any_solver=False)
def excitation(checker: Checker) -> None:
    r"""With $\zeta = 0.048$ and $f_0 = 0.3$, fewer speeds are of type I at $f_1 = 0.3$ than at 0.075."""
    weak, strong = _measured(
        checker,
        "Speeds of type I, of 49",
        weak_excitation=lambda variation: _in_contact(0.048, 0.3, 0.075, variation),
        strong_excitation=lambda variation: _in_contact(0.048, 0.3, 0.3, variation),
    )
    reason = (
        "From k1 = 0.7, more excitation cancels that of the stiffness, and the teeth part at fewer speeds."
    )
    _judge(checker, list(strong < weak), (0, 0.6), reason)


@SUITE.case("More damping lowers the amplitude", "claim", any_solver=False)
def damping(checker: Checker) -> None:
    r"""With $f_0 = 0.75$ and $f_1 = 0.075$, the greatest bounded amplitude is no larger at $\zeta = 0.2$ than
    at 0.024. At $k_1 = 0.1$ the two excitations cancel, and nothing vibrates.
    """

    def peak(zeta: float, variation: float) -> float:
        return max(np.nanmax(one.high - one.low) for one in _swept(zeta, 0.75, 0.075, variation)) / 2

    light, heavy = _measured(
        checker,
        "Greatest amplitude",
        light_damping=lambda variation: peak(0.024, variation),
        heavy_damping=lambda variation: peak(0.2, variation),
    )
    _judge(checker, list(heavy < light + 1e-9), (0, 0.9))


@SUITE.case("Enough damping leaves only type I", "claim", any_solver=False)
def only_contact(checker: Checker) -> None:
    r"""In the same sweeps, every speed is of type I at $\zeta = 0.2$."""
    (counts,) = _measured(
        checker, "Speeds of type I, of 49", speeds=lambda variation: _in_contact(0.2, 0.75, 0.075, variation)
    )
    _judge(
        checker, list(counts == len(SPEEDS)), (0, 0.4), "From k1 = 0.5 the teeth part even at this damping."
    )


@SUITE.case("Two harmonics agree with integration where they are stable", "claim", any_solver=False)
def two_harmonics(checker: Checker) -> None:
    r"""With $\zeta = 0.048$, $f_0 = 0.1$ and $f_1 = 0.075$, wherever Eq. 12 stays above $u = 1$ and is
    stable, the integration that starts on it has its amplitude within a tenth. The paper puts the
    disagreement at other speeds down to instability. Mostly, Eq. 12 has crossed $u = 1$ there, and is no
    solution at all.
    """

    def worst(variation: float) -> float:
        errors = []
        for mesh in map(over_speed(0.048, 0.1, 0.075, variation), SPEEDS):
            y, v = forced_motion(mesh).at(np.linspace(0, mesh.duration, 129)).real
            if y.min() > 0 and contact_growth(mesh) < 0:
                errors.append(abs(np.ptp(y) / 2 / settle(mesh, (1 + y[0], v[0]), BRIEF).amplitude - 1))
        return max(errors)

    (errors,) = _measured(checker, "Worst relative error in amplitude", error=worst)
    reason = "From k1 = 0.2 two harmonics are too few, first near W = 1/3, where the third resonates."
    _judge(checker, list(errors < 0.1), (0, 0.1), reason)


@SUITE.case("A jump near W = 0.5", "claim", any_solver=False)
def jump(checker: Checker) -> None:
    """With the same parameters, a sweep up jumps at least once between $W = 0.4$ and 0.6."""

    def count(variation: float) -> int:
        jumps = sweep(over_speed(0.048, 0.1, 0.075, variation), SPEEDS[:13], effort=BRIEF, halvings=6).jumps
        return sum(one.value > 0.4 for one in jumps)

    (counts,) = _measured(checker, "Jumps between 0.4 and 0.6", jumps=count)
    reason = (
        "For k1 from 0.6 to 0.8 the two excitations nearly cancel, and there is no jump; it returns at 0.9."
    )
    _judge(checker, list(counts > 0), (0, 0.5), reason, holds_outside=1)


@SUITE.case("Chaos near W = 0.57", "claim", any_solver=True)
def chaos(checker: Checker) -> None:
    r"""With $\zeta = 0.024$, $f_0 = 0.75$ and $f_1 = 0.075$, the motion from the static deflection has a
    positive Lyapunov exponent. Here $k_1$ steps by 0.02 from 0.7. From 0.96 the response is unbounded.
    """
    variations = [*VARIATIONS[:7], *(hundredths / 100 for hundredths in range(70, 96, 2))]
    runs = [checker.solve(**inputs_of(over_speed(0.024, 0.75, 0.075, k)(0.57))) for k in variations]
    exponents = np.array([run["lyapunov_exponent"] for run in runs])
    reason = "The motion is chaotic only for k1 from 0.76 to 0.84."
    _judge(checker, list(exponents > 0.005), (0.76, 0.84), reason, variations)
    columns = (
        Column("k1", "number", variations),
        Column("motion_type", "integer", [run["motion_type"] for run in runs]),
        Column("period", "integer", [run["period"] for run in runs]),
        Column("lyapunov_exponent", "number", exponents.round(3)),
    )
    checker.table(Table("scan", "The motion at W = 0.57", columns))
