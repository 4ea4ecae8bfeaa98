"""The usual designs of the squeeze film, the gear and the pad span a scope, and catch a wrong solver."""

import tomllib
from pathlib import Path

import pytest

import tribo
from tribo.harness.planning.designs import ScopeDesigns
from tribo.harness.planning.draw import draw_cases
from tribo.harness.trust.reference import Reference
from tribo.harness.trust.scope_file import parse_scope
from tribo.solvers.gear.model import MODEL as GEAR
from tribo.solvers.spherical_pad.model import MODEL as PAD
from tribo.solvers.squeeze_film.model import MODEL as FILM

SCOPES = Path(__file__).parents[2] / "examples" / "scopes"


@pytest.mark.parametrize(("name", "model"), [("mems-plates", FILM), ("gear-pairs", GEAR)])
def test_an_example_scope_is_spanned_and_has_its_similarity(name, model):
    scope = parse_scope(tomllib.loads((SCOPES / f"{name}.toml").read_text("utf-8")), lambda _: model)
    drawn = draw_cases(ScopeDesigns(scope, Reference(model)))
    assert not drawn.gaps
    assert "similarity" in {law.of for law in drawn.laws}


def test_a_pad_whose_position_is_asked_is_given_its_load():
    given = {"format": 1, "model": PAD.name, "use": "Positions", "outputs": {"eccentricity_ratio": "2 %"}}
    designs = ScopeDesigns(parse_scope(given, lambda _: PAD), Reference(PAD))
    design, _ = designs.drawn("random 0", {})
    assert "eccentricity" not in design
    assert 0.05 <= designs.case(design).place["assembled_eccentricity"] <= 0.7


def test_a_gear_scope_with_no_range_catches_a_fault_in_one_method(tmp_path):
    def halved(inputs):
        outputs = dict(tribo.solve(inputs).outputs)
        if inputs.get("method") == "harmonic-balance":
            outputs["dynamic_factor"] *= 0.5
        return outputs

    scope = tmp_path / "scope.toml"
    scope.write_text('format = 1\nmodel = "gear"\nuse = "Tooth loads"\n[outputs]\ndynamic_factor = "2 %"\n')
    assert tribo.validate(scope=scope, jobs=1).outcome == "passed"
    assert tribo.validate(solver=halved, scope=scope, jobs=1).outcome == "failed"
