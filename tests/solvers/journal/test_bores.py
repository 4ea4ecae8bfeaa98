"""Lobes, pads and the film's further physics: published values, closed forms, and limits."""

import math

import numpy as np
import pytest
from scipy.optimize import nnls

import tribo
from tribo.model.declaration import values_of
from tribo.solvers.journal.bore import Bore
from tribo.solvers.journal.equilibrium import JournalEquilibrium
from tribo.solvers.journal.flows import flows_of, totals
from tribo.solvers.journal.model import MODEL
from tribo.solvers.journal.patch import FilmConditions
from tribo.studies.design import read_design

BEARING = {
    "viscosity": 0.015,
    "speed": 300.0,
    "radius": 0.05,
    "length": 0.06,
    "radial_clearance": 1e-4,
    "load": 5e3,
}
GROOVES = {"grooves": 2, "groove_arc": 0.35}
LEMON = {"bore": "lobed", "pads": 2, "pad_arc": math.pi - 0.35, "preload": 0.4}
PADS = {"bore": "tilting-pad", "pads": 5, "pad_arc": 1.0, "preload": 0.4, "load_direction": "between-pads"}
CONSERVING = {"cavitation": "mass-conserving"}
HEAT = {
    "viscosity": None,
    "oil": "ISO VG 32",
    "inlet_temperature": 313.0,
    "thermal": "energy",
    "specific_heat": 2000.0,
}
MAIN = ("min_film_thickness", "max_pressure", "power_loss", "kyy", "cyy")


def solve(*parts, **changes):
    for part in reversed((BEARING, *parts)):
        changes = part | changes
    return values_of(MODEL.solve(MODEL.build(changes)).outputs)


def same(found, wanted, rel, names=MAIN):
    assert {name: found[name] for name in names} == pytest.approx(
        {name: wanted[name] for name in names}, rel=rel
    )


def test_the_lemon_bore_of_lund_and_thomsen(root):
    found = tribo.solve(root / "examples" / "journal-lemon.toml")
    assert found.value("eccentricity_ratio") == pytest.approx(0.35, rel=0.015)
    assert found.value("attitude_angle", "deg") == pytest.approx(81.8, rel=0.015)
    stiffness = [found.value(name, "N/m") * 1e-4 / 12.5e3 for name in ("kyy", "kyx", "kxy", "kxx")]
    assert stiffness == pytest.approx([4.99, -3.54, 1.52, 1.14], rel=0.015)


def test_the_five_pads_of_someya(root):
    found = tribo.solve(root / "examples" / "journal-tilting-pad.toml")
    assert found.value("eccentricity_ratio") == pytest.approx(0.2, rel=0.06)
    stiffness = [found.value(name, "N/m") * 1e-4 / 6.25e3 for name in ("kyy", "kxx", "kxy")]
    assert stiffness == pytest.approx([6.11, 4.25, 0], rel=0.06, abs=1e-3)


@pytest.mark.parametrize(
    ("new", "old", "names"),
    [
        (LEMON | {"preload": 0.0}, GROOVES, (*MAIN, "side_flow")),
        (CONSERVING, {}, ("min_film_thickness", "side_flow", "kxx", "cxx")),
        ({"misalignment": 1e-9}, {}, MAIN),
        ({"turbulence": "ng-pan"}, {}, MAIN),
        (PADS | {"pivot_stiffness": 1e15}, PADS, MAIN),
        (HEAT | {"journal_expansion": 0.0, "bush_expansion": 0.0}, HEAT, MAIN),
        (HEAT | {"turbulence": "ng-pan"}, HEAT, (*MAIN, "temperature_rise")),
    ],
)
def test_each_new_model_has_the_old_one_as_a_limit(new, old, names):
    same(solve(new), solve(old), 5e-3, names)


@pytest.mark.parametrize(
    "changes",
    [
        LEMON | {"pivot_offset": 1.0, "pad_angle": 1.2},
        PADS | {"pivot_stiffness": 2e8, "whirl_ratio": 0.0, "load_direction": None, "pad_angle": 0.3},
        PADS | {"preload": 0.0, "whirl_ratio": 0.0},
        {"grooves": 1, "groove_arc": 0.35, "groove_angle": 1.6, "whirl_ratio": 0.0} | CONSERVING,
        GROOVES | {"turbulence": "ng-pan", "viscosity": 0.001, "load": 800.0},
        GROOVES | {"misalignment": 8e-4, "misalignment_direction": 1.0},
    ],
)
def test_static_stiffness_is_the_slope_of_the_equilibrium(changes):
    load = changes.get("load", BEARING["load"])
    light, middle, heavy = (solve(changes, load=load * share) for share in (0.97, 1, 1.03))
    places = [
        run["eccentricity_ratio"] * np.exp(1j * (run["attitude_angle"] - math.pi / 2))
        for run in (light, heavy)
    ]
    move = 1e-4 * (places[1] - places[0])
    force = [middle[f"k{axis}x"] * move.real + middle[f"k{axis}y"] * move.imag for axis in "xy"]
    assert force == pytest.approx([0, -0.06 * load], abs=0.015 * 0.06 * load)


def test_one_loaded_pad_on_a_spring_is_its_film_in_series_with_the_spring():
    one = PADS | {"pads": 3, "preload": 0.0, "load_direction": "on-pad", "load": 1e3}
    rigid, sprung = solve(one), solve(one, pivot_stiffness=1e8, pad_mass=200.0)
    film, pose = rigid["kyy"] + 300j * rigid["cyy"], 1e8 - 200 * 300**2
    assert sprung["kyy"] + 300j * sprung["cyy"] == pytest.approx(1 / (1 / film + 1 / pose), rel=1e-3)
    assert (sprung["eccentricity_ratio"] - rigid["eccentricity_ratio"]) * 1e-4 == pytest.approx(
        1e3 / 1e8, rel=1e-3
    )


def test_a_pad_too_heavy_to_tilt_is_a_fixed_lobe():
    """Centred, each pad has the same tilt, and so is a lobe whose thinnest film is further back."""
    inputs = MODEL.build(BEARING | PADS | {"load": 0.0, "pad_inertia": 1e6})
    solution = MODEL.solve(inputs)
    tilt = (
        next(column.values[0] for column in solution.tables[0].columns if column.name == "tilt")
        * 0.075
        / 1e-4
    )
    shape = {"preload": math.hypot(0.4, tilt), "pivot_offset": 0.5 + math.atan2(tilt, 0.4)}
    same(values_of(solution.outputs), solve(PADS, shape, bore="lobed", load=0.0), 5e-3, ("kxx", "kxy", "cxx"))


def test_unloaded_pads_keep_their_friction():
    """With hardly any load or preload, the pads are Petroff's bearing over their arcs."""
    found = solve(PADS, preload=0.0, load=1.0)
    assert found["power_loss"] == pytest.approx(0.015 * 15**2 * 5 * 0.05 * 0.06 / 1e-4, rel=2e-3)


@pytest.mark.parametrize(("reynolds", "share"), [(400, 0), (750, 0.5), (5000, 1)])
def test_a_centred_turbulent_journal_has_the_published_friction(reynolds, share):
    viscosity = 860 * 15 * 1e-4 / reynolds
    found = solve(turbulence="ng-pan", viscosity=viscosity, density=860.0, load=0.0)
    petroff = viscosity * 15**2 * 2 * math.pi * 0.05 * 0.06 / 1e-4
    assert found["power_loss"] == pytest.approx(petroff * (1 + share * 0.0012 * reynolds**0.94), rel=1e-4)


def test_a_short_misaligned_bearing_has_the_moment_of_short_bearing_theory():
    """With no flow round it, (h^3 p')' = 6 mu omega dh/dθ along each line, with p >= 0."""
    length, e, skew = 0.01, 0.3, 0.2
    found = solve(length=length, load=None, eccentricity_ratio=e, misalignment=skew * 2e-4 / length)
    z, angles = np.linspace(-1, 1, 81), np.linspace(0, 2 * math.pi, 120, endpoint=False)

    def line(angle):
        turned, step = angle - found["attitude_angle"], z[1] - z[0]
        links = (1 - e * math.cos(turned) - skew * (z[1:] - step / 2) * math.cos(angle)) ** 3 / step**2
        root = np.linalg.cholesky(np.diag(links[1:] + links[:-1]) - np.diag(links[1:-1], -1))
        wedge = -e * math.sin(turned) - skew * z[1:-1] * math.sin(angle)
        return nnls(root.T, np.linalg.solve(root, wedge))[0] @ z[1:-1] * step

    moment = 2 * math.pi * np.mean([line(angle) * np.exp(1j * angle) for angle in angles])
    unit = 6 * 0.015 * 300 * (length / 2) ** 4 / 1e-8 * 0.05
    assert found["misalignment_moment"] == pytest.approx(abs(moment) * unit, rel=0.02)
    assert found["moment_angle"] == pytest.approx(np.angle(moment), abs=0.02)
    edge = abs(e * np.exp(1j * found["attitude_angle"]) + skew)
    assert found["min_film_thickness"] == pytest.approx(1e-4 * (1 - edge))
    assert found["mid_film_thickness"] == pytest.approx(1e-4 * (1 - e))


@pytest.mark.parametrize("supply", [0.02, -0.4])
def test_what_the_grooves_give_leaves_at_the_ends(supply):
    bore = Bore(0.8, 2, 0.35, 1.3, 0.7, refinement=0.5, conserving=True)
    film = JournalEquilibrium(bore, FilmConditions(supply)).at_sommerfeld(0.2)
    (patch,) = film.patches
    given = -(patch.state.outflow() * patch.mesh.fed).sum() / 0.8
    assert totals(film, flows_of(film))[1] == pytest.approx(given, rel=1e-8)


def test_a_supply_given_as_its_flow_finds_its_pressure_or_starves():
    fed = GROOVES | CONSERVING | {"refinement": 0.5}
    by_pressure = solve(fed, supply_pressure=1e5)
    by_flow = solve(fed, supply_flow=by_pressure["side_flow"])
    assert by_flow["supply_pressure"] == pytest.approx(1e5, rel=1e-3)
    starved = solve(fed, supply_flow=by_pressure["side_flow"] / 6)
    assert starved["side_flow"] == pytest.approx(by_pressure["side_flow"] / 6, rel=1e-3)
    assert starved["supply_pressure"] == 0
    assert starved["min_film_thickness"] < 0.9 * by_flow["min_film_thickness"]


@pytest.mark.parametrize(
    "changes",
    [
        {"grooves": 1, "groove_arc": 0.35, "supply_pressure": 3e5},
        GROOVES | CONSERVING | {"supply_pressure": 3e5, "refinement": 0.75},
        LEMON | {"supply_pressure": 2e5, "carry_over": 0.7, "end_heat_transfer_coefficient": 200.0},
        PADS | {"preload": 0.1, "heat_transfer_coefficient": 500.0, "misalignment": 3e-4},
        PADS | {"turbulence": "ng-pan", "speed": 1800.0},
    ],
)
def test_all_the_work_leaves_as_heat(changes):
    found = solve(HEAT, changes)
    heat = 860 * 2000 * found["supply_flow"] * (found["drain_temperature"] - 313) + found["heat_loss"]
    assert heat == pytest.approx(
        found["power_loss"] + changes.get("supply_pressure", 0) * found["supply_flow"], rel=2e-3
    )
    assert (found["supply_flow"] > 1.01 * found["side_flow"]) == ("carry_over" in changes)


def test_cold_oil_driven_back_from_a_groove_makes_no_false_hot_spot():
    """A little more supply pressure only cools the film."""
    design = {
        "thermal": "energy", "adiabatic": True, "viscosity": None, "load": None, "eccentricity_ratio": 0.8,
        "radius": 0.025, "length": 0.02, "radial_clearance": 4e-5, "speed": 5000 * math.pi / 30, "grooves": 1,
        "groove_arc": math.radians(20), "cold_temperature": 313.15, "cold_viscosity": 0.0275,
        "hot_temperature": 373.15, "hot_viscosity": 0.0046, "inlet_temperature": 318.15,
    }  # fmt: skip
    low, middle, high = (solve(design, supply_pressure=each)["temperature_rise"] for each in (9e4, 1e5, 11e4))
    assert low > middle > high


def test_the_running_clearance_is_the_one_that_its_own_heat_gives():
    found = solve(HEAT, journal_expansion=1.2e-5, bush_expansion=0.0)
    grown = 0.05 * 1.2e-5 * (found["journal_temperature"] - 293.15)
    assert found["running_clearance"] == pytest.approx(1e-4 - grown, rel=1e-4)
    same(found, solve(HEAT, radial_clearance=found["running_clearance"]), 5e-4)  # the grids differ a little


@pytest.mark.parametrize("example", ["lemon", "tilting-pad", "starved"])
def test_every_bore_is_exported_swept_refined_and_drawn(root, work, example):
    path = root / "examples" / f"journal-{example}.toml"
    single = tribo.solve(path)
    assert tribo.coefficients(path, "2000 rpm;3000 rpm")["kyy"][1] == single["kyy"]
    films = tribo.sweep(path, {"speed": "2000 rpm;3000 rpm"})["min_film_thickness [um]"]
    assert films[0] < films[1] == pytest.approx(single.value("min_film_thickness", "um"))
    refined = tribo.converge(path, refinements=[0.5, 0.75, 1]).document()["outputs"]["min_film_thickness"]
    assert refined["extrapolated"] == pytest.approx(single.value("min_film_thickness", "m"), rel=5e-3)
    assert len(MODEL.solve(MODEL.build(read_design(path, {}).values)).figures()[0].panels) == 4
