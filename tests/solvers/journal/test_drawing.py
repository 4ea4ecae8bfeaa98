"""A scope that names an effect, or one dimension, draws usual bearings that are inside it."""

import pytest

from tribo.harness.planning.designs import ScopeDesigns
from tribo.harness.trust.reference import Reference, Unusable
from tribo.harness.trust.scope import locate
from tribo.harness.trust.scope_file import parse_scope
from tribo.solvers.journal.model import MODEL

DRAWS = 8


@pytest.mark.parametrize(
    ("stated", "option"),
    [
        ({"length": ["30 mm", "60 mm"]}, None),
        ({"diametral_clearance": ["0.1 mm", "0.2 mm"]}, None),
        ({"speed": ["10000 rpm", "30000 rpm"]}, None),
        ({"method": ["short"]}, "short-bearing theory"),
        ({"turbulence": ["ng-pan"]}, "turbulence"),
        ({"misalignment_ratio": [0.05, 0.3]}, "misalignment"),
        ({"supply_ratio": [0.05, 0.2]}, "a forced supply"),
        ({"submerged": [1, 1]}, "submerged ends"),
        ({"pivot_flexibility": [0.02, 0.2]}, "flexible pivots"),
        ({"inertia_ratio": [0.01, 0.1]}, "the pads' inertia"),
        (
            {"bore": ["tilting-pad"], "pad_mass": ["1 kg", "5 kg"], "whirl_offset": [0.1, 0.5]},
            "a non-synchronous whirl",
        ),
        ({"bore": ["lobed"], "pad_arc": ["150 deg", "160 deg"]}, "lobes"),
        ({"pads": [1, 1]}, "a partial arc"),
    ],
)
def test_most_draws_are_usual_and_inside_the_scope(stated, option):
    ranges = {"method": ["reynolds"], "thermal": ["isothermal"]} | stated
    content = {"model": "journal", "use": "A test", "outputs": {"power_loss": "5 %"}, "range": ranges}
    scope = parse_scope({"format": 1} | content, lambda name: MODEL)
    designs, used = ScopeDesigns(scope, Reference(MODEL)), []
    for number in range(DRAWS):
        try:
            inputs = MODEL.build(designs.drawn(f"random {number}", {})[0])
            outputs = designs.reference.solved(inputs)
        except Unusable:
            continue
        assert 0.0007 < inputs.radial_clearance / inputs.radius < 0.004
        assert abs(inputs.speed) * inputs.radius < 101
        assert locate(scope, MODEL, inputs, outputs, solve=False).inside
        used.append(MODEL.options(inputs, MODEL.groups_at(inputs, outputs)))
    assert len(used) > DRAWS / 2
    assert option is None or sum(option in options for options in used) >= 2
