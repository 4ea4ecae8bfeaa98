import os
import re
import time
from pathlib import Path

import pytest

from tribo.errors import InputError
from tribo.harness.calling.deck import _written
from tribo.harness.calling.solver import NotOffered, SolverFailed

LOAD, FRICTION = 492254.2, 723.0636  # the closed form, from the example's dataset
WIDTH = 'width = { value = "width", unit = "in" }\n'
SLEEPER = """
child = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(60)"], start_new_session=True)
print(child.pid, file=sys.stderr, flush=True)
"""


def test_a_deck_is_written_and_a_listing_read_in_the_programs_units(office):
    run = office.run()
    assert (run["load"], run["friction"]) == pytest.approx((LOAD, FRICTION), rel=2e-6)
    assert list(office.temp.iterdir()) == []


def test_standard_input_and_output_an_argument_and_a_sign(office, edit):
    program = (
        "import sys; print('LOAD CAPACITY, LB', -float(sys.stdin.read().split()[4]) * float(sys.argv[1]))"
    )
    (office.legacy / "old.py").write_text(program)
    edit(office.legacy / "deck.txt", " {{ ratio }}", "")
    office.edit('"old.py"', '"old.py", "{{ratio}}"')
    office.edit('file = "SLIDER.INP"', "")
    office.edit('load = { file = "SLIDER.OUT",', 'load = { value = "-read * length / width",')
    office.edit("friction = {", "friction = { optional = true,")
    run = office.run()
    assert run["load"] == pytest.approx(10 / 0.0254 * 2.2 * 4.4482216 * 0.08)
    with pytest.raises(NotOffered):
        run["friction"]


@pytest.mark.parametrize(
    ("trouble", "cause"),
    [
        ("sys.exit(3)", "exit status 3"),
        ("sys.exit(0)", "wrote no such file"),
        ("listing = listing.replace('LOAD', 'LAST')", "is not printed"),
        ("print('NO  CONVERGENCE IN 50')", "refused: it printed 'NO CONVERGENCE'"),
    ],
)
def test_a_failed_call_keeps_its_folder_and_says_where(office, trouble, cause):
    office.program(trouble)
    office.edit("[deck]", '[deck]\nno_solution = ["NO CONVERGENCE"]')
    with pytest.raises(SolverFailed, match=cause) as failure:
        office.run()["load"]
    kept = Path(re.search("its folder is kept: (.*)", str(failure.value))[1])
    assert (kept / "SLIDER.INP").read_text().startswith("CASE FROM TRIBO")


@pytest.mark.parametrize("route", ["beside", "copied by us", "copied by it"])
def test_a_stale_listing_is_never_an_answer(office, route):
    stale = office.legacy / "SLIDER.OUT"
    stale.write_text(" LOAD CAPACITY, LB 110663.1\n RUNNER DRAG, LB 162.55")
    os.utime(stale, (time.time() - 3600,) * 2)
    office.edit('"old.py"', '"old.py", "SLIDER.OUT"')
    if route == "copied by us":
        office.edit("[deck]", '[deck]\nneeds = ["SLIDER.OUT"]')
    copy = f"import shutil; shutil.copy2({str(stale)!r}, '.'); " if route == "copied by it" else ""
    office.program(copy + "sys.exit(0)")
    assert office.run().outputs == {}


def test_a_file_that_the_program_needs_is_copied_in(office):
    (office.legacy / "OIL.DAT").write_text("2")
    office.edit("[deck]", '[deck]\nneeds = ["OIL.DAT"]\nstatuses = [4]')
    office.program(
        "open('SLIDER.OUT', 'w').write('LOAD CAPACITY, LB ' + open('OIL.DAT').read()); sys.exit(4)"
    )
    assert office.run()["load"] == pytest.approx(2 * 4.4482216)


@pytest.mark.parametrize(("then", "state"), [("", "solved"), ("time.sleep(60)", "timed out")])
def test_a_program_that_hangs_or_leaves_children_is_ended(office, ends, then, state):
    office.program(SLEEPER + then)
    run = office.run(timeout=3 if then else 60)
    assert run.state == state
    assert ends(int(run.stderr))


def test_a_program_that_prints_without_end_is_ended(office, monkeypatch):
    monkeypatch.setattr("tribo.harness.calling.process.MAX_PRINTED_BYTES", 10_000)
    office.program("while True: print('ITERATING' * 99, flush=True); time.sleep(0.001)")
    assert "printed more than" in office.run().message


def test_what_it_does_not_cover_is_declined_without_a_call(office, edit):
    office.edit("[deck]", 'covers = ["inlet_film / outlet_film <= 2.2"]\n[deck]')
    office.edit(WIDTH, "")
    edit(office.legacy / "deck.txt", "{{ width }}", "39.37007874")
    assert office.run()["load"] == pytest.approx(LOAD, rel=2e-6)
    office.program("sys.exit(9)")
    with pytest.raises(NotOffered, match="covers only inlet_film / outlet_film"):
        office.run(inlet_film=56e-6)["load"]
    with pytest.raises(NotOffered, match="not given width"):
        office.run(width=0.5)["load"]


@pytest.mark.parametrize(
    ("old", "new", "key", "cause"),
    [
        ("format = 1", "", "format", "is missing"),
        ('model = "slider"', 'model = ""', "model", "is empty"),
        ("[deck]", 'startup = "long"\n[deck]', "startup", "must be a number"),
        ("command =", "comand =", "comand", "is not a key"),
        ('model = "slider"', 'model = "slidr"', "model", "did you mean 'slider'"),
        ('command = ["', 'command = ["./absent", "', "command", "not an executable"),
        ('"deck.txt"', '"absent.txt"', "deck.template", "cannot be read"),
        ('"SLIDER.INP"', '"../SLIDER.INP"', "deck.file", "call's own folder"),
        ('file = "SLIDER.OUT"', "file = 'C:\\SLIDER.OUT'", "outputs.load.file", "call's own folder"),
        ('file = "SLIDER.OUT"', 'file = "SLIDER.INP"', "outputs.load.file", "the deck itself"),
        ('unit = "mil"', 'unit = "lbf"', "inputs.film", "wrong dimension"),
        (', unit = "mil"', "", "inputs.film", "has no unit"),
        ('"velocity"', '"velocty"', "inputs.speed", "did you mean 'velocity'"),
        ('"inlet_film / outlet_film"', '"inlet_film + velocity"', "inputs.ratio", "inlet_film"),
        ('"inlet_film / outlet_film"', "\"__import__('os').mkdir('ran')\"", "inputs.ratio", "not allowed"),
        ('"inlet_film / outlet_film"', '"9**9**9**9"', "inputs.ratio", "no value"),
        ('"inlet_film / outlet_film"', '"2.2"', "inputs", "never given inlet_film"),
        ("[inputs]", '[inputs]\nspare = { value = "2" }', "inputs.spare", "never reaches"),
        ("friction =", "drag =", "outputs.drag", "not an output of slider"),
        (', unit = "lbf"', "", "outputs.load", "has no unit"),
        (', after = "RUNNER DRAG, LB"', "", "outputs.friction.after", "is missing"),
        ("load = {", 'load = { value = "read * length",', "outputs.load", "not"),
        ("[deck]", 'covers = ["length"]\n[deck]', "covers", "not a condition"),
        ("[deck]", 'ignores = ["colour"]\n[deck]', "ignores", "not an input"),
        ("[deck]", "stay_alive = true\n[deck]", "stay_alive", "no [deck]"),
        ("[deck]", '[deck]\nneeds = ["OIL.DAT"]', "deck.needs", "does not exist"),
    ],
)
def test_a_mistake_names_the_file_the_key_and_the_cause(office, old, new, key, cause):
    office.edit(old, new)
    with pytest.raises(InputError) as error:
        office.run()
    assert (Path(error.value.file), error.value.field) == (office.file, key)
    assert cause in error.value.cause


@pytest.mark.parametrize("text", ["{{ film * 2 }}", "{{ ''.__class__ }}", "{% for x in y %}", "{{ film"])
def test_a_template_holds_only_names(office, edit, text):
    edit(office.legacy / "deck.txt", "CASE", text)
    with pytest.raises(InputError, match=r"solver\.toml: deck\.template, line 1 of deck\.txt"):
        office.run()


@pytest.mark.parametrize("value", [0.0, 1e-30, -4.351132e-6, 0.5, 393.7007874, 1e7, -123456789.0, 2.5e120])
@pytest.mark.parametrize("width", [None, 10])
def test_a_field_has_its_width_its_point_and_its_value(value, width):
    text = _written("x", value, width)
    assert ("." in text, len(text)) == (True, width or len(text))
    assert float(text) == pytest.approx(value, rel=1e-4 if width else 1e-15, abs=0)


@pytest.mark.parametrize("value", [1.2345e-7, 123456, "a\nb"])
def test_a_value_that_its_field_would_change_is_declined(value):
    with pytest.raises(NotOffered, match="does not fit"):
        _written("x", value, 5)


def test_validate_names_the_solver_file_whose_model_is_misspelt(office, tribo_command):
    office.edit('model = "slider"', 'model = "slidr"')
    done = tribo_command("validate", "--solver", office.file, "--reference", "office")
    assert "solver.toml: model: 'slidr' is not a model" in done.err
