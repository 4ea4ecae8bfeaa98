"""The journal bearing as a model."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.errors import InputError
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
    """Inputs that go together. A diameter is held as its radius, and lobes or pads by their preload."""

    def __post_init__(self) -> None:
        super().__post_init__()
        machined = self.radial_clearance or self.diametral_clearance
        if self.assembled_clearance and not machined:
            self._set("radial_clearance", self.assembled_clearance / (1 - (self.preload or 0.0)))
        for half, whole in (("radius", "diameter"), ("radial_clearance", "diametral_clearance")):
            given = getattr(self, whole)
            if given is None:
                require(self, f"is missing: give it, or `{whole}`", half)
                continue
            refuse(self, f"cannot be given together with `{whole}`", half)
            self._set(half, given / 2)
            self._set(whole, None)
        if self.bore in (None, "plain"):
            refuse(self, "is for lobes or tilting pads: give `radial_clearance`", "assembled_clearance")
        if self.assembled_clearance and machined:
            refuse(self, "follows from the two clearances: give only two of the three", "preload")
            preload = round(1 - self.assembled_clearance / self.radial_clearance, 14)
            if not 0 <= preload <= 0.9:
                raise InputError(
                    "is radial, and must be from 0.1 to 1 times the machined radial clearance",
                    field="assembled_clearance",
                )
            self._set("preload", preload)
        self._set("assembled_clearance", None)
        check_together(self)

    def _set(self, name: str, value: float | None) -> None:
        object.__setattr__(self, name, value)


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
    assumptions=(
        "The oil film is thin, incompressible and Newtonian, and obeys the Reynolds equation; the oil's "
        "inertia is left out.",
        "The surfaces are smooth and do not bend. The clearance changes with heat only if expansions are "
        "given.",
        "The load and speed are steady. The flow is laminar unless a model of turbulence is chosen.",
        "The film has one viscosity unless the energy equation is solved. Its temperature is then a mean "
        "along the axis, so a misaligned bearing's hot edge is not seen.",
        "The power loss is the film's friction on the journal: churning in grooves and between pads is left "
        "out.",
        "Stiffness and damping are for small motions about the running position, with the viscosity held as "
        "it is.",
    ),
    usual="tribo.solvers.journal.usual:USUAL",
    either=("load", "eccentricity_ratio"),
)
