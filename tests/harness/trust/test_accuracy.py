"""Bias and scatter against rigs whose errors are known, and evidence counted once."""

import math

import numpy as np
import pytest

from tribo.harness.records.check import Check
from tribo.harness.trust.accuracy import bias, left_out
from tribo.harness.trust.origins import by_origin, mark_weak


def reading(measured, computed, **more):
    fields = {"id": "d/r/c", "dataset": "d", "model": "m", "evidence": "experiment", "verdict": "pass"}
    numbers = {"expected": measured, "computed": computed, "error": computed - measured, "tolerance": 1e-9}
    return Check(**fields, **numbers | more, output="film")


def rig(*logs):
    return [reading(10.0, 10 * math.exp(log)) for log in logs]


def test_each_rig_weighs_alike_however_many_readings_it_has():
    found = bias({"a": rig(0.09, 0.11) * 10, "b": rig(0.29, 0.31)}, additive=False)
    assert found.mean == pytest.approx(0.2)
    assert found.scatter == pytest.approx(math.sqrt(22 * 0.01**2 / 20 + 0.1**2))
    assert found.words == "22 % too high (errors from +9.4 % to +36 %)"


def test_a_temperature_is_judged_on_its_rise():
    hot = [reading(333.0, 323.0, kind="temperature", datum=313.0)]
    assert bias({"a": hot}, additive=False).words == "rise 50 % too low (one reading)"


def test_rigs_that_disagree_on_the_sign_are_not_averaged_away():
    assert bias({"a": rig(-0.693), "b": rig(0.693)}, additive=False).words.startswith(
        "50 % too low to 100 % too high"
    )


def test_fewer_rigs_give_a_wider_range():
    widths = [
        bias({str(n): rig(0.08, 0.1, 0.12) * (6 // count) for n in range(count)}, False).half_width
        for count in (1, 2, 6)
    ]
    assert widths[0] > 1.3 * widths[1] > 2 * widths[2]


@pytest.mark.parametrize("rigs", [2, 3, 10])
def test_the_range_holds_about_95_per_cent_of_a_new_rigs_readings(rigs):
    draw, held = np.random.default_rng(rigs), []
    for _ in range(150):
        *known, new = (rig(*draw.normal(draw.normal(0.1, 0.05), 0.03, 6)) for _ in range(rigs + 1))
        held += map(bias(dict(enumerate(known)), additive=False).holds, new)
    assert 0.92 < np.mean(held) < 0.998


def test_a_rig_left_out_is_judged_by_the_others_alone():
    found = bias({"near": rig(0.0, 0.01, 0.02), "far": rig(0.5, 0.51, 0.52)}, additive=False)
    assert [(name, held, total) for name, _, held, total in left_out(found)] == [
        ("near", 3, 3),
        ("far", 0, 3),
    ]


def test_zeros_and_values_used_twice_are_counted_apart():
    checks = [
        reading(0.0, 0.0),
        reading(1.234567, 1.234567, inputs={"load": 1.0}),
        reading(1.234567, 1.234567, inputs={"load": 1.0, "method": "fit"}),
        reading(0.5, 0.5, inputs={"load": 2.0}),
        reading(0.5, 0.5, inputs={"load": 3.0}),
    ]
    assert by_origin(mark_weak(checks)) == {"measurement": (3, 3), "symmetry": (1, 1), "repeat": (1, 1)}
