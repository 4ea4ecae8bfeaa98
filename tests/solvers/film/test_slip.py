import numpy as np
import pytest

import tribo
from tribo.errors import InputError
from tribo.solvers.film.gas import GasFilm
from tribo.solvers.film.grid import Grid, stretched
from tribo.solvers.film.slip import flow_factor, shear_factor

GAS = {"viscosity": "1.8e-5 Pa*s", "ambient_pressure": "1 bar"}  # a mean free path of 65.4 nm in air
PADS = {"form": "dimensional", "geometry": "cylindrical", "length_ratio": 0.5, "pads": 4, "pad_arc": "80 deg"}
PADS |= {"pivot_offset": 0.6, "preload": 0.05, "radius": "5 mm", "speed": "3000 rpm", "refinement": 0.25}


def solve(model, film, **more):
    """Each gas model, with a least film of about `film` µm."""
    design = {
        "film": {"length": "2 mm", "width": "1 mm", "clearance": f"{film} um", "frequency": "1 kHz"},
        "squeeze-film": {
            "inner_radius": "0 mm",
            "outer_radius": "1 mm",
            "clearance": f"{film} um",
            "frequency": "1 kHz",
        },
        "spherical-pad": PADS | {"radial_clearance": f"{film / 0.66} um"},
    }[model]
    return tribo.solve(model, **GAS, **design, **more)


def limits(result, words):
    return [warning.limit for warning in result.trust.warnings if words in warning]


MODELS = pytest.mark.parametrize("model", ["film", "squeeze-film", "spherical-pad"])


@MODELS
@pytest.mark.parametrize(("film", "expected"), [(8, []), (5.5, [None]), (2, ["invalid"])])
def test_one_rule_warns_of_slip_that_is_left_out(model, film, expected):
    assert limits(solve(model, film), "Slip") == expected
    assert limits(solve(model, film, mean_free_path="0 nm"), "Slip") == expected
    assert limits(solve(model, film, mean_free_path="66 nm"), "mean_free_path") == []


@MODELS
def test_a_path_that_is_not_this_gass_is_pointed_out(model):
    assert limits(solve(model, 2, mean_free_path="0.066 nm"), "mean_free_path") == ["invalid"]
    assert limits(solve(model, 2, mean_free_path="6.6 um"), "mean_free_path") == [None]


@MODELS
def test_a_knudsen_number_past_ten_is_refused(model):
    with pytest.raises(InputError, match="Knudsen") as error:
        solve(model, 2, mean_free_path="35 um")
    assert error.value.field == "mean_free_path"


@pytest.mark.parametrize(
    ("rarefaction", "flow", "shear"), [(0.1, 2.03271, 0.92580), (1, 1.53868, 0.60073), (10, 2.76864, 0.14731)]
)
def test_the_laws_are_those_of_the_kinetic_equation(rarefaction, flow, shear):
    """In the usual scales of rarefied flow, from oracles/film/kinetic.py."""
    knudsen = np.sqrt(np.pi) / (2 * rarefaction)
    assert flow_factor(knudsen) * rarefaction / 6 == pytest.approx(flow, rel=0.0016)
    assert shear_factor(knudsen) * np.sqrt(np.pi) / rarefaction == pytest.approx(shear, rel=0.0035)


@pytest.mark.parametrize("knudsen", [0.02, 3.0])
def test_the_response_with_slip_is_the_derivative_of_the_solution(knudsen):
    grid = Grid(stretched(0, 1, 12, 1, 0.3), np.linspace(0.6, 1.4, 7), "spherical")
    film = GasFilm(grid, grid.edges("start", "end", "low", "high"), bearing_number=400, knudsen=knudsen)
    gap, change = 1.5 - grid.x + 0.1 * grid.y, np.cos(3 * grid.x + grid.y)
    ahead, behind = (film.solve(gap + step * change, tolerance=1e-13).pressure for step in (1e-5, -1e-5))
    assert film.solve(gap).perturb([change])[0] == pytest.approx((ahead - behind) / 2e-5, abs=1e-6)
