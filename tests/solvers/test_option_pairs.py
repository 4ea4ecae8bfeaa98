"""In the squeeze film, the gear and the pad, only pairs of options that cannot go together lack a check."""

import itertools

import pytest

from benchmarks.realistic import FILM, GEAR, PAD, designs, outcome
from tribo.harness.trust.options import combinations
from tribo.harness.trust.shipped import shipped_options

LINEAR = ["the exact film", "a series of modes", "the linear grid", "a given Prony series"]
NONLINEAR = ["the nonlinear film", "even nodes", "the transform of a step"]
ANY_FILM = [
    "tilt",
    "slip",
    "a frequency response",
    "a response in time",
    "a moving mass",
    "initial conditions",
]
ANY_GEAR = [
    "a real pair", "a varying stiffness", "higher harmonics", "a transmission error", "a fluctuating torque",
    "damping in contact only", "parting teeth",
]  # fmt: skip
ANY_PAD = [
    "sizes with units",
    "a given load",
    "slip",
    "the pads' inertia",
    "unloaded pads",
    "the uniform grid",
]
# The largest sets of options that one valid design can use.
TOGETHER = {
    "squeeze-film": [
        *(
            [method, extra, *ANY_FILM, *["a full disc"] * (method != "a given Prony series")]
            for method, extra in itertools.product(LINEAR, ("gas inertia", "a Prony fit"))
        ),
        [*NONLINEAR, "a Prony fit", "a full disc", *ANY_FILM],
    ],
    "gear": [
        ["integration", "a torque at a shaft's order", *ANY_GEAR],
        ["harmonic balance", *ANY_GEAR],
        ["a transient", *ANY_GEAR],
    ],
    "spherical-pad": [
        ["a spherical journal", "a mirrored ring", *ANY_PAD],
        ["a cylindrical journal", *ANY_PAD],
    ],
}


@pytest.mark.parametrize("name", TOGETHER)
def test_every_pair_that_a_design_can_use_is_checked(name):
    assert shipped_options(name) == {words for options in TOGETHER[name] for words in combinations(options)}


@pytest.mark.parametrize(("model", "count"), [(FILM, 5), (GEAR, 40), (PAD, 3)], ids=["film", "gear", "pad"])
def test_realistic_designs_are_answered_and_most_have_a_range(model, count):
    found = [outcome(model, design)[0] for design in designs(model.name, 0, count)]
    assert "no answer" not in found
    assert found.count("ranged") > 4 * found.count("unchecked")
