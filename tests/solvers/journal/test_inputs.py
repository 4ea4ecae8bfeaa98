import pytest

import tribo

OIL = {"viscosity": None, "oil": "SAE 30", "inlet_temperature": "50 C"}
OWN = {
    "viscosity": None, "inlet_temperature": "50 C", "cold_temperature": "40 C", "cold_viscosity": "40 cP",
    "hot_temperature": "100 C", "hot_viscosity": "6 cP",
}  # fmt: skip
GROOVED = {"grooves": 1, "groove_arc": "20 deg"}
LOBES = {"bore": "lobed", "pads": 3, "pad_arc": "100 deg", "preload": 0.5}
PADS = LOBES | {"bore": "tilting-pad"}
CONSERVING = {"cavitation": "mass-conserving"}


@pytest.fixture
def solve(root):
    return lambda **changes: tribo.solve(root / "examples" / "journal.toml", **changes)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"radial_clearance": "-1 mil"}, "radial_clearance"),
        ({"radial_clearance": "0.915 in"}, "radial_clearance"),
        ({"load": None}, "load"),
        ({"assembled_clearance": "10 um"}, "assembled_clearance"),
        ({**LOBES, "assembled_clearance": "10 um"}, "preload"),
        ({**LOBES, "preload": None, "assembled_clearance": "30 um"}, "assembled_clearance"),
        ({"load": "1e-9 N"}, "load"),
        ({"eccentricity_ratio": 0.5}, "load"),
        ({"length": "10 in"}, "length"),
        ({"method": "fit", "length": "2 in"}, "length"),
        ({"method": "fit", "length": "0.3 in"}, "length"),
        ({"method": "fit", "load": "5 lbf"}, "method"),
        ({"method": "fit", "length": "0.6875 in", "load": "8 lbf"}, "method"),
        ({"method": "fit", "refinement": 2}, "refinement"),
        ({"method": "short", **GROOVED}, "grooves"),
        ({"grooves": 2}, "groove_arc"),
        ({"supply_pressure": "1 bar"}, "supply_pressure"),
        ({**GROOVED, "groove_length": "1 in"}, "groove_length"),
        ({**GROOVED, "supply_pressure": "1 bar", "groove_length": "1.375 in"}, "groove_length"),
        ({"viscosity": None}, "oil"),
        ({"oil": "SAE 30", "inlet_temperature": "50 C"}, "viscosity"),
        ({"thermal": "effective"}, "thermal"),
        ({"iteration": 2}, "iteration"),
        ({**OIL, "inlet_temperature": None}, "inlet_temperature"),
        ({**OIL, "oil": "SAE 35"}, "oil"),
        ({**OIL, "carry_over": 0.5}, "carry_over"),
        ({**OIL, "thermal": "energy", "method": "short"}, "thermal"),
        ({**OIL, "thermal": "energy", "adiabatic": True, "bush_thickness": "1 in"}, "bush_thickness"),
        ({**OIL, "thermal": "energy", "ambient_temperature": "20 C"}, "ambient_temperature"),
        ({**OIL, "thermal": "energy", "infinitely_long": True}, "carry_over"),
        ({**OWN, "hot_viscosity": None}, "hot_viscosity"),
        ({**OWN, "hot_viscosity": "50 cP"}, "hot_viscosity"),
        ({**OWN, "hot_temperature": "30 C"}, "hot_temperature"),
        ({**OWN, "oil": "SAE 30"}, "cold_temperature"),
        ({**OIL, "viscosity_law": "exponential"}, "viscosity_law"),
        ({"speed": "0 rpm"}, "speed"),
        ({"radius": None}, "radius"),
        ({"diameter": "1.375 in"}, "radius"),
        ({"diametral_clearance": "2 mil"}, "radial_clearance"),
        ({"load": "0 N", "method": "fit"}, "load"),
        ({"preload": 0.5}, "preload"),
        ({**LOBES, "pads": None}, "pads"),
        ({**LOBES, "pads": 4}, "pad_arc"),
        ({**LOBES, **GROOVED}, "grooves"),
        ({**LOBES, "pad_inertia": "1 kg*mm^2"}, "pad_inertia"),
        ({**LOBES, "load_direction": "on-pad", "pad_angle": "5 deg"}, "pad_angle"),
        ({**LOBES, "whirl_ratio": 0.5}, "whirl_ratio"),
        ({**LOBES, "load": None, "eccentricity_ratio": 0.9}, "eccentricity_ratio"),
        ({**PADS, "supply_pressure": "1 bar"}, "supply_pressure"),
        ({**PADS, "pad_mass": "1 kg"}, "pad_mass"),
        ({**PADS, "probe_angle": "60 deg"}, "probe_angle"),
        ({**GROOVED, "supply_flow": "1 L/min"}, "supply_flow"),
        ({**GROOVED, **CONSERVING, "supply_flow": "1 L/min", "supply_pressure": "1 bar"}, "supply_pressure"),
        ({**GROOVED, **CONSERVING, "cavitation_pressure": "-1 bar"}, "cavitation_pressure"),
        ({**GROOVED, **CONSERVING, "supply_pressure": "1 bar", "refinement": 5}, "refinement"),
        ({"method": "short", "turbulence": "ng-pan"}, "turbulence"),
        ({"misalignment_direction": "5 deg"}, "misalignment_direction"),
        ({**OIL, "journal_expansion": "1e-5 1/K"}, "bush_expansion"),
    ],
)
def test_bad_input_names_its_field(solve, changes, field):
    with pytest.raises(tribo.InputError) as error:
        solve(**changes)
    assert error.value.field == field


@pytest.mark.parametrize(
    ("changes", "saying"),
    [
        ({"load": "1e5 lbf"}, "cannot carry"),
        ({"load": "1e5 lbf", "grooves": 2, "groove_arc": "20 deg"}, "cannot carry"),
        ({**OIL, "load": "1e5 lbf", "speed": "100 rpm"}, "cannot carry"),
        ({**LOBES, "load": "1e6 lbf"}, "cannot carry"),
        ({**PADS, "load": "1e6 lbf"}, "cannot carry"),
        ({"misalignment": "2 mrad"}, "touches"),
        ({**OIL, "journal_expansion": "2e-5 1/K", "bush_expansion": "0 1/K"}, "seizes"),
        ({**OIL, "speed": "300000 rpm"}, "no steady temperature"),
        ({**OIL, "thermal": "modified-sommerfeld", "radius": "3 in", "length": "6 in"}, "runs away"),
    ],
)
def test_a_bearing_that_cannot_run_gives_no_numbers(solve, changes, saying):
    with pytest.raises(tribo.NoSteadyState, match=saying):
        solve(**changes)


@pytest.mark.parametrize(
    ("changes", "saying"),
    [
        ({**OIL, "iteration": 3}, "not a converged answer"),
        ({**OIL, "thermal": "isothermal"}, "real film is thinner"),
        ({**OIL, "speed": "40000 rpm"}, "Above 150 °C"),
        ({**OWN, "inlet_temperature": "0 C", "speed": "100 rpm"}, "outside its two given temperatures"),
        ({"speed": "40000 rpm"}, "no one viscosity"),
        (OIL, "leaves out its hot spot"),
        ({**OIL, "thermal": "modified-sommerfeld", "radial_clearance": "2 mil"}, "which is impossible"),
        ({"method": "fit", "length": "0.34375 in", "load": "397.4 N"}, "miss the threshold"),
        ({"method": "fit", "length": "0.34375 in", "load": "17.3 N"}, "eccentricity ratio is +3"),
        ({**OIL, "inlet_temperature": "115 C"}, "Babbitt"),
        ({"roughness": "4 um"}, "the surfaces touch, and"),
        ({"roughness": "2.5 um"}, "little margin"),
        ({**PADS, "preload": 0}, "2 of the 3 pads unloaded"),
        ({"method": "short"}, "overstates the load"),
        ({"method": "fit", "length": "1 in"}, "tribo's refits"),
    ],
)
def test_doubts_are_said(solve, changes, saying):
    assert any(saying in warning for warning in solve(**changes).warnings)


def test_an_oil_in_centistokes_is_the_same_oil(solve):
    dense = OWN | {"density": "800 kg/m^3"}
    kinematic = solve(**dense | {"cold_viscosity": "50 cSt", "hot_viscosity": "7.5 cSt"})
    assert kinematic.value("sommerfeld") == pytest.approx(solve(**dense).value("sommerfeld"), rel=1e-9)


def test_a_grade_may_leave_out_its_iso(solve):
    grades = [
        solve(**OIL | {"oil": name}).value("viscosity", "cP") for name in ("ISO VG 32", "VG 32", "vg32")
    ]
    assert grades[0] == grades[1] == grades[2]


@pytest.mark.parametrize(("seconds", "cst"), [(39.2, 4), (58.8, 10), (97.8, 20), (463.5, 100)])
def test_saybolt_seconds_follow_the_standards_table(solve, seconds, cst):
    found = solve(viscosity=f"{seconds} SUS", density="1000 kg/m^3", load="100 lbf")
    assert found.value("viscosity", "cP") == pytest.approx(cst, rel=2e-3)
