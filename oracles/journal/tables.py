"""Fill a dataset's result columns from its inputs. Nothing is from tribo."""

from __future__ import annotations

import csv
import math
import sys
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).parents[1]))
from writing import write_lines

REFERENCE = Path(__file__).parents[2] / "reference"
SIZES = {
    "mm": 1e-3, "um": 1e-6, "kN": 1e3, "rpm": math.pi / 30, "deg": math.pi / 180, "mPa*s": 1e-3, "kPa": 1e3,
    "MPa": 1e6, "L/min": 1 / 6e4, "MN/m": 1e6, "kN*s/m": 1e3, "mrad": 1e-3,
}  # fmt: skip
SIZES |= dict.fromkeys(("", "W", "K", "degC", "W/(m^2*K)", "W/(m*K)", "W/K", "1/K", "kg", "kg*m^2", "N*m"), 1)
SIZES |= dict.fromkeys(("kg/m^3", "J/(kg*K)"), 1)


def in_si(text: str, unit: str) -> Any:
    if not text.lstrip("-")[0].isdigit():
        return {"true": True, "false": False}.get(text, text)
    if text.isdigit() and not unit:
        return int(text)
    return float(text) * SIZES[unit] + 273.15 * (unit == "degC")


def fill(dataset: str, solve: Callable[[dict[str, Any]], dict[str, float]]) -> None:
    """`solve` takes a row's inputs and gives its outputs, in SI. An output that it leaves out stays empty.

    A dataset's name may end in the designs to fill, as in "journal-charts:3,4".
    """
    dataset, _, chosen = dataset.partition(":")
    spec = tomllib.loads((REFERENCE / dataset / "dataset.toml").read_text(encoding="utf-8"))
    path = REFERENCE / dataset / "table.csv"
    headings, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    columns = [heading.removesuffix("]").partition(" [")[::2] for heading in headings]
    for row in (row for row in rows if not chosen or row[0] in chosen.split(",")):
        cells = [(name, unit, spec["columns"][name]["role"]) for name, unit in columns]
        given = {
            spec["columns"][name].get("field", name): in_si(text, unit)
            for (name, unit, role), text in zip(cells, row, strict=True)
            if text and role == "input"
        }
        for rule in (*spec.get("row_inputs", ()), {"rows": {}, "inputs": spec["inputs"]}):
            if all(given.get(name) in choices for name, choices in rule["rows"].items()):
                given = {n: in_si(*str(v).partition(" ")[::2]) for n, v in rule["inputs"].items()} | given
        print(dataset, row[0], end=" ", flush=True)
        found = solve(given)
        for index, (name, unit, role) in enumerate(cells):
            if role == "result":
                value = found.get(spec["columns"][name].get("field", name))
                row[index] = (
                    "" if value is None else f"{(value - 273.15 * (unit == 'degC')) / SIZES[unit]:.5g}"
                )
    write_lines(path, map(",".join, [headings, *rows]))


def without_zeros(found: dict[str, float]) -> dict[str, float]:
    """Leaves out the attitude and cross terms of tilting pads that symmetry makes zero."""
    if max(abs(found["attitude_angle"]), abs(found["kxy"] / found["kyy"])) > 1e-3:
        return found
    return {
        name: v for name, v in found.items() if name not in ("attitude_angle", "kxy", "kyx", "cxy", "cyx")
    }
