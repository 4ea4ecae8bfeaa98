"""A finished comparison, as a document, as input files and as a plot."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tribo.files import PathLike, refuse_existing, write_file
from tribo.studies.compare.findings import Unanswered, WorstDifference
from tribo.studies.compare.search import AnswerPair
from tribo.studies.compare.space import DesignSpace
from tribo.studies.design import Design
from tribo.studies.input_file import input_file, inputs_document
from tribo.studies.origin import stamp_of
from tribo.units import KINDS, System

if TYPE_CHECKING:
    import matplotlib.figure

PLOT = "differences.png"


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. `document` has the figures, and `write` gives each worst case as an input file.

    Attributes:
        warnings: What was passed over, such as an output that only one solver gives.

    Example:
        >>> import tribo
        >>> def thick(inputs):
        ...     return {"viscosity": 1.03 * tribo.solve(inputs)["viscosity"]}
        >>> oil = {"model": "oil", "oil": "SAE 30", "temperature": "60 degC"}
        >>> found = tribo.compare(oil, thick, vary="temperature=40 degC:80 degC", within="2 %", calls=8)
        >>> found.passed, round(found.document()["outputs"]["viscosity"]["difference"], 3)
        (False, 0.03)
    """

    warnings: tuple[str, ...]
    _space: DesignSpace = field(repr=False)
    _names: Mapping[str, str]  # of the "solver", and of the one that it is compared "against"
    _kinds: Mapping[str, str] = field(repr=False)
    _seed: int
    _trials: Sequence[AnswerPair] = field(repr=False)
    _worst: Mapping[str, WorstDifference] = field(repr=False)
    _silences: Sequence[Unanswered] = field(repr=False)
    _problems: tuple[str, ...]

    @property
    def passed(self) -> bool:
        """Something was compared, all within its limit, and neither solver failed where the other did not."""
        return not self._problems

    @property
    def drawable(self) -> bool:
        """Whether `plot` has anything to draw."""
        return bool(self._worst or self._silences)

    @property
    def caveat(self) -> str:
        """In a sentence, how large a fault the search could have missed."""
        even = sum(t.even and bool(t.run.outputs) and bool(t.reference.outputs) for t in self._trials)
        share = 1 - 0.05 ** (1 / even) if even else 1.0  # that random points all miss, one time in twenty
        return (
            f"Finding nothing proves nothing: {even} evenly spread designs were compared, so a fault in less "
            f"than about {100 * share:.2g} % of these ranges is easily missed, and nothing outside was tried."
        )

    def document(self) -> dict[str, Any]:
        """What ``tribo compare --json`` prints. Each "inputs" can be given to `tribo.solve`."""
        return {
            "passed": self.passed,
            "problems": list(self._problems),
            "model": self._space.design.model.name,
            **self._names,
            "seed": self._seed,
            "calls": len(self._trials),
            "outputs": {
                name: {
                    "difference": worst.difference,
                    "inputs": self._inputs(worst.trial),
                    "value": worst.trial.run.outputs[name],
                    "against": worst.trial.reference.outputs[name],
                    "unit": KINDS[self._kinds[name]].coherent,
                    "within": worst.limit.text if worst.limit else None,
                    "compared": len(worst.trials),
                    "past": len(worst.past),
                    "past_in": self._extent(worst.past),
                }
                for name, worst in self._worst.items()
            },
            "unanswered": [
                {
                    "by": silence.side,
                    "state": silence.state,
                    "message": silence.message,
                    "count": len(silence.trials),
                    "inputs": self._inputs(silence.trials[0]),
                    "in": self._extent(silence.trials),
                }
                for silence in self._silences
            ],
            "caveat": self.caveat,
            "warnings": list(self.warnings),
        }

    def plot(
        self, path: PathLike | None = None, units: System = "si", *, overwrite: bool = False
    ) -> matplotlib.figure.Figure:
        """Draw where the solvers part.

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
        from tribo.studies.compare.plots import figures

        drawn = figures(self._space, self._trials, self._worst, self._silences, self._names)
        return save_figures(drawn, path, units, overwrite=overwrite, stamp=stamp_of(self._space.design))

    def write(self, folder: PathLike, units: System = "si", *, overwrite: bool = False) -> list[Path]:
        """Write an input file for each output that differs and each way of giving no answer, and the plot.

        Args:
            folder: Where to put them.
            units: "si" or "us", for the plot.
            overwrite: Whether to replace files that exist.

        Returns:
            The files' paths.

        Raises:
            InputError: If one of them exists. None is written then.
        """
        cases = {
            f"{name}.toml": (worst.trial, f"{name} differs by {100 * worst.difference:.3g} %")
            for name, worst in self._worst.items()
            if worst.differs
        } | {
            f"{one.side}-{one.state.replace(' ', '-')}.toml": (
                one.trials[0],
                f"{self._names[one.side]} {one.state}",
            )
            for one in self._silences
        }
        paths = [Path(folder) / name for name in (*cases, *[PLOT] * self.drawable)]
        for path in paths:
            refuse_existing(path, overwrite=overwrite)
        for name, (trial, what) in cases.items():
            write_file(Path(folder) / name, self._input_file(trial, what), overwrite=overwrite)
        if self.drawable:
            self.plot(paths[-1], units, overwrite=overwrite)
        return paths

    def span(self, trials: Sequence[AnswerPair]) -> dict[str, list[Any]]:
        """Where in the ranges some of the compared designs lie.

        Args:
            trials: Those designs.

        Returns:
            Each varied input's least and greatest value among them, as typed; or its listed values.
        """
        found = {}
        for index, one in enumerate(self._space.ranges):
            typed = [t.changes[one.field.name] for t in sorted(trials, key=lambda t: t.shares[index])]
            found[one.field.name] = (
                [i for i in one.items if i in typed] if one.items else typed[:1] + typed[-1:]
            )
        return found

    def _extent(self, trials: Sequence[AnswerPair]) -> dict[str, list[Any]]:
        """`span` in coherent SI."""
        found = {}
        for one in self._space.ranges if trials else ():
            values = sorted({getattr(trial.run.inputs, one.field.name) for trial in trials})
            found[one.field.name] = values if one.items else [values[0], values[-1]]
        return found

    def _design_of(self, trial: AnswerPair) -> Design:
        """The design, with this trial's values as they were typed for it."""
        model, given = self._space.design.model, self._space.given(trial.changes)
        return Design(model, model.read(given), given=given)

    def _inputs(self, trial: AnswerPair) -> dict[str, Any]:
        return inputs_document(self._design_of(trial))

    def _input_file(self, trial: AnswerPair, what: str) -> str:
        heading = f"{self._names['solver']} against {self._names['against']}: here {what}."
        return input_file(self._design_of(trial), {}, heading)
