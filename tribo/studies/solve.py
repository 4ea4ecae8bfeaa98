"""Solving one design."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from tribo.errors import InputError, located
from tribo.files import PathLike
from tribo.harness.trust.standing import Trust
from tribo.model import Solution
from tribo.studies.design import Design, DesignSource, read_design
from tribo.studies.designer import Designer, Solved, listed
from tribo.studies.opening import open_designer
from tribo.units import KINDS, System, from_si, quantity
from tribo.units.traps import cycles_caution

if TYPE_CHECKING:
    import pandas as pd
    import pint

    from tribo.harness.calling.outside import SolverSource

__all__ = ["Result", "solve"]


@dataclass(frozen=True)
class Result:
    """A solved design. ``result["name"]`` is one of `outputs`: a pint quantity in coherent SI.

    `trust` has its standing, and the range of each main output.
    """

    model: str
    warnings: tuple[str, ...]
    _values: dict[str, tuple[float, str]]  # each output, with its kind
    _solved: Solved = field(repr=False, compare=False)
    _design: Design = field(repr=False, compare=False)
    _solver: str = field(default="", repr=False)  # the title of a user's own

    @property
    def trust(self) -> Trust:
        """The design's standing, and each output's standing and range. It may solve on two coarser grids."""
        return self._solved.trust

    @property
    def _solution(self) -> Solution:
        return self._solved.solution

    @property
    def _inputs(self) -> Any:
        return self._design.inputs()

    @functools.cached_property
    def outputs(self) -> Mapping[str, pint.Quantity]:
        return MappingProxyType({name: quantity(*pair) for name, pair in self._values.items()})

    def __getitem__(self, name: str) -> pint.Quantity:
        return self.outputs[name]

    def value(self, name: str, unit: str = "") -> float:
        """An output as a number in `unit`, read as tribo reads units: Hz counts cycles."""
        with located(field=name):
            return from_si(*self._values[name], unit)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Histories and fields, in coherent SI, with the units in the headings."""
        import pandas as pd

        from tribo.tables import heading

        return {
            table.name: pd.DataFrame(
                {heading(c.name, KINDS[c.kind].coherent): c.values for c in table.columns}
            )
            for table in self._solution.tables
        }

    def document(self) -> dict[str, Any]:
        """What ``tribo solve --json`` prints."""
        from tribo.harness.records.plain import plain

        def entry(value: Any, kind: str) -> dict[str, Any]:
            return {"value": value, "unit": KINDS[kind].coherent}

        return {
            "model": self.model,
            "outputs": {name: entry(*pair) for name, pair in self._values.items()},
            "warnings": list(self.warnings),
            "trust": self.trust.document(),
            "tables": {
                table.name: {c.name: entry(plain(list(c.values)), c.kind) for c in table.columns}
                for table in self._solution.tables
            },
        }

    def plot(self, path: PathLike, units: System = "si", *, overwrite: bool = False) -> None:
        """Draw the model's figures in one PNG, SVG or PDF file."""
        from tribo.report.draw import save_figures

        figures = self._solution.figures()
        if not figures:
            whose = self.model if self._solution.outputs else "an outside solver"
            raise InputError(f"{whose} has nothing to plot for these inputs", field="plot")
        save_figures(figures, path, units, overwrite=overwrite)


def solve(
    design: DesignSource | None = None,
    /,
    *,
    solver: SolverSource | None = None,
    run: PathLike | None = None,
    timeout: float = 60.0,
    reference: PathLike | Sequence[PathLike] = (),
    **inputs: Any,
) -> Result:
    """Solve a design: an input file's path, a mapping with the same keys, or a model's name.

    Keyword `inputs` add to or replace the design's. Each is a pint quantity, or a text such as ``"40 mm"``.
    `solver` is your own, as for `validate`; its standing comes from the record `run`, or else `reports`.
    """
    read = read_design(design, inputs, reference=listed(reference))
    with open_designer(read.model, solver, run=run, timeout=timeout, reference=listed(reference)) as designer:
        return solve_design(read, designer)


def solve_design(design: Design, designer: Designer | None = None) -> Result:
    model, inputs = design.model, design.inputs()
    with located(file=design.file):
        answer = (designer or Designer(model)).solve(inputs)
    values = {}
    for name, value in answer.outputs.items():
        kind = model.kind_of(model.output_fields[name], design.values)
        values[name] = round(value) if kind == "integer" else float(value), kind
    kinds = (
        (value, model.kind_of(model.input_named(key), design.values)) for key, value in design.given.items()
    )
    doubts = filter(None, (cycles_caution(*pair) for pair in kinds))
    warnings = (*answer.warnings, *doubts)
    return Result(model.name, warnings, values, answer, design, designer.title if designer else "")
