"""How many seeded bugs a scope catches, and whether a sound solver always passes it.

The sound solver is tribo's own, called as an outside one. Each bug moves one scoped output by twice its
accuracy. Where it does so is a tenth of another seed's designs, so that no bug is placed by the cases that
must catch it.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

import tribo
from benchmarks.common import Ratio
from tribo.cases.library import Library
from tribo.cases.planning import draw
from tribo.harness.records.scope import Scope
from tribo.harness.trust.scope_file import read_scope
from tribo.harness.trust.sizes import size_of
from tribo.model import Model
from tribo.model.declaration import values_of
from tribo.resources import EXAMPLES
from tribo.studies.design import read_design
from tribo.units import quantity

Values = dict[str, Any]
Solver = Callable[[Values], Values]
SEEDS = 4  # for each of the five models
KINDS = ("large", "small", "band", "regime", "large", "regime", "cache", "noise")  # two for each seed
PLACING_SEED = 1000


class Subject:
    """One scope's sound solver, which remembers its answers, and the bugs that are made from it."""

    def __init__(self, scope: Scope, model: Model):
        self.scope, self.model = scope, model
        self._known: dict[str, Values] = {}
        drawn = draw(Library([]), scope, PLACING_SEED)
        assert drawn is not None
        self._cases = [case.inputs | case.expected for case in drawn.cases if case.role == "random"]

    def solver(self, change: Callable[[Values, Values], Values] = lambda given, found: found) -> Solver:
        def solve(request: Values) -> Values:
            given = read_design(request).values
            if (key := str(given)) not in self._known:
                self._known[key] = values_of(self.model.solve(self.model.build(given)).outputs)
            fields, found = self.model.output_fields, change(given, self._known[key])
            return {n: quantity(v, self.model.kind_of(fields[n], given)) for n, v in found.items()}

        return solve

    def bug(self, kind: str, rng: random.Random) -> Solver:
        output = rng.choice([name for name in self.scope.outputs if self._varies(name)])
        inputs = [name for name in self.model.input_fields if self._varies(name)]
        name = output if kind == "regime" else rng.choice(inputs)
        start = {"large": 0.9, "small": 0.0}.get(kind, rng.uniform(0.1, 0.8))
        low, high = np.quantile([case[name] for case in self._cases], [start, start + 0.1])
        low, high = -np.inf if kind == "small" else low, np.inf if kind == "large" else high
        forgotten = max(inputs, key=lambda one: self._bearing_on(one, output))
        memory: dict[str, Values] = {}

        def change(given: Values, found: Values) -> Values:
            if kind == "cache":
                return memory.setdefault(str({n: v for n, v in given.items() if n != forgotten}), found)
            wrong = (
                rng.random() < 0.1 if kind == "noise" else low <= (given | found).get(name, np.nan) <= high
            )
            if not wrong or output not in found:
                return found
            size = size_of(self.model, self.model.build(given), found, output)
            return found | {output: found[output] + 2 * self.scope.outputs[output].width(size)}

        return self.solver(change)

    def _varies(self, name: str) -> bool:
        values = [case.get(name) for case in self._cases]
        return all(isinstance(value, float) for value in values) and len(set(values)) > len(values) / 2

    def _bearing_on(self, name: str, output: str) -> float:
        ranks = np.argsort(np.argsort([[case[name], case[output]] for case in self._cases], 0), 0)
        return abs(float(np.corrcoef(ranks.T)[0, 1]))


def run() -> Iterator[Ratio]:
    library, rng = Library([]), random.Random(0)
    passes, escapes, bugs = [], [], 0
    for file in sorted((EXAMPLES / "scopes").glob("*.toml")):
        scope = read_scope(file, library.model)
        subject = Subject(scope, library.model(scope.model))
        for seed in range(SEEDS):
            passes.append(tribo.validate(solver=subject.solver(), scope=scope, seed=seed).outcome == "passed")
            for kind in KINDS[2 * seed : 2 * seed + 2]:
                bugs += 1
                if tribo.validate(solver=subject.bug(kind, rng), scope=scope, seed=seed).outcome != "failed":
                    escapes.append(f"{kind} in {scope.model}")
    yield Ratio(
        "seeded bugs caught", bugs - len(escapes), at_least=39, detail=f"of {bugs}; missed: {escapes}"
    )
    yield Ratio("seeds on which a sound solver passes", sum(passes), at_least=20, detail=f"of {len(passes)}")
