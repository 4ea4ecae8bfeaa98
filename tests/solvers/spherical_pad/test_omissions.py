"""A bearing with units is told what the model leaves out, and can state its gas's path at any pressure."""

import math

import numpy as np
import pytest

from tribo.errors import InputError
from tribo.solvers.spherical_pad.model import MODEL

PADS = {"geometry": "cylindrical", "length_ratio": 0.5, "pads": 3, "pad_arc": 1.7, "pivot_offset": 0.65}
PADS |= {"preload": 0.5, "eccentricity": 0.2, "refinement": 0.5}
SIZES = {"form": "dimensional", "radius": 0.025, "radial_clearance": 25e-6, "viscosity": 1.85e-5}
SIZES |= {"speed": 2000 * math.pi, "ambient_pressure": 1e5}


def solve(**changes):
    return MODEL.solve(MODEL.build(PADS | SIZES | changes))


def warning(solution, text):
    return next((one for one in solution.warnings if text in one), None)


def test_a_slow_bearing_leaves_nothing_out():
    assert not warning(solve(speed=300.0), "is left out.")


def test_the_journals_growth_is_sized():
    assert "32%" in warning(solve(), "growth")  # 4.0 µm of 12.5


def test_a_turbulent_film_breaks_the_model():
    assert not warning(solve(), "turbulence")
    assert warning(solve(ambient_pressure=2e6), "turbulence").limit == "invalid"


def test_the_pads_inertia_is_sized_until_it_is_given():
    light = solve(speed=12000.0)
    inertia = 7850 * 0.025**5 / 4 * 1.7**3 * (0.65**3 + 0.35**3) / 3
    heavy = solve(speed=12000.0, pad_inertia=inertia)

    def impedance(found):
        return np.array(
            [vars(found)[f"k{n}"] + 12000j * vars(found)[f"c{n}"] for n in ("xx", "xy", "yx", "yy")]
        )

    change = (
        abs(impedance(heavy.outputs) - impedance(light.outputs)).max() / abs(impedance(light.outputs)).max()
    )
    assert f"{change:.0%}" in warning(light, "inertia")
    assert not warning(heavy, "inertia")


def test_a_path_at_a_stated_pressure_follows_the_ambient():
    stated = solve(ambient_pressure=2e4, mean_free_path=66e-9, reference_pressure=1e5).outputs
    assert stated.kyy == pytest.approx(solve(ambient_pressure=2e4, mean_free_path=330e-9).outputs.kyy)
    with pytest.raises(InputError, match="dimensional"):
        MODEL.build(PADS | {"bearing_number": 5.0, "mean_free_path": 0.01, "reference_pressure": 1e5})


def test_another_grid_gives_the_same_from_a_warm_start():
    loaded = {"eccentricity": None, "applied_radial_load": 30.0}
    warm, cold = solve(**loaded).on_grid(0.7), solve(**loaded, refinement=0.7).outputs
    assert (warm.min_film_thickness, warm.kyy) == pytest.approx((cold.min_film_thickness, cold.kyy), rel=1e-6)
