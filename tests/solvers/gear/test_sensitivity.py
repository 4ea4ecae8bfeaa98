"""Designs on which two sound solvers could differ are no cases for a scope."""

import pytest

from tribo.model.declaration import values_of
from tribo.solvers.gear.model import MODEL

MESH = {"damping_ratio": 0.048, "preload": 0.1, "stiffness_variation": 0.2, "excitation": 0.075}
CHAOS = {"damping_ratio": 0.024, "frequency_ratio": 0.57, "preload": 0.75, "stiffness_variation": 0.8}
# In a mesh of constant stiffness the teeth part where f1 = f0 |1 - W² + 2 j ζ W|.
GRAZING = {"damping_ratio": 0.17, "frequency_ratio": 0.3, "stiffness_variation": 0.0, "excitation": 0.0914}


def unfit(**changes):
    inputs = MODEL.build(MESH | changes)
    return MODEL.usual_designs.unfit(inputs, values_of(MODEL.solve(inputs).outputs))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        (CHAOS, "never repeats"),
        (CHAOS | {"method": "transient", "periods": 100}, "depends on its start"),
        ({"frequency_ratio": 0.6}, "depends on its start"),  # the two orbits of gear-periodic-orbits
        (GRAZING, "near a jump"),
    ],
)
def test_a_sensitive_design_is_drawn_again(changes, reason):
    assert reason in unfit(**changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"frequency_ratio": 0.9},
        GRAZING | {"excitation": 0.05},
        {"frequency_ratio": 0.9, "method": "transient", "periods": 5},
    ],
)
def test_a_design_with_one_robust_motion_is_kept(changes):
    assert not unfit(**changes)


def test_harmonic_balance_is_unchecked_until_it_has_enough_harmonics():
    def limits(harmonics):
        given = {"frequency_ratio": 0.7, "preload": 0.3, "method": "harmonic-balance", "harmonics": harmonics}
        return [one.limit for one in MODEL.solve(MODEL.build(MESH | given)).warnings if "harmonics" in one]

    assert (limits(2), limits(8)) == (["unchecked"], [])
