"""Solving one design."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from tribo.errors import InputError, located
from tribo.files import PathLike, listed
from tribo.harness.calling.solver import Solver
from tribo.harness.trust.standing import Trust
from tribo.studies.design import Design, DesignSource, read_design
from tribo.studies.evidence import BuiltInEvidence, SolvedDesign, SolverEvidence
from tribo.studies.input_file import inputs_document
from tribo.studies.opening import open_evidence
from tribo.studies.origin import Provenance
from tribo.units import KINDS, System, from_si, quantity
from tribo.units.traps import cycles_caution

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas as pd
    import pint

    from tribo.harness.calling.outside import SolverSource

__all__ = ["Result", "solve"]


@dataclass(frozen=True)
class Result:
    """A solved design. ``result["name"]`` is one of its `outputs`, as a pint quantity.

    Attributes:
        model: The model's name.
        warnings: What the reader must know before using the results.

    Example:
        >>> import tribo
        >>> oil = tribo.solve("oil", oil="ISO VG 46", temperature="40 degC")
        >>> round(oil["kinematic_viscosity"].m_as("mm**2/s")), oil.trust.standing
        (46, 'verified')
    """

    model: str
    warnings: tuple[str, ...]
    _values: dict[str, tuple[float, str]]  # each output, with its kind
    _solved: SolvedDesign = field(repr=False, compare=False)
    _origin: Provenance = field(repr=False, compare=False)

    @property
    def trust(self) -> Trust:
        """The design's standing, and each output's standing and range. It may solve on two coarser grids."""
        return self._solved.trust

    @property
    def _design(self) -> Design:
        return self._origin.design

    @functools.cached_property
    def outputs(self) -> Mapping[str, pint.Quantity]:
        """Each output, as a pint quantity in coherent SI."""
        return MappingProxyType({name: quantity(*pair) for name, pair in self._values.items()})

    def __getitem__(self, name: str) -> pint.Quantity:
        return self.outputs[name]

    def value(self, name: str, unit: str = "") -> float:
        """An output as a plain number.

        Args:
            name: The output's name.
            unit: Such as "um". It is read as tribo reads units, so Hz counts cycles.

        Returns:
            The value in that unit.

        Raises:
            InputError: If the unit is not one of that output.
        """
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
            for table in self._solved.solution.tables
        }

    def document(self) -> dict[str, Any]:
        """What ``tribo solve --json`` prints."""
        from tribo.harness.records.plain import plain

        def entry(value: Any, kind: str) -> dict[str, Any]:
            return {"value": value, "unit": KINDS[kind].coherent}

        return {
            **self._origin.document(),
            "inputs": inputs_document(self._design),
            "outputs": {name: entry(*pair) for name, pair in self._values.items()},
            "warnings": list(self.warnings),
            "trust": self.trust.document(),
            "tables": {
                table.name: {c.name: entry(plain(list(c.values)), c.kind) for c in table.columns}
                for table in self._solved.solution.tables
            },
        }

    def plot(
        self, path: PathLike | None = None, units: System = "si", *, overwrite: bool = False
    ) -> matplotlib.figure.Figure:
        """Draw the model's figures.

        Args:
            path: A .png, .svg or .pdf file to write, if any.
            units: "si" or "us".
            overwrite: Whether to replace a file that exists.

        Returns:
            The matplotlib figure.

        Raises:
            InputError: If there is nothing to draw, as with an outside solver.
        """
        from tribo.report.draw import save_figures

        figures = self._solved.solution.figures()
        if not figures:
            whose = "an outside solver" if self._origin.solver else self.model
            raise InputError(f"{whose} has nothing to plot for these inputs", field="plot")
        return save_figures(figures, path, units, overwrite=overwrite, stamp=self._origin.stamp)

    def save(self, path: PathLike, units: System = "si", *, overwrite: bool = False) -> None:
        """Write the calculation sheet.

        Args:
            path: A .pdf file, or a .html one that needs no other.
            units: "si" or "us".
            overwrite: Whether to replace a file that exists.

        Raises:
            InputError: If the file exists, cannot be written, or has another ending.
        """
        from tribo.studies.calculation import save_sheet

        save_sheet(self, None, path, units, overwrite=overwrite)

    def _repr_html_(self) -> str:
        from tribo.report.sheet import html_tables
        from tribo.studies.result_words import result_table

        rows = result_table(self._design, self._solved.outputs, self.trust, "si")
        return html_tables(f"{self._design.model.title}: {self.trust.standing}", rows, notes=self.warnings)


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
    """Solve one design.

    Args:
        design: An input file's path, a mapping with the same keys, or a model's name.
        solver: Your own solver, as for `validate`; by default tribo's.
        run: The run record, or its folder, from which the solver's standing comes; by default `reports`.
        timeout: Seconds allowed for the call of your solver.
        reference: Folders of your own models and datasets. A rig among them counts for tribo's solver too.
        **inputs: Entries that add to or replace the design's; each is a pint quantity or a text with a unit.

    Returns:
        The `Result`, with its outputs in coherent SI, and their standing.

    Raises:
        InputError: For a mistake in the design.
        ConvergenceError: If there is no answer; `NoSteadyState` if the machine cannot run.

    Example:
        >>> import tribo
        >>> oil = tribo.solve("oil", oil="ISO VG 46", temperature="40 degC")
        >>> round(oil.value("kinematic_viscosity", "cSt"))
        46
    """
    read = read_design(design, inputs, reference=listed(reference))
    with open_evidence(read.model, solver, run=run, timeout=timeout, reference=listed(reference)) as evidence:
        return solve_design(read, evidence)


def solve_design(design: Design, evidence: SolverEvidence | None = None) -> Result:
    evidence, inputs = evidence or BuiltInEvidence(design.model), design.inputs()
    with located(file=design.file):
        return result_of(design, evidence.weigh(evidence.solver.solve(design.model, inputs)), evidence.solver)


def result_of(design: Design, answer: SolvedDesign, solver: Solver) -> Result:
    model = design.model
    values = {}
    for name, value in answer.outputs.items():
        kind = model.kind_of(model.output_fields[name], design.values)
        values[name] = round(value) if kind == "integer" else float(value), kind
    kinds = (
        (value, model.kind_of(model.input_named(key), design.values)) for key, value in design.given.items()
    )
    doubts = filter(None, (cycles_caution(*pair) for pair in kinds))
    warnings = (*answer.warnings, *doubts)
    origin = Provenance(design) if solver.built_in else Provenance(design, solver.title, solver.info.code)
    return Result(model.name, warnings, values, answer, origin)
