"""An input that is left out means the same to the solver and to a scope."""

import pytest

from tribo.harness.trust.scope import beyond
from tribo.harness.trust.scope_file import parse_scope
from tribo.resources import EXAMPLES
from tribo.solvers.catalogue import model_named
from tribo.studies.design import read_design

NONLINEAR = {
    "method": "nonlinear",
    "amplitude_ratio": 0.1,
    "frequency": "100 Hz",
    "initial_velocity": "1 urad/s",
}


@pytest.mark.parametrize(
    ("example", "changes", "name", "usual", "other"),
    [
        ("face-seal", {}, "cavitation", "mass-conserving", "reynolds"),
        ("spherical-pad", {"load_direction": None}, "load_direction", "on-pad", "between-pads"),
        ("squeeze-film-tilt", NONLINEAR, "excitation", "forced", "step"),
        ("squeeze-film-tilt", NONLINEAR, "angular_nodes", [30, 32], [34, 60]),
        ("squeeze-film", {"method": "grid"}, "radial_nodes", [12, 13], [14, 20]),
        ("gear", {"method": "harmonic-balance"}, "harmonics", [1, 2], [3, 8]),
    ],
)
def test_a_scope_holds_what_is_left_out_at_its_usual_value(example, changes, name, usual, other):
    design = read_design(EXAMPLES / f"{example}.toml", changes)
    model, inputs = design.model, design.inputs()
    assert getattr(inputs, name) is None

    def reasons(span):
        outputs = {next(iter(model.output_fields)): "5 %"}
        scope = {"format": 1, "model": model.name, "use": "A test", "outputs": outputs, "range": {name: span}}
        return beyond(parse_scope(scope, model_named), model, inputs, {})

    assert reasons(usual) == []
    assert [reason.split()[0] for reason in reasons(other)] == [name]
