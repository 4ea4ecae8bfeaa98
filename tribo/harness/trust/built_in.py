"""Verifying one design that tribo's own solver has answered.

Its code is verified by the independent checks of its options, and its solution by its own grids.
"""

from __future__ import annotations

import functools
import statistics
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from tribo.errors import TriboError
from tribo.harness.trust.grids import has_grid, numerical_errors
from tribo.harness.trust.options import unchecked_options
from tribo.harness.trust.rigs import Rigs, reach
from tribo.harness.trust.shipped import Checked, shipped_checks, shipped_options
from tribo.harness.trust.sizes import size_of
from tribo.harness.trust.standing import Trust, Verification, typed, weigh, words_of
from tribo.model import Caution, Model, Solution, numerics

_FAR = 2  # a group is far from the checks if it is over twice its own nearness beyond them all
_ADD = "Add a dataset that checks it, or confirm the result by other means."


class BuiltInChecks:
    """This release's checks of a model, and any of a user's: their `checked` designs and their `options`."""

    def __init__(self, model: Model, checked: Checked | None = None, options: Collection[str] = ()):
        self.model, self._options = model, shipped_options(model.name) | set(options)
        self._sources = [*filter(None, [checked]), shipped_checks(model.name)]
        self.rigs = [Rigs(source) for source in self._sources]
        points = [p for source in self._sources for known in source.values() for p in known["points"]]
        self._points = [point for point in points if "verified" in point["is"]]
        self._outputs = {name for point in self._points for name in point["errors"]}
        self._spans = {}
        for group in model.groups:
            if values := [point["at"][group.name] for point in self._points if group.name in point["at"]]:
                ends = min(values), max(values)
                self._spans[group.name] = (
                    *ends,
                    reach(group, ends[0], _FAR)[0],
                    reach(group, ends[1], _FAR)[1],
                )
        self._method_errors = functools.cache(self._worst_errors)
        self._lacking = functools.cache(lambda options: unchecked_options(options, self._options))

    def cautions(
        self, inputs: Any, outputs: Mapping[str, float], warnings: Sequence[str] = ()
    ) -> tuple[Caution, ...]:
        """The solver's warnings, and each way in which the checks do not reach the design."""
        return typed(warnings) + tuple(map(numerics, self._unreached(inputs, outputs)))

    def verify(self, inputs: Any, outputs: Mapping[str, float], solution: Solution) -> Verification:
        model, fields = self.model, self.model.output_fields
        main = [
            name for name in outputs if fields[name].main or (fields[name].matrix and outputs[name])
        ] or list(outputs)
        found = Verification(self.cautions(inputs, outputs, solution.warnings), main)
        if any(caution.limit for caution in found.cautions):
            return found
        if has_grid(model, inputs):
            try:
                errors = numerical_errors(model, inputs, outputs, solution)
            except TriboError as error:
                cause = f"Its numerical error is not known, as no other grid gave an answer: {error}."
                found.cautions += (numerics(cause),)
                return found
        else:
            errors = {
                name: (width := error * (1.0 if additive else size_of(model, inputs, outputs, name)), width)
                for name, (error, additive) in self._method_errors(model.method(inputs)).items()
                if name in outputs
            }
        typical = solution.typical or {}
        found.errors = {name: error for name, error in errors.items() if name in self._outputs}
        found.typical = dict(typical)
        if lacking := [name for name in main if name not in found.errors and name not in typical]:
            found.notes.append(f"No independent value has checked {words_of(model, lacking)}.")
        return found

    def trust(self, inputs: Any, outputs: Mapping[str, float], solution: Solution) -> Trust:
        return weigh(self.model, inputs, outputs, self.verify(inputs, outputs, solution), self.rigs)

    def _unreached(self, inputs: Any, outputs: Mapping[str, float]) -> Iterator[str]:
        if getattr(inputs, "refinement", 1) < 1:
            yield "The grid is coarser than the default, and gets no range: leave `refinement` out."
        groups = self.model.groups_at(inputs, outputs)
        if lacking := self._lacking(tuple(self.model.options_of(inputs, groups))):
            yield f"No independent value has checked this solver for {'; '.join(lacking)}. {_ADD}"
        for name, value in groups.items():
            low, high, least, most = self._spans.get(name, (0.0,) * 4)
            if not least <= value <= most:
                meaning = next(group.meaning for group in self.model.groups if group.name == name)
                span = " to ".join(dict.fromkeys(f"{end:.3g}" for end in (low, high)))
                yield (
                    f"The design is far outside all that was checked: its {name.replace('_', ' ')} "
                    f"({meaning}) is {value:.3g}, and the checks cover {span}. {_ADD}"
                )

    def _worst_errors(self, method: str) -> dict[str, tuple[float, bool]]:
        """For a method with no grid: each output's worst checked error, plus its references' usual one."""
        found: dict[str, list[list[Any]]] = {}
        for point in (p for source in self._sources for p in source.get(method, {}).get("points", ())):
            for name, error in point["errors"].items():
                found.setdefault(name, []).append(error)
        return {
            name: (max(errors)[0] + statistics.median_low(error[1] for error in errors), errors[0][2])
            for name, errors in found.items()
        }


_SHIPPED: dict[str, BuiltInChecks] = {}


def release_checks(model: Model) -> BuiltInChecks:
    if model.name not in _SHIPPED:
        _SHIPPED[model.name] = BuiltInChecks(model)
    return _SHIPPED[model.name]
