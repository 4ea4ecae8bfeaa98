"""The journal bearing as a model."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.door import Model
from tribo.solvers.journal.groups import GROUPS
from tribo.solvers.journal.inputs import Declared
from tribo.solvers.journal.outputs import Outputs
from tribo.solvers.journal.rules import check_together


@dataclass(frozen=True, kw_only=True)
class Inputs(Declared):
    """Inputs that go together."""

    def __post_init__(self) -> None:
        super().__post_init__()
        check_together(self)


MODEL = Model(
    name="journal",
    title="Journal bearing",
    inputs=Inputs,
    outputs=Outputs,
    solver="tribo.solvers.journal.solve:solve",
    groups=GROUPS,
    method=lambda inputs: f"{inputs.method}, {inputs.heating}",
    order=lambda inputs: 2.0 if inputs.method == "reynolds" else None,
    rests_on=("film", "oil"),
)
