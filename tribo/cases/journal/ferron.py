"""Ferron's measurements: each model's error beside its uncertainty."""

from __future__ import annotations

import math
from typing import Any

from tribo.harness.planning.suite import Checker, Discrepancy, Suite, Tolerance
from tribo.model import Column, Table
from tribo.model.declaration import values_of

SUITE = Suite("ferron", model="journal")
PINNED = (73.9, 85.3)  # K: the first pass of the modified Sommerfeld loop, at the two speeds
PLAIN_BUSH: dict[str, Any] = {"bush_conductivity": 50.0, "heat_transfer_coefficient": None}
OUTPUTS = {
    "max_temperature": ("Highest temperature", "temperature_difference"),
    "max_pressure": ("Highest pressure", "gauge_pressure"),
    "eccentricity_ratio": ("Eccentricity ratio", "number"),
}


@SUITE.case("Error and uncertainty", "experiment", any_solver=False)
def uncertainty(checker: Checker) -> None:
    r"""The error is $E$ = computed − measured, and
    $u_\text{val}^2 = u_\text{num}^2 + u_\text{input}^2 + u_D^2$. Here $u_\text{num}$ is the change from a
    grid half as fine, which is three times Richardson's estimate; $u_\text{input}$ joins the changes from the
    cold clearance, from a groove 0.9 of the length, and from a bush of 50 W/(m K) that loses no heat; and
    $u_D$ is the scatter. Where $E$ is the larger, the model itself is in error.
    """
    found: dict[str, list[tuple]] = {name: [] for name in OUTPUTS}
    for row in (row for row in checker.dataset.rows if "max_temperature" in row.checks):
        given = values_of(row.inputs)
        doubts = [{"radial_clearance": 145e-6}, {"groove_length": 0.072}]
        doubts += [PLAIN_BUSH] if row.inputs.thermal == "energy" else []
        run, coarse = (checker.solve(**given | {"refinement": refinement}) for refinement in (1.0, 0.5))
        others = [checker.solve(**given | {"refinement": 0.5} | doubt) for doubt in doubts]
        for name, check in row.checks.items():
            parts = (
                abs(coarse[name] - run[name]),
                math.hypot(*(other[name] - coarse[name] for other in others)),
            )
            spread = (*parts, check.uncertainty or 0.0)
            case = f"{row.inputs.thermal}, {row.printed['speed']} rpm"
            found[name].append((case, run[name] - (check.expected or 0.0), math.hypot(*spread), *spread))
    for name, (title, kind) in OUTPUTS.items():
        if found[name]:
            cases, *numbers = zip(*found[name], strict=True)
            columns = map(Column, ("E", "u_val", "u_num", "u_input", "u_D"), [kind] * 5, numbers)
            checker.table(Table(name, title, (Column("case", "text", cases), *columns)))


@SUITE.case("The modified Sommerfeld number", "experiment", any_solver=False)
def modified(checker: Checker) -> None:
    """On this bearing the empirical $P^*$ is many times the real mean pressure. The loop runs away, and tribo
    gives no answer; its first pass, the coolest, shows how far off it is.
    """
    rows = [
        row
        for row in checker.dataset.rows
        if "max_temperature" in row.checks and row.inputs.thermal == "effective"
    ]
    for row, pinned in zip(rows, PINNED, strict=True):
        given = values_of(row.inputs) | {"thermal": "modified-sommerfeld"}
        measured = (row.checks["max_temperature"].expected or 0.0) - row.inputs.inlet_temperature
        run = checker.solve(**given, iteration=1)
        checker.compare(
            f"first pass at {row.printed['speed']} rpm",
            run["temperature_rise"],
            measured,
            Tolerance("The scatter of the measurements.", absolute=1.0),
            kind="temperature_difference",
            at=run,
            uncertainty=1.0,
            discrepancy=Discrepancy(
                pinned,
                0.01 * pinned,
                "The modified Sommerfeld method is empirical, and its P* grows with the bearing's volume. On "
                "Ferron's 100 mm bearing it has no steady state.",
            ),
        )
