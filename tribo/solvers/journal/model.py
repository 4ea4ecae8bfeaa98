"""The journal bearing as a model."""

from __future__ import annotations

from tribo.model import Model
from tribo.solvers.journal.groups import GROUPS, LIKENESS
from tribo.solvers.journal.inputs import JournalInputs
from tribo.solvers.journal.options import options
from tribo.solvers.journal.outputs import JournalOutputs

MODEL = Model(
    name="journal",
    title="Journal bearing",
    inputs=JournalInputs,
    outputs=JournalOutputs,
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
