"""How the difference from the measurements changes as each piece of physics is added."""

from __future__ import annotations

from typing import Any

from tribo.cases.journal.tables import rows_of
from tribo.harness.planning.suite import Checker, Suite
from tribo.model import Column, Table
from tribo.model.declaration import values_of

SUITE = Suite("brito", model="journal")
WALLS = ("bush_conductivity", "bush_thickness", "heat_transfer_coefficient")
METALS = {"journal_expansion": 12e-6, "bush_expansion": 18e-6}  # usual values for steel and bronze
# A dataset, the printed speed and load of its row, and the clearance at 20 °C.
POINTS = (("ferron-film", "2000", "10.06", 145e-6), ("brito", "4000", "10", 85.5e-6))


def _steps(given: dict[str, Any], cold: float) -> dict[str, dict[str, Any]]:
    lumped = given | dict.fromkeys(WALLS)
    conserving = given | {"cavitation": "mass-conserving"}
    return {
        "The inlet's viscosity": lumped | {"thermal": "isothermal"},
        "The effective temperature": lumped | {"thermal": "effective"},
        "The energy equation": given,
        "and a film that conserves mass": conserving,
        "and the clearance from the cold one": conserving | METALS | {"radial_clearance": cold},
    }


@SUITE.case("What each piece of physics does", "experiment", any_solver=False)
def pieces(checker: Checker) -> None:
    """Computed less measured, as each piece is added, on a grid half as fine as the default. Nothing is
    fitted. Neither rig's metals are known here, so the last step takes 12 and 18 µm/(m K) for a steel shaft
    and a bronze bush that are free to grow. The measured film is the clearance less the measured offset.
    """
    for dataset, speed, load, cold in POINTS:
        inputs, measured = next(
            (inputs, table)
            for printed, inputs, table in rows_of(dataset)
            if (printed["thermal"], printed["speed"], printed["load"]) == ("energy", speed, load)
        )
        steps = _steps(values_of(inputs) | {"refinement": 0.5}, cold)
        runs = [checker.solve(**step) for step in steps.values()]
        clearances = [run.outputs.get("running_clearance", inputs.radial_clearance) for run in runs]
        offset = inputs.radial_clearance - measured["min_film_thickness"]
        films = [run["min_film_thickness"] - (c - offset) for run, c in zip(runs, clearances, strict=True)]
        columns = [
            Column("model", "text", list(steps)),
            Column("clearance", "gap", clearances),
            Column("least film", "gap", films),
        ]
        for name in ("attitude_angle", "max_pressure", "side_flow"):
            if name in measured:
                field = checker.model.output_fields[name]
                columns.append(
                    Column(field.words, field.kinds[0], [run[name] - measured[name] for run in runs])
                )
        title = f"{dataset.split('-')[0].title()}'s bearing at {speed} rpm and {load} kN"
        checker.table(Table(dataset, title, tuple(columns)))
