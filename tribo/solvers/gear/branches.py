"""Branches of periodic orbits over one parameter, stable and unstable, with their bifurcations."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np

from tribo.errors import ConvergenceError
from tribo.numerics.continuation import CurvePoint, correct, follow, locate
from tribo.solvers.gear.attractors import starts_around
from tribo.solvers.gear.orbits import RANGE, MeshFamily, Orbit, Shooting
from tribo.solvers.gear.response import GearResponse, SettlingEffort, settle_many
from tribo.solvers.gear.trajectory import State

STEP = 0.04
MOST_POINTS = 5_000
MOST_BRANCHES = 40
LARGEST = 1e3  # a branch is left when it is this many times the backlash and the load
_SEEDING = SettlingEffort(watch=256, most_steps=100_000)

_EVENTS: dict[str, Callable[[CurvePoint[Orbit]], float]] = {
    "fold": lambda point: float(point.tangent[2]),
    "period doubling": lambda point: point.detail.margin(-1),
    "teeth part": lambda point: max(point.detail.cycle.low, -point.detail.cycle.high) - 1,
    "back flank struck": lambda point: min(-point.detail.cycle.low, point.detail.cycle.high) - 1,
}


@dataclass(frozen=True)
class Branch:
    """Orbits in order along a branch, and why each end stops.

    It leaves the "range", is a "closed" loop, is "halved" in period, is "unbounded", or is "lost".
    """

    orbits: tuple[Orbit, ...]
    ends: tuple[str, ...]

    @property
    def period(self) -> int:
        return self.orbits[0].period

    def events(self, name: str) -> list[Orbit]:
        return [orbit for orbit in self.orbits if orbit.event == name]


def trace(shooting: Shooting, start: CurvePoint[Orbit]) -> Branch:
    """The whole branch through a point."""
    forward, end = _walk(shooting, start)
    if end == "closed":
        return Branch((start.detail, *forward), (end,))
    backward, beginning = _walk(shooting, replace(start, tangent=-start.tangent))
    return Branch((*reversed(backward), start.detail, *forward), (beginning, end))


def orbits_at(shooting: Shooting, branch: Branch, value: float) -> Iterator[Orbit]:
    """Each orbit of the branch at exactly this value of the parameter."""
    for one, other in pairwise(branch.orbits):
        if one.value != other.value and (one.value - value) * (other.value - value) <= 0:
            share = (value - one.value) / (other.value - one.value)
            u, v = (1 - share) * np.array(one.state) + share * np.array(other.state)
            if point := shooting.near((u, v), value):
                yield point.detail


def find_branches(family: MeshFamily, probes: Sequence[float], longest_period: int = 2) -> list[Branch]:
    """The branches reached from a grid of starts at the rising `probes`, and those that double off them.

    A branch that is stable only between two probes, or from none of the starts, and that doubles from no
    other, is missed. At most `MOST_BRANCHES` are returned, the shortest periods first.
    """
    low, high = probes[0], probes[-1]
    systems = {period: Shooting(family, low, high, period) for period in range(1, longest_period + 1)}
    seeds = [(value, response) for value in probes for response in _periodic_responses(family, value)]
    found: list[Branch] = []

    def add(shooting: Shooting, point: CurvePoint[Orbit] | None) -> None:
        if point is None or len(found) >= MOST_BRANCHES:
            return
        known = (branch for branch in found if branch.period == shooting.period)
        if not any(_contains(shooting, branch, point.detail) for branch in known):
            found.append(trace(shooting, point))

    for value in (low, high):  # the orbit in contact is found from rest even where it is unstable
        add(systems[1], systems[1].near(family(value).rest, value, reach=2.0))
    for period, shooting in systems.items():
        for parent in [branch for branch in found if 2 * branch.period == period]:
            for orbit in parent.events("period doubling"):
                if len(found) < MOST_BRANCHES and not _ends_at(shooting, found, orbit):
                    found.extend(_doubled(shooting, orbit))
        for value, response in seeds:
            if response.period == period:
                add(shooting, shooting.near(response.state, value))
    return found


def _periodic_responses(family: MeshFamily, value: float) -> list[GearResponse]:
    mesh = family(value)
    results = settle_many(mesh.rows(starts_around(mesh, 5)), _SEEDING, threads=1)
    responses = [response for response in results if response.period]
    return list({(one.period, f"{one.low:.5g} {one.high:.5g}"): one for one in responses}.values())


def _contains(shooting: Shooting, branch: Branch, orbit: Orbit) -> bool:
    close = 1e-6 * (shooting.high - shooting.low)  # an end may stop just short of the edge of the range
    ends = (end for end in (branch.orbits[0], branch.orbits[-1]) if abs(end.value - orbit.value) < close)
    return any(
        _passes_through(orbit, other.state, 1e-6)
        for other in (*ends, *orbits_at(shooting, branch, orbit.value))
    )


def _passes_through(orbit: Orbit, state: State, within: float) -> bool:
    """Whether the orbit passes through the state at the start of any of its mesh periods."""
    size = orbit.mesh.load_size + orbit.cycle.amplitude
    return bool(np.abs(orbit.cycle.section - state).sum(axis=1).min() <= within * size)


def _ends_at(shooting: Shooting, found: list[Branch], parent: Orbit) -> bool:
    """Whether a branch that is already known is the one that doubles from this orbit."""
    close = STEP * (shooting.high - shooting.low) / RANGE
    return any(
        abs(end.value - parent.value) <= close and _passes_through(end, parent.state, 4 * STEP)
        for branch in found
        if branch.period == shooting.period and "halved" in branch.ends
        for end in (branch.orbits[0], branch.orbits[-1])
    )


def _doubled(shooting: Shooting, parent: Orbit) -> list[Branch]:
    """The branch of twice the period, which leaves along the eigenvector of the multiplier -1."""
    mode = np.linalg.svd(parent.cycle.jacobian + np.eye(2))[2][-1]
    u, v = parent.state + 1e-3 * (parent.mesh.load_size + parent.cycle.amplitude) * mode
    guess = shooting.position((u, v), parent.value)
    direction = guess - shooting.position(parent.state, parent.value)
    start = correct(shooting, guess, direction / np.linalg.norm(direction), STEP)
    if start is None:
        return []
    orbits, end = _walk(shooting, start)
    return [Branch((start.detail, *orbits), ("halved", end))]


def _walk(shooting: Shooting, start: CurvePoint[Orbit]) -> tuple[list[Orbit], str]:
    """The orbits after `start`, with each bifurcation put in its place, and why they stop."""
    orbits: list[Orbit] = []
    last = start
    try:
        for point in islice(follow(shooting, start, STEP), MOST_POINTS):
            if _halves(last.detail, point.detail):
                return orbits, "halved"
            end = ""
            if not 0 <= point.position[2] <= RANGE:
                edge = min(max(point.position[2], 0.0), RANGE)
                if abs(last.position[2] - edge) < 1e-9:
                    return orbits, "range"
                point, end = locate(shooting, last, point, _past(edge)), "range"
            elif len(orbits) > 3 and _closes_loop(last, point, start):
                point, end = start, "closed"
            elif point.detail.cycle.amplitude > LARGEST * (1 + point.detail.mesh.load_size):
                end = "unbounded"
            orbits += [*_events_between(shooting, last, point), point.detail]
            if end:
                return orbits, end
            last = point
    except ConvergenceError:
        pass
    return orbits, "lost"


def _past(edge: float) -> Callable[[CurvePoint[Orbit]], float]:
    return lambda point: point.position[2] - edge


def _events_between(shooting: Shooting, first: CurvePoint[Orbit], second: CurvePoint[Orbit]) -> list[Orbit]:
    events = []
    for name, test in _EVENTS.items():
        one, other = test(first), test(second)
        # While the teeth stay together a doubled branch keeps one parameter value, so its slope is noise.
        if one * other < 0 and (name != "fold" or min(abs(one), abs(other)) > 1e-7):
            events.append((name, locate(shooting, first, second, test)))
    events.sort(key=lambda event: float(np.linalg.norm(event[1].position - first.position)))
    return [replace(point.detail, event=name) for name, point in events]


def _halves(one: Orbit, other: Orbit) -> bool:
    """Whether an orbit of even period has passed through the orbit of half its period."""
    if one.period % 2:
        return False
    half = one.period // 2 - 1
    return bool((one.cycle.section[half] - one.state) @ (other.cycle.section[half] - other.state) <= 0)


def _closes_loop(first: CurvePoint[Orbit], second: CurvePoint[Orbit], start: CurvePoint[Orbit]) -> bool:
    """Whether the step has come round to the start again."""
    step = np.linalg.norm(second.position - first.position)
    detour = sum(np.linalg.norm(start.position - end.position) for end in (first, second))
    return bool(detour <= 1.02 * step and first.tangent @ start.tangent > 0.9)
