"""A finished comparison, as a document, as input files and as a plot."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tribo.files import PathLike, refuse_existing, write_file
from tribo.studies.compare.findings import Silence, Worst
from tribo.studies.compare.search import Trial
from tribo.studies.compare.space import Space
from tribo.units import KINDS, System

PLOT = "differences.png"


@dataclass(frozen=True)
class Comparison:
    """`document` has the figures; `write` gives each worst case as an input file, and a plot."""

    warnings: tuple[str, ...]
    _space: Space = field(repr=False)
    _names: Mapping[str, str]  # of the "solver", and of the one that it is compared "against"
    _kinds: Mapping[str, str] = field(repr=False)
    _seed: int
    _trials: Sequence[Trial] = field(repr=False)
    _worst: Mapping[str, Worst] = field(repr=False)
    _silences: Sequence[Silence] = field(repr=False)
    _problems: tuple[str, ...]

    @property
    def passed(self) -> bool:
        """Something was compared, all within its limit, and neither solver failed where the other did not."""
        return not self._problems

    @property
    def drawable(self) -> bool:
        return bool(self._worst or self._silences)

    @property
    def caveat(self) -> str:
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

    def plot(self, path: PathLike, units: System = "si", *, overwrite: bool = False) -> None:
        """Draw where the solvers part, in one PNG, SVG or PDF file."""
        from tribo.report.draw import save_figures
        from tribo.studies.compare.plots import figures

        drawn = figures(self._space, self._trials, self._worst, self._silences, self._names)
        save_figures(drawn, path, units, overwrite=overwrite)

    def write(self, folder: PathLike, units: System = "si", *, overwrite: bool = False) -> list[Path]:
        """Write OUTPUT.toml for each output that differs, one for each kind of silence, and the plot."""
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

    def span(self, trials: Sequence[Trial]) -> dict[str, list[Any]]:
        """Each varied input's least and greatest value among these trials as typed, or its listed ones."""
        found = {}
        for index, one in enumerate(self._space.ranges):
            typed = [t.changes[one.field.name] for t in sorted(trials, key=lambda t: t.shares[index])]
            found[one.field.name] = (
                [i for i in one.items if i in typed] if one.items else typed[:1] + typed[-1:]
            )
        return found

    def _extent(self, trials: Sequence[Trial]) -> dict[str, list[Any]]:
        """`span` in coherent SI."""
        found = {}
        for one in self._space.ranges if trials else ():
            values = sorted({getattr(trial.run.inputs, one.field.name) for trial in trials})
            found[one.field.name] = values if one.items else [values[0], values[-1]]
        return found

    def _inputs(self, trial: Trial) -> dict[str, Any]:
        model, inputs = self._space.design.model, trial.run.inputs
        found: dict[str, Any] = {"model": model.name}
        for name, given in self._space.given(trial.changes).items():
            declared, value = model.input_fields[name], getattr(inputs, name)
            unit = (
                KINDS[model.kind_of(declared, self._space.design.values)].coherent if declared.numeric else ""
            )
            value = list(value) if isinstance(value, tuple) else value
            if given is not None:
                found[name] = {"value": value, "unit": unit} if unit else value
        return found

    def _input_file(self, trial: Trial, what: str) -> str:
        heading = f"{self._names['solver']} against {self._names['against']}: here {what}."
        lines = ["# " + "".join(letter if letter.isprintable() else " " for letter in heading)]
        typed = self._space.given(trial.changes)
        for name, value in self._inputs(trial).items():
            if type(typed.get(name)) in (str, int, float, bool):
                value = typed[name]
            elif isinstance(value, dict):  # a list, or a pint quantity
                size, unit = value["value"], value["unit"]
                value = (
                    [f"{item!r} {unit}" for item in size] if isinstance(size, list) else f"{size!r} {unit}"
                )
            lines.append(f"{name} = {json.dumps(value, ensure_ascii=False)}")
        return "\n".join(lines) + "\n"
