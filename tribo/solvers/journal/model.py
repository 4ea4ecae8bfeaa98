"""The journal bearing as a model."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.model import Model
from tribo.solvers.journal.groups import GROUPS
from tribo.solvers.journal.inputs import Declared
from tribo.solvers.journal.likeness import LIKENESS
from tribo.solvers.journal.options import options
from tribo.solvers.journal.outputs import Outputs
from tribo.solvers.journal.rules import check_together
from tribo.solvers.refusals import refuse, require


@dataclass(frozen=True, kw_only=True)
class Inputs(Declared):
    """Inputs that go together. A diameter is held as its radius."""

    def __post_init__(self) -> None:
        super().__post_init__()
        for half, whole in (("radius", "diameter"), ("radial_clearance", "diametral_clearance")):
            given = getattr(self, whole)
            if given is None:
                require(self, f"is missing: give it, or `{whole}`", half)
                continue
            refuse(self, f"cannot be given together with `{whole}`", half)
            object.__setattr__(self, half, given / 2)
            object.__setattr__(self, whole, None)
        check_together(self)


MODEL = Model(
    name="journal",
    title="Journal bearing",
    inputs=Inputs,
    outputs=Outputs,
    solver="tribo.solvers.journal.solve:solve",
    groups=GROUPS,
    method=lambda inputs: f"{inputs.method}, {inputs.heating}" + (f", {inputs.bore}" if inputs.pads else ""),
    order=lambda inputs: 2.0 if inputs.method == "reynolds" else None,
    rests_on=("film", "oil"),
    options=options,
    likeness=LIKENESS,
    usual="tribo.solvers.journal.usual:USUAL",
    either=("load", "eccentricity_ratio"),
)
