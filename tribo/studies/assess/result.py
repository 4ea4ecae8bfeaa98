"""A finished assessment: as a document, as tables, as pictures, as input files and as a calculation sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tribo.figures import Figure
from tribo.files import PathLike, refuse_existing, write_file
from tribo.studies.assess.scatter import Scatter
from tribo.studies.assess.tolerances import OutputLimit, ToleranceBand
from tribo.studies.assess.verdict import BEST_FIRST, LimitOutcome, LimitVerdict
from tribo.studies.input_file import input_file, inputs_document
from tribo.studies.solve import Result
from tribo.units import KINDS, System

if TYPE_CHECKING:
    import matplotlib.figure


@dataclass(frozen=True)
class OutputSpread:
    """One output, in coherent SI. `low` to `high` is its middle 95 %; the last two place its extremes."""

    nominal: float
    least: float
    greatest: float
    low: float
    high: float
    scatter: Scatter
    least_at: dict[str, Any]
    greatest_at: dict[str, Any]


@dataclass(frozen=True)
class Assessment:
    """What `assess` found.

    Attributes:
        calls: The solves that it took, not counting the coarser grids behind a range.
        warnings: Those of the nominal design and of the worst cases, and any about the search.
        nominal: The `Result` of the design as it is drawn.

    Example:
        >>> import tribo
        >>> oil = {"model": "oil", "oil": "SAE 30", "temperature": "60 degC"}
        >>> spread = tribo.assess(oil, tolerances={"temperature": "± 5 K"}).outputs["viscosity"]
        >>> spread["least"] < spread["nominal"] < spread["greatest"], spread["shares"]
        (True, {'temperature': 1.0})
    """

    calls: int
    warnings: tuple[str, ...]
    nominal: Result = field(repr=False)
    _bands: Sequence[ToleranceBand] = field(repr=False)
    _limits: Mapping[str, Sequence[OutputLimit]] = field(repr=False)
    _spreads: Mapping[str, OutputSpread] = field(repr=False)
    _verdicts: Mapping[str, LimitVerdict] = field(repr=False)
    _unanswered: Sequence[tuple[dict[str, Any], str]] = field(repr=False)

    @property
    def outcome(self) -> LimitOutcome:
        """The worst of the limits' outcomes: "met", "undecided" or "not-met". With no limit, "undecided"."""
        outcomes = (verdict.outcome for verdict in self._verdicts.values())
        return max(outcomes, key=BEST_FIRST.index, default=BEST_FIRST[1])

    @property
    def outputs(self) -> dict[str, dict[str, Any]]:
        """By output, in coherent SI: `nominal`, `least`, `greatest`, `low`, `high`, and `shares` by input."""
        return {
            name: {key: getattr(one, key) for key in ("nominal", "least", "greatest", "low", "high")}
            | {
                "shares": one.scatter.shares,
                "unit": KINDS[self._kind(name)].coherent,
                "method": "surrogate" if one.scatter.surrogate else "sampling",
                "least_at": inputs_document(self.nominal._design, one.least_at),
                "greatest_at": inputs_document(self.nominal._design, one.greatest_at),
            }
            for name, one in self._spreads.items()
        }

    @property
    def limits(self) -> dict[str, dict[str, Any]]:
        """By output: its `outcome`, the `probability` of meeting it, and the `worst` design, for `solve`."""
        return {
            name: {
                "outcome": one.outcome,
                "probability": one.probability,
                "probability_error": one.probability_error,
                "worst": inputs_document(self.nominal._design, one.worst.changes),
                "value": one.value,
                "limit": one.worst.limit.value,
                "margin": one.margin,
                "bears_model_error": one.bears,
                "standing": one.worst.solved.trust.standings[name],
                "reason": one.reason,
            }
            for name, one in self._verdicts.items()
        }

    def document(self) -> dict[str, Any]:
        """What ``tribo assess --json`` prints. Numbers are in coherent SI."""
        design = self.nominal._design
        return {
            "outcome": self.outcome,
            "calls": self.calls,
            **self.nominal._origin.document(),
            "inputs": inputs_document(design),
            "tolerances": {band.field.name: band.text for band in self._bands},
            "outputs": self.outputs,
            "limits": self.limits,
            "unanswered": [
                {"inputs": inputs_document(design, at), "cause": cause} for at, cause in self._unanswered
            ],
            "trust": self.nominal.trust.document(),
            "warnings": list(self.warnings),
        }

    def plot(
        self, path: PathLike | None = None, units: System = "si", *, overwrite: bool = False
    ) -> matplotlib.figure.Figure:
        """Draw each output's spread against its limits, and the inputs' shares.

        Args:
            path: A .png, .svg or .pdf file to write, if any.
            units: "si" or "us".
            overwrite: Whether to replace a file that exists.

        Returns:
            The matplotlib figure.

        Raises:
            InputError: If there is nothing to draw, or the file exists.
        """
        from tribo.report.draw import save_figures

        return save_figures(
            self._figures(), path, units, overwrite=overwrite, stamp=self.nominal._origin.stamp
        )

    def save(self, path: PathLike, units: System = "si", *, overwrite: bool = False) -> None:
        """Write the calculation sheet.

        Args:
            path: A .pdf file, or a .html one that needs no other.
            units: "si" or "us".
            overwrite: Whether to replace a file that exists.

        Raises:
            InputError: If the file exists, cannot be written, or has another ending.
        """
        from tribo.studies.assess.tables import sheet_additions
        from tribo.studies.calculation import save_sheet

        save_sheet(self.nominal, sheet_additions(self, units), path, units, overwrite=overwrite)

    def write(self, folder: PathLike, *, overwrite: bool = False) -> list[Path]:
        """Write each limit's worst case as an input file; with no limits, each output's least and greatest.

        Args:
            folder: Where to put them. The first point with no answer, if there is one, is written too.
            overwrite: Whether to replace files that exist.

        Returns:
            The files' paths.

        Raises:
            InputError: If one of them exists. None is written then.
        """
        cases = {f"worst-{name}": one.worst.changes for name, one in self._verdicts.items()}
        for name, one in () if cases else self._spreads.items():
            cases |= {f"least-{name}": one.least_at, f"greatest-{name}": one.greatest_at}
        if self._unanswered:
            cases["no-answer"] = self._unanswered[0][0]
        paths = {Path(folder) / f"{name}.toml": changes for name, changes in cases.items()}
        for path in paths:
            refuse_existing(path, overwrite=overwrite)
        for path, changes in paths.items():
            heading = f"The case {path.stem} of {self.nominal._origin.stamp}."
            write_file(path, input_file(self.nominal._design, changes, heading), overwrite=overwrite)
        return list(paths)

    def _kind(self, name: str) -> str:
        return self.nominal._values[name][1]

    def _figures(self) -> list[Figure]:
        from tribo.studies.assess.plots import figures

        return figures(self)

    def _repr_html_(self) -> str:
        from tribo.report.sheet import html_tables
        from tribo.studies.assess.tables import headline, limit_table, spread_table

        return html_tables(headline(self), limit_table(self, "si"), spread_table(self, "si"))
