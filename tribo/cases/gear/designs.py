"""The meshes that the gear pair's checks start from, and its source."""

from __future__ import annotations

from tribo.harness.planning.suite import Inference, Source, Tolerance
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.orbits import MeshFamily
from tribo.solvers.gear.response import SettlingEffort

PAPER = Source(
    citation=(
        "Y.-S. Cho and Y.-S. Choi, Nonlinear Dynamic Characteristics of Gear Driving Systems with Periodic "
        "Meshing Stiffness Variation and Backlash (in Korean), 2002."
    ),
    obtained="model-transcribed from scanned text, which lacks the figures",
)
UNSTATED = Inference(
    name="stiffness_variation (k1)",
    value="our choice, stated with each result",
    evidence="The paper never gives k1, and its results depend strongly on it.",
)
BRIEF = SettlingEffort(watch=256, most_steps=250_000)  # enough to tell the kinds of motion apart
REQUIRED = Tolerance("The accuracy required of the extremes, taken as a ratio.", relative=1e-5)
WHOLE = Tolerance("A whole number, which must be the same.", absolute=0.01)

# One orbit of each type and a subharmonic, each with a start that reaches it.
ORBITS = {
    "type I": (GearMesh(0.048, 0.7, 0.3, (0.2,), (0.075,)), (1.3, 0.0)),
    "type II": (GearMesh(0.048, 0.9, 0.1, (0.2,), (0.075,)), (1.1, 0.0)),
    "type III": (GearMesh(0.048, 0.7, 0.3, (0.2,), (0.3,)), (3.0, 1.0)),
    "period 2": (GearMesh(0.048, 2.0, 0.3, (0.3,), (0.075,)), (1.3, 0.0)),
}
CHAOS = GearMesh(0.024, 0.57, 0.75, (0.8,), (0.075,))


def over_speed(damping: float, preload: float, excitation: float, variation: float) -> MeshFamily:
    """The paper's mesh as a function of the frequency ratio."""
    return lambda frequency: GearMesh(damping, frequency, preload, (variation,), (excitation,))


def inputs_of(mesh: GearMesh) -> dict[str, float]:
    """The model's inputs for a mesh of the paper's kind."""
    return {
        "damping_ratio": mesh.damping,
        "frequency_ratio": mesh.frequency,
        "preload": mesh.preload,
        "stiffness_variation": mesh.stiffness[0].real,
        "excitation": mesh.excitation[0].real,
    }
