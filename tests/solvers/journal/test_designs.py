"""Designs that once got a wrong or a silent answer. Expected values are from separate calculations."""

import math
from pathlib import Path

import pytest

import tribo

CONSERVING = {"cavitation": "mass-conserving"}


def solve(name, **changes):
    return tribo.solve(Path(__file__).with_name("designs") / f"journal-{name}.toml", **changes)


def topics(result, saying):
    return [warning.topic for warning in result.trust.warnings if saying in warning]


@pytest.mark.parametrize("name", ["turbulent", "too-hot", "first-pass", "short-too-long", "starved"])
def test_a_broken_assumption_is_invalid(name):
    assert solve(name).trust.standing == "invalid"


def test_grooves_wider_than_any_check_are_unchecked():
    assert solve("wide-grooves").trust.standing == "unchecked"


def test_ferrons_bearing_is_measured_and_its_range_holds_his_film():
    trust = solve("ferron-10kN").trust
    film = trust.outputs["min_film_thickness"]
    assert trust.standing == "measured"
    assert film.low < 28.7e-6 < film.high


def test_the_turbulent_bearing_is_solved_with_turbulence():
    laminar, turbulent = solve("turbulent"), solve("turbulent", turbulence="ng-pan")
    assert turbulent.trust.standing != "invalid"
    assert turbulent.value("power_loss", "W") > 1.5 * laminar.value("power_loss", "W")


@pytest.mark.parametrize(
    ("name", "film", "attitude", "side_flow"), [("starved", 44.5, 37.5, 1.013), ("fed", 50.1, 49.8, 2.75)]
)
def test_a_film_that_conserves_mass(name, film, attitude, side_flow):
    found = solve(name, **CONSERVING)
    assert found.value("min_film_thickness", "um") == pytest.approx(film, rel=0.01)
    assert found.value("attitude_angle", "deg") == pytest.approx(attitude, abs=0.3)
    assert found.value("side_flow", "L/min") == pytest.approx(side_flow, rel=0.02)
    assert found.trust.standing != "invalid"


def test_no_warning_invites_a_smaller_pump():
    """This rig measured 4.2 L/min."""
    found = solve("two-groove-flow")
    assert found.value("supply_flow", "L/min") < 4.2
    assert not topics(found, "too high")


@pytest.mark.parametrize(("name", "saying"), [("whirls", "whirls under its own"), ("thin-film", "Trumpler")])
def test_an_unsafe_machine_is_warned_of_and_keeps_its_standing(name, saying):
    found = solve(name)
    assert topics(found, saying) == ["safety"]
    assert found.trust.standing != "invalid"


def test_oil_driven_back_into_an_empty_film_still_settles():
    found = solve("no-convergence")
    heat = (
        860
        * 1674.356
        * found.value("supply_flow", "m^3/s")
        * (found.value("drain_temperature", "degC") - 50.504)
    )
    work = found.value("power_loss", "W") + 2.3331e5 * found.value("supply_flow", "m^3/s")
    assert heat + found.value("heat_loss", "W") == pytest.approx(work, rel=2e-3)


def test_the_kink_in_damping_is_a_cavity_that_cuts_the_wedge_from_the_groove():
    def state(load):
        found = solve("damping-kink", load=f"{load} N")
        film = found.tables["film"]
        middle = film[film["axial_position [m]"] == 0]
        behind = middle[(middle["angle [rad]"] % (2 * math.pi)).between(0, math.radians(80))]
        return found.value("cxx", "N*s/m"), bool((behind["pressure [Pa]"] == 0).any())

    (joined, cut_before), (parted, cut), (later, _) = map(state, (6100, 6600, 6900))
    assert (cut_before, cut) == (False, True)
    assert parted < 0.9 * joined
    assert later == pytest.approx(parted, rel=0.02)


def test_the_other_sense_of_rotation_is_the_mirror_image():
    """Friswell's example 5.5.1, with x reversed."""
    found = solve("reversed")
    assert found.value("eccentricity_ratio") == pytest.approx(0.2663, abs=1e-4)
    stiffness = [found.value(name, "MN/m") for name in ("kxx", "kxy", "kyx", "kyy")]
    assert stiffness == pytest.approx([12.81, -16.39, 25.06, 8.815], rel=1e-3)
    assert found.value("cxy", "kN*s/m") == pytest.approx(81.92, rel=1e-3)
    assert min(found.value("power_loss", "W"), found.value("flow", "L/min")) > 0


@pytest.mark.parametrize(
    "changes", [{"method": "short"}, {"method": "reynolds"}, {"method": "reynolds"} | CONSERVING]
)
def test_no_load_leaves_the_journal_centred_with_petroffs_loss(changes):
    found = solve("no-load", **changes)
    assert found.value("eccentricity_ratio") == found.value("load", "N") == 0
    assert found.value("min_film_thickness", "um") == pytest.approx(100, rel=1e-4)
    assert found.value("power_loss", "W") == pytest.approx(581.4, abs=0.05)
    assert {"sommerfeld", "friction_coefficient", "attitude_angle"}.isdisjoint(found.outputs)


def test_diameters_are_twice_the_radii():
    found = solve("diametral", radius=None, diameter="100 mm")
    assert found.value("eccentricity_ratio") == pytest.approx(0.2663, abs=1e-4)
