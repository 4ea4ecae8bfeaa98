"""A solver's recorded answers, given again, so that a later harness can judge them without the solver."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from tribo.door import Model
from tribo.door.model import values_of
from tribo.files import sha256
from tribo.harness.calling.solver import Run
from tribo.harness.records.record import SolverInfo

Answers = dict[str, dict[str, float] | str]  # by the inputs' hash: the outputs, or why there are none


def recorded(runs: Mapping[Any, Run]) -> Answers:
    return {_key(inputs): dict(sorted(run.outputs.items())) or run.state for inputs, run in runs.items()}


class Replay:
    """Answers what was asked before, and declines the rest."""

    def __init__(self, info: SolverInfo, answers: Answers):
        self.info, self._answers = info, answers

    def __call__(self, model: Model, inputs: Any) -> Run:
        answer = self._answers.get(_key(inputs))
        if isinstance(answer, dict):
            return Run(model, inputs, answer)
        for state in ("refused", "crashed", "timed out"):
            if answer == state:
                return Run(model, inputs, state=state, message="as recorded")
        return Run(model, inputs, state="unsupported", message="the run holds no answer to it")


def _key(inputs: Any) -> str:
    """To nine digits: inputs that a suite computes differ in their last bits between platforms."""
    text = json.dumps(values_of(inputs), sort_keys=True)
    return sha256(repr(json.loads(text, parse_float=lambda number: f"{float(number):.9g}")))[:16]
