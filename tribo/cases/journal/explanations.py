"""The usual ways in which a sound journal bearing program differs from this model."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

from tribo.harness.judging.explain import Explanation, Solve, Values, clearances, diameters

Axes = tuple[tuple[float, float], tuple[float, float]]  # the other frame's x and y, in ours
_HALF_SOMMERFELD = (
    "half-Sommerfeld (Gümbel) cavitation: the results are those of a full film with its negative pressures "
    "dropped, where this model has the Reynolds condition"
)


def _frame(words: str, axes: Callable[[float], Axes], sign: int = 1, transposed: bool = False) -> Explanation:
    """The coefficients on other axes, which may turn with the attitude angle."""

    def predict(inputs: Values, solve: Solve) -> Mapping[str, float]:
        ours = solve()
        new = dict(zip("xy", axes(ours["attitude_angle"]), strict=True))
        return {
            kind + (column + row if transposed else row + column): sign
            * sum(
                new[row][i] * ours[kind + "xy"[i] + "xy"[j]] * new[column][j] for i in (0, 1) for j in (0, 1)
            )
            for kind in "kc"
            for row in "xy"
            for column in "xy"
        }

    return Explanation(
        f"another frame: {words}; here the load is along -y, and the spin from x to y", predict
    )


def _attitude(words: str, angle: Callable[[float], float]) -> Explanation:
    return Explanation(
        f"another frame: the attitude angle is {words}; here it is from the load, with the spin",
        lambda inputs, solve: {"attitude_angle": angle(solve()["attitude_angle"])},
    )


def _half_sommerfeld(part: str) -> Explanation:
    """Programs that agree on the position differ on the coefficients, so each is tried by itself."""

    def predict(inputs: Values, solve: Solve) -> Mapping[str, float]:
        from tribo.cases.journal.half_sommerfeld import HalfSommerfeldBearing

        if inputs["method"] != "reynolds" or "viscosity" not in inputs or inputs.get("supply_pressure"):
            return {}
        bearing = HalfSommerfeldBearing(inputs, fed=part == "fed")
        return bearing.statics() if part == "position" else bearing.coefficients()

    return Explanation(_HALF_SOMMERFELD, predict)


def _without_feed_line(inputs: Values, solve: Solve) -> Mapping[str, float]:
    """A film that goes right round is one whose only feed is a thin groove inside its cavity."""
    if (
        inputs["method"] != "reynolds"
        or inputs["grooves"]
        or inputs["infinitely_long"]
        or inputs["speed"] < 0
    ):
        return {}
    return solve(grooves=1, groove_arc=0.01, groove_angle=solve()["attitude_angle"] + math.pi / 2)


def _torque_on_shell(inputs: Values, solve: Solve) -> Mapping[str, float]:
    """The two torques differ by the load's moment about the shell's centre."""
    ours = solve()
    offset = ours["eccentricity_ratio"] * inputs["radial_clearance"] * abs(math.sin(ours["attitude_angle"]))
    share = 1 - ours["load"] * offset * abs(inputs["speed"]) / ours["power_loss"]
    return {
        n: ours[n] * share for n in ("power_loss", "friction_coefficient", "friction_variable") if n in ours
    }


def _along_centres(way: int) -> Callable[[float], Axes]:
    return lambda phi: ((math.sin(phi), -math.cos(phi)), (way * math.cos(phi), way * math.sin(phi)))


EXPLANATIONS = [
    *diameters("radius"),
    *clearances("radial_clearance"),
    *diameters("radius", "radial_clearance"),
    _frame("the spin is the other way, or one axis is reversed", lambda phi: ((-1, 0), (0, 1))),
    _frame("x is along the load", lambda phi: ((0, -1), (1, 0))),
    _frame("x is along the load, and the spin from y to x", lambda phi: ((0, 1), (1, 0))),
    _frame("x is along the line of centres", _along_centres(1)),
    _frame("x is along the line of centres, and the spin from y to x", _along_centres(-1)),
    _frame("the two subscripts are in the other order", lambda phi: ((1, 0), (0, 1)), transposed=True),
    _frame("the film's force is +K q + C dq/dt", lambda phi: ((1, 0), (0, 1)), sign=-1),
    _attitude("against the spin", lambda phi: -phi),
    _attitude("from the line square to the load", lambda phi: math.pi / 2 - phi),
    _attitude("from the x axis", lambda phi: phi - math.pi / 2),
    _attitude("from the x axis", lambda phi: phi + 1.5 * math.pi),
    _attitude("from opposite the load", lambda phi: phi + math.pi),
    *map(_half_sommerfeld, ("position", "periodic", "fed")),
    Explanation(
        "no feed line: its film goes right round, where this model feeds it at its thickest",
        _without_feed_line,
    ),
    Explanation(
        "the torque on the shell, where this model has the larger one on the journal", _torque_on_shell
    ),
]
