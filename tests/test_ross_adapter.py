"""The adapter for ROSS declines what it does not pass on. ROSS itself is never needed here."""

import runpy
import sys
import types
from pathlib import Path

import pytest

from tribo.model.declaration import values_of
from tribo.solvers.catalogue import model_named

PLAIN = {
    "viscosity": 0.02,
    "speed": 300.0,
    "radius": 0.05,
    "length": 0.06,
    "radial_clearance": 1e-4,
    "load": 6e3,
}
GROOVED = {"grooves": 2, "groove_arc": 0.3}
PADS = {"bore": "tilting-pad", "pads": 5, "pad_arc": 1.0, "preload": 0.4}


class Built(Exception):
    pass


@pytest.fixture
def solve(monkeypatch):
    def build(**settings):
        raise Built(settings)

    monkeypatch.setitem(
        sys.modules, "ross", types.SimpleNamespace(FixedGeometryBearing=build, TiltingPad=build)
    )
    adapter = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "solvers" / "ross_solver.py"))
    model = model_named("journal")
    return lambda more: adapter["solve"](values_of(model.build(PLAIN | more)) | {"model": "journal"})


@pytest.mark.parametrize(
    "more",
    [
        {"method": "short"},
        {"infinitely_long": True},
        {"speed": -300.0},
        {"load": 0.0},
        {"load": None, "eccentricity_ratio": 0.5},
        {"viscosity": None, "oil": "SAE 30", "inlet_temperature": 320.0},
        {"turbulence": "ng-pan"},
        {"misalignment": 1e-4},
        GROOVED | {"supply_pressure": 1e5},
        GROOVED | {"cavitation": "mass-conserving"},
        PADS | {"pivot_stiffness": 1e9, "pad_mass": 1.0},
        PADS | {"pivot_stiffness": 1e9, "pad_inertia": 1e-3},
    ],
    ids=str,
)
def test_other_physics_is_declined(solve, more):
    with pytest.raises(NotImplementedError):
        solve(more)


def test_ross_gets_the_assembled_clearance(solve):
    with pytest.raises(Built) as built:
        solve(PADS | {"cavitation": "reynolds"})
    assert built.value.args[0]["radial_clearance"] == pytest.approx(6e-5)
