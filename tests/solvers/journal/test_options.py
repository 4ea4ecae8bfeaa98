"""Every pair of options that one design can use has an independent check, but for a stated few."""

import json
import math

from tribo.errors import InputError
from tribo.harness.trust.options import combinations
from tribo.resources import CHECKED
from tribo.solvers.journal.model import MODEL

BASE = {"radius": 0.05, "length": 0.08, "radial_clearance": 1e-4, "speed": 300.0, "load": 5e3}
BASE |= {"oil": "ISO VG 32", "inlet_temperature": 320.0, "thermal": "isothermal"}
PADS = {"bore": "tilting-pad", "pads": 5, "pad_arc": 1.0}
# A design takes at most one of each line. A line comes after those that it needs.
CHOICES = (
    [{"method": "short"}, {"method": "fit"}],
    [{"thermal": name} for name in ("effective", "modified-sommerfeld", "energy")],
    [
        {"grooves": 2, "groove_arc": 0.3},
        {"bore": "lobed", "pads": 2, "pad_arc": 2.8},
        {"bore": "lobed", "pads": 1, "pad_arc": math.pi},
        PADS,
    ],
    [{"cavitation": "mass-conserving"}],
    [{"load": None, "eccentricity_ratio": 0.5}],
    [{"adiabatic": True}, {"heat_transfer_coefficient": 100.0}],
    [{"carry_over": 0.5}],
    [{"infinitely_long": True}, {"misalignment": 1e-4}],
    [{"supply_pressure": 1e5}, {"supply_flow": 1e-4}, {"cavitation_pressure": -5e4}],
    [{"groove_length": 0.06}],
    [{"pivot_stiffness": 1e9}],
    [{"pad_inertia": 1e-4}],
    [{"whirl_ratio": 0.5}],
    [{"turbulence": "ng-pan"}],
    [{"journal_expansion": 1e-5, "bush_expansion": 2e-5}],
)
# The method scales the viscosity that the film sees, and does not say which one the Reynolds number takes.
UNCHECKED = {"the modified Sommerfeld number with turbulence"}


def valid_designs():
    designs = [BASE]
    for line in CHOICES:
        for design in [design | choice for design in designs for choice in line]:
            try:
                yield MODEL.inputs(**design)
            except InputError:
                continue
            designs.append(design)


def test_each_pair_that_a_design_can_use_is_checked():
    possible = set()
    for inputs in valid_designs():
        possible.update(combinations(MODEL.options(inputs, {"turbulent_reynolds": inputs.turbulent})))
    shipped = set(json.loads((CHECKED / "journal.json").read_bytes())["options"])
    assert possible - shipped == UNCHECKED
    assert shipped <= possible  # or else `CHOICES` lacks an option
