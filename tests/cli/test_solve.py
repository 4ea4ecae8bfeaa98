import subprocess
import sys

import pint
import pytest

import tribo
from tribo.cases.unit_systems import retyped
from tribo.resources import EXAMPLES
from tribo.studies.design import read_design
from tribo.testing import approx

EXAMPLE_FILES = sorted(set(EXAMPLES.glob("*.toml")) - {EXAMPLES / "pump-scope.toml"})


@pytest.fixture
def damper(work):
    path = work / "damper.toml"
    path.write_bytes((EXAMPLES / "squeeze-film.toml").read_bytes())
    return path


@pytest.mark.parametrize("path", EXAMPLE_FILES, ids=lambda path: path.stem)
def test_every_example_solves_inside_the_checked_envelope(path, tribo_command):
    run = tribo_command("solve", path, "--json")
    assert (run.status, run.err) == (0, "")
    assert run.json()["outputs"]
    assert [warning for warning in run.json()["warnings"] if "envelope" in warning] == []


@pytest.mark.parametrize("name", ["squeeze-film", "journal-paper", "journal", "face-seal"])
def test_the_same_results_in_other_units(name):
    design = read_design(EXAMPLES / f"{name}.toml")
    fields = design.model.input_fields
    other = {
        key: retyped(v, design.model.kind_of(fields[key], design.values)) for key, v in design.values.items()
    }
    first, second = tribo.solve(design.file), tribo.solve(design.model.name, **other)
    for output, value in first.outputs.items():
        assert second[output].m == pytest.approx(value.m, rel=1e-9, abs=0), output


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"2 um"', "2e-6", "clearance: has no unit"),
        ('"2 um"', '"2 kg"', "clearance: 'kg' has the wrong dimension"),
        ('"2 um"', '"-2 um"', "clearance: must be above 0"),
        ('"2 um"', "nan", "clearance: is not a finite"),
        ('"2 um"', '["2 um"]', "clearance: expected a number"),
        (
            "clearance =",
            "clearence =",
            "'clearence': is not an input of squeeze-film; did you mean 'clearance'?",
        ),
        ("clearance =", "# clearance =", "clearance: is missing"),
        ('"32 mm"', '"41 mm"', "inner_radius: must be less than outer_radius"),
        ('"axial"', '"sideways"', "mode: 'sideways' is not offered"),
        ('"squeeze-film"', '"squeze-film"', "model: 'squeze-film' is not a model; did you mean"),
        ('"1.8e-5 Pa*s"', '"15 cSt"', "viscosity: is a kinematic viscosity"),
    ],
)
def test_bad_input_exits_2_and_names_the_field(damper, edit, tribo_command, old, new, message):
    edit(damper, old, new)
    run = tribo_command("solve", damper.name, "--json")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert run.err.startswith(f"tribo: damper.toml: {message}")


def test_no_answer_exits_3(work, tribo_command):
    text = (
        'model = "gear"\ndamping_ratio = 0.001\nstiffness_variation = 0.9\npreload = 0.3\nexcitation = 0.1\n'
    )
    (work / "g.toml").write_text(text + "frequency_ratio = 2\ninitial_displacement = 50\n")
    run = tribo_command("solve", "g.toml", "--json")
    assert (run.status, run.out) == (3, "")


def test_json_is_si_whatever_is_shown(damper, tribo_command):
    assert (
        tribo_command("solve", damper, "--units", "us", "--json").out
        == tribo_command("solve", damper, "--json").out
    )
    assert "lbf/in" in tribo_command("solve", damper, "--units", "us").out


def test_a_design_outside_the_envelope_is_warned_of():
    trust = tribo.solve(EXAMPLES / "journal.toml", grooves=2, groove_arc="90 deg").trust
    assert (trust.standing, "far outside all that was checked" in trust.reasons[0]) == ("unchecked", True)


def test_a_plot_never_replaces_a_file_unasked(damper, work, tribo_command):
    assert tribo_command("solve", damper, "--plot", "p.svg").status == 0
    assert b"<svg" in (work / "p.svg").read_bytes()
    assert tribo_command("solve", damper, "--plot", "--json").status == 0
    assert (work / "damper.png").is_file()
    assert tribo_command("solve", damper, "--plot", "p.svg").status == 2
    assert tribo_command("solve", damper, "--plot", "p.svg", "--overwrite").status == 0


def test_the_api_takes_and_gives_pint_quantities():
    result = tribo.solve(EXAMPLES / "journal.toml", viscosity="15 cSt", density=pint.Quantity(0.86, "g/cm^3"))
    assert result["viscosity"] == approx("12.9 cP", rel=1e-12)
    assert result["temperature_rise"].m_as("delta_degF") == pytest.approx(
        result.value("temperature_rise", "F")
    )
    with pytest.raises(tribo.InputError, match="load: has no unit"):
        tribo.solve(EXAMPLES / "journal.toml", load=947)


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "pint", "pydantic", "rich"}),
        (
            ["solve", str(EXAMPLES / "squeeze-film.toml")],
            {"numba", "matplotlib", "pint", "pandas", "scipy.optimize", "scipy.integrate"},
        ),
        (
            ["solve", str(EXAMPLES / "journal.toml")],
            {"numba", "matplotlib", "pint", "pandas", "scipy.optimize", "scipy.integrate"},
        ),
    ],
)
def test_heavy_imports_stay_off_light_paths(arguments, unwanted):
    code = "import atexit, sys, tribo.cli; atexit.register(lambda: print(*sys.modules)); "
    code += f"tribo.cli.main({arguments})"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()[-1].split()
    assert "tribo.cli" in loaded
    assert not unwanted & set(loaded)
