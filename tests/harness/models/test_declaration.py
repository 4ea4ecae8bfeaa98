import itertools
import math
import pickle

import pytest

from tribo.api.project import read_project
from tribo.cases.library import Library
from tribo.errors import InputError
from tribo.harness.models.samples import drawn
from tribo.studies.design import read_design

DESIGN = {
    "model": "slider", "viscosity": "30 cP", "velocity": "10 m/s", "length": "3 in", "inlet_film": "50 um",
    "outlet_film": "1 mil",
}  # fmt: skip
VELOCITY = 'unit = "m/s", meaning = "Sliding speed"'
RATIO = '"inlet_film / outlet_film"'


def test_a_design_is_read_as_ours_are_and_goes_to_another_process(slider):
    design = read_design(DESIGN, reference=["."])
    inputs = design.inputs()
    assert (inputs.viscosity, inputs.length, inputs.width) == pytest.approx((0.03, 0.0762, 1.0))
    assert design.model.groups_at(inputs, {}) == pytest.approx({"film_ratio": 50 / 25.4})
    assert pickle.loads(pickle.dumps((design.model, inputs))) == (design.model, inputs)
    with pytest.raises(InputError, match="viscosity: must be above 0"):
        design.inputs(viscosity=-1.0)


def test_a_rule_between_inputs(slider, edit):
    edit(slider, "[inputs]", 'valid = "inlet_film > outlet_film"\n[inputs]')
    with pytest.raises(InputError, match="inlet_film, outlet_film: the model is valid only where"):
        read_design(DESIGN | {"inlet_film": "20 um"}, reference=["."]).inputs()


def test_checks_of_one_choice_or_one_size_say_nothing_of_another(slider, edit):
    edit(slider, "[outputs]", 'shape = { choices = ["plane", "step"], default = "plane" }\n[outputs]')
    edit(slider, f"film_ratio = {RATIO}", "")
    design = read_design(DESIGN | {"shape": "Step"}, reference=["."])
    assert design.model.method(design.inputs()) == "shape=step"
    assert design.model.groups_at(design.inputs(), {})["velocity"] == 10


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "format: 2 is newer"),
        ('name = "slider"', 'name = "Journal"', "name: is that of a built-in model"),
        ('name = "slider"', 'name = "../x"', "name: has letters"),
        ('title = "Plane', 'titel = "Plane', "titel: is not a key"),
        (VELOCITY, 'unit = "blorp"', "inputs.velocity, unit: 'blorp' is not a known unit"),
        (VELOCITY, 'kind = "velocty"', "inputs.velocity, kind: 'velocty' is not a kind"),
        (VELOCITY, 'meaning = "x"', "inputs.velocity: needs a `unit`"),
        (VELOCITY, 'unit = "m/s", kind = "velocity"', "inputs.velocity: has both"),
        (VELOCITY, 'unit = "m/s", above = 1', "inputs.velocity, above: has no unit"),
        (VELOCITY, 'unit = "m/s", above = "2 m/s", below = "1 m/s"', "inputs.velocity: no value is"),
        (VELOCITY, 'unit = "m/s", above = 0, default = "-1 m/s"', "inputs.velocity, default: must be above"),
        (VELOCITY, 'unit = "m/s", at_most = "1 m/s"', "samples, velocity: must be at most"),
        (VELOCITY, 'kind = "choice"', "inputs.velocity: a choice"),
        ("velocity = { unit", "lambda = { unit", "inputs.lambda: is a reserved word"),
        ("velocity = { unit", '"a b" = { unit', "inputs.a b: is named with letters"),
        ("velocity = { unit", "Length = { unit", "inputs.length: differs from Length only in case"),
        ('unit = "kN"', 'unit = "lb"', "outputs.load, unit: 'lb' has two meanings"),
        ('unsafe = "high"', 'unsafe = "up"', "outputs.load.unsafe:"),
        ('unsafe = "high"', 'datum = "length"', "outputs.load, datum:"),
        (RATIO, '"inlet_film / outlet"', "did you mean 'outlet_film'"),
        (RATIO, '"inlet_film"', "groups.film_ratio: 'inlet_film' is a quantity in m, not a plain number"),
        (RATIO, '"9**9**9"', "groups.film_ratio: '9**9**9' has no value"),
        (RATIO, "\"open('x', 'w')\"", "'open' is not a function"),
        (RATIO, f"{{ value = {RATIO}, factor = 0.5 }}", "groups.film_ratio.factor:"),
        ('["20 mm", "200 mm"]', '["200 mm", "20 mm"]', "samples, length: is one value, or a range"),
        ('["20 mm", "200 mm"]', '["20 mm", "2 kg"]', "samples, length: 'kg' has the wrong dimension"),
        ('length = ["20 mm", "200 mm"]', "", "needs a value or a range of length"),
        ('output = "load"', 'output = "lode"', "property linear-in-speed, output: 'lode' is not an output"),
        ('scales_with = "velocity"', 'scales_with = "speed"', "scales_with, 'speed': is not an input"),
        ("power = 1", "", "scales_with: needs a `power`"),
        ("tolerance = {", "# {", "property linear-in-speed, tolerance: needs `relative`"),
        ('"0.01 %"', "5", "tolerance: a size is at least 0"),
        ("positive = true", "", "property friction-resists: needs one of"),
        ("positive = true", 'positive = true\nrises_with = "length"', "keep one"),
        ("positive = true", 'below = "length"', "below: 'length' is a quantity in m, not a quantity in N"),
        ("positive = true", 'positive = true\nwhen = "film_ratio < 1"', "cannot be tried on any design"),
        ("positive = true", 'even_in = "viscosity"\ntolerance = { relative = 0, reason = "x" }', "above 0"),
        ('falls_with = "outlet_film"', 'falls_with = "width"', "needs a range of width"),
        ('"friction-resists"', '"linear-in-speed"', "has the name of another"),
        ('id = "SL-1"', 'id = "SL-1"\noutputs = ["lift"]', "requirement SL-1, outputs: 'lift' is not"),
    ],
)
def test_a_mistake_exits_2_with_the_file_key_and_cause(slider, edit, tribo_command, old, new, message):
    edit(slider, old, new)
    done = tribo_command("dataset", "lint", ".")
    assert done.status == 2
    assert "model.toml: " in done.err
    assert message in done.err


def test_requirements_are_added_to_a_built_in_model(work):
    text = 'format = 1\nmodel = "oil"\n[[requirements]]\nid = "OURS-1"\ntext = "T"\nchecks = ["oil-table/*"]'
    (work / "requirements.toml").write_text(text, "utf-8")
    plain, added = (Library(folders).info("oil", built_in=True) for folders in ([], ["."]))
    assert [r.id for r in added.requirements] == [*(r.id for r in plain.requirements), "OURS-1"]
    (work / "requirements.toml").write_text(text.replace("OURS-1", plain.requirements[0].id), "utf-8")
    with pytest.raises(InputError, match="has the id of another requirement"):
        Library(["."]).info("oil", built_in=True)


def test_files_that_nothing_reads_are_reported(slider, work):
    (work / "legacy/slider").write_bytes(b"\x7fELF\0")
    (work / "design.toml").write_text('model = "slider"', "utf-8")
    assert Library(["."]).warnings == []
    for name in ("slider/requirement.toml", "slider-exact/more.csv", "rig/table.csv", "a/b/dataset.toml"):
        (work / name).parent.mkdir(parents=True, exist_ok=True)
        (work / name).write_text('model = "slider"\n[[requirements]]', "utf-8")
    assert Library(["."]).warnings_besides(["slider-exact/more.csv"]) == [
        "nothing reads a/b/dataset.toml (it lies too deep), rig/table.csv (it has no dataset.toml beside it),"
        " slider/requirement.toml"
    ]


def test_the_files_of_format_1_open_and_give_the_same_designs(root, monkeypatch):
    """The designs are a regression baseline: stored runs hold a solver's answers for them."""
    monkeypatch.chdir(root / "tests/samples/own-model-1")
    library = Library(read_project().reference)
    assert [requirement.id for requirement in library.info("lip", built_in=False).requirements] == [
        "LIP-1",
        "LIP-2",
    ]
    properties = library.demands("lip")[0].properties
    assert (len(properties), library.warnings) == (7, [])
    third = list(itertools.islice(drawn(properties[-1].samples), 3))[-1]
    assert third == {"radius": 0.0157, "speed": pytest.approx(-2560 * math.pi / 30), "rubber": "silicone"}
