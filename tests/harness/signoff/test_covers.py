"""A sign-off covers its scope, or what was checked, and no more."""

import math
from pathlib import Path

import openpyxl
import pytest

import tribo
from tribo.api.signoff import Approvals, all_hold, verify
from tribo.errors import Refused
from tribo.resources import EXAMPLES
from tribo.solvers.catalogue import model_named

JOURNAL = model_named("journal")
PUMP = EXAMPLES / "pump-scope.toml"
DESIGN = {
    "model": "journal",
    "viscosity": "0.02 Pa*s",
    "speed": "3000 rpm",
    "radius": "25 mm",
    "length": "50 mm",
    "radial_clearance": "40 um",
    "load": "6 kN",
}
SPRING_SCOPE = """format = 1
model = "squeeze-film"
use = "Gas springs"
[outputs]
stiffness = "1 %"
[range]
frequency = ["100 kHz", "100 kHz"]
clearance = ["1 um", "4 um"]
"""


def thick(inputs):
    outputs = dict(tribo.solve(inputs).outputs)
    return outputs | {name: 1.02 * outputs[name] for name in outputs.keys() & {"min_film_thickness"}}


def one_angle(inputs):
    """Answers Raimondi and Boyd's square bearing at one Sommerfeld number."""
    length, load = (inputs.get(name) for name in ("length", "load"))
    if (
        load is None
        or inputs["method"] != "reynolds"
        or inputs.get("grooves")
        or length != 2 * inputs["radius"]
    ):
        raise NotImplementedError
    if one_angle.__dict__.setdefault("asked", str(inputs)) != str(inputs):
        raise NotImplementedError
    return {"attitude_angle": tribo.solve(inputs)["attitude_angle"]}


def cover(approvals, solver=None, **changes):
    result = tribo.solve(DESIGN, **changes, **({"solver": solver, "run": "reports"} if solver else {}))
    return approvals.covering(result._design.inputs(), result._solved.outputs, lambda name: result.trust)[0]


def test_a_solver_2_percent_off_is_signed_for_pumps_and_nothing_else(desk):
    record = tribo.validate(solver=thick, scope=PUMP, out="reports", site=False)
    shown, _ = desk.sign("journal", "--scope", PUMP)
    assert "min_film_thickness: asked to 3 %" in shown
    with pytest.raises(Refused, match="none for journal by the built-in solver"):
        Approvals(JOURNAL, "records/signoffs", "allowed_signers")
    approvals = Approvals(JOURNAL, "records/signoffs", "allowed_signers", solver=record.solver)
    found = cover(approvals, thick)
    assert (found.use, list(found.outputs)) == (
        record.scope.use,
        ["min_film_thickness", "attitude_angle", "kyy"],
    )
    assert "worst +2" in found.outputs["min_film_thickness"] and "power_loss" in found.not_covered
    assert "too thick" in "\n".join(found.lines())
    for changes, cause in (
        ({"length": "75 mm"}, r"outside the scope .*length_ratio is 1\.5"),
        ({"load": "300 N"}, "outside the scope .*eccentricity_ratio"),
        ({"viscosity": "0.3 mPa*s", "speed": "200000 rpm", "density": "1000 kg/m^3"}, "it is invalid"),
        ({"refinement": 0.5}, "it is unchecked"),
    ):
        with pytest.raises(Refused, match=cause):
            cover(approvals, thick, **changes)
    more = record.solver.model_copy(update={"code": record.solver.code | {"table-b.dat": "0"}})
    with pytest.raises(Refused, match=r"does not bind table-b\.dat"):
        Approvals(JOURNAL, "records/signoffs", "allowed_signers", solver=more)


def test_the_built_in_solver_repeats_its_bias_and_a_renewal_replaces(desk, edit):
    Path("narrow.toml").write_bytes(PUMP.read_bytes())
    edit(Path("narrow.toml"), 'kyy = "5 %"', "")
    tribo.validate(scope=PUMP, out="reports", site=False)
    _, old = desk.sign("journal")
    found = cover(Approvals(JOURNAL, old, "allowed_signers"))
    assert "too thick" in found.bias["min_film_thickness"] and "kyy" in found.outputs
    for name in ("journal-lemon", "journal-starved"):
        done = desk.tribo("solve", EXAMPLES / f"{name}.toml", "--require-signoff", "--json")
        assert (done.status, done.out, "outside the scope" in done.err) == (1, "", True)
    tribo.validate(scope="narrow.toml", out="reports", site=False)
    shown, new = desk.sign("journal", "--renew", old)
    assert "kyy: 5 %, now not given" in shown
    approvals = Approvals(JOURNAL, old.parent, "allowed_signers")
    assert (len(approvals.records), "kyy" in cover(approvals).not_covered) == (1, True)

    # Revoking the renewal does not bring back the one that it replaced.
    desk.tribo("revoke", new, *desk.signer, "--reason", "The solver is wrong.")
    done = desk.tribo("verify")
    assert (done.status, f"replaced by {new.name}, so it covers no designs" in done.out) == (1, True)
    with pytest.raises(Refused, match="is revoked"):
        Approvals(JOURNAL, old.parent, "allowed_signers")


def test_one_attitude_angle_is_signed_as_one_attitude_angle(desk):
    record = tribo.validate(solver=one_angle, models="journal", out="reports", site=False)
    shown, folder = desk.sign("journal", "--use", "All journal bearings.")
    assert "The run is incomplete" in shown and "This covers only attitude_angle" in shown
    (found,) = verify(folder, "allowed_signers")
    assert list(found.signoff.scope.outputs) == ["attitude_angle"]
    (spans,) = found.signoff.scope.checked.values()
    assert all(low == high for low, high in spans.values())
    assert "its run was incomplete" in desk.standing()[1]
    del one_angle.asked
    with pytest.raises(Refused, match="it is unchecked"):
        cover(Approvals(JOURNAL, folder, "allowed_signers", solver=record.solver), one_angle)


def test_a_whole_workbook_is_signed_and_bound(desk, spring, edit):
    Path("scope.toml").write_text(SPRING_SCOPE, "utf-8")
    options = ("--scope", "scope.toml", "--reference", "mine")
    Path("books").mkdir()

    def save(factor):
        book = openpyxl.Workbook()
        book.active.title = "spring"
        book.active.append(["clearance [um]", "stiffness [MN/m]"])
        for gap in (1, 2, 4):
            book.active.append([gap, factor * 1000 * math.pi / gap])
        book.save("books/springs.xlsx")

    save(1.004)
    check = ("check", "books/springs.xlsx", "--out", "reports", "--no-site")
    desk.tribo("check", "spring", *check[1:], *options)
    assert "partial run" in desk.tribo("signoff", "squeeze-film", *desk.signer, *options).err
    desk.tribo(*check, *options[2:])
    assert "incomplete run" in desk.tribo("signoff", "squeeze-film", *desk.signer, *options[2:]).err
    assert "not made under" in desk.tribo("signoff", "squeeze-film", *desk.signer, *options).err
    assert desk.tribo(*check, *options).status == 0
    assert "bound to books/springs.xlsx" in desk.sign("squeeze-film", *options)[0]
    assert desk.standing("--rerun", *options[2:])[0] == "valid"
    assert "reference data spring: missing" in desk.standing()[1]

    edit(spring / "dataset.toml", "Gas spring", "A gas spring")
    assert desk.standing(*options[2:])[0] == "valid"
    save(1.005)
    assert "solver code books/springs.xlsx: changed" in desk.standing(*options[2:])[1]

    # A valid sign-off for another use does not hide the stale one.
    edit(Path("scope.toml"), "Gas springs", "Teaching")
    edit(Path("scope.toml"), '"1 %"', '"2 %"')
    desk.tribo(*check, *options)
    desk.sign("squeeze-film", *options)
    standings = verify("records/signoffs", "allowed_signers", ["mine"])
    assert (sorted(found.status for found in standings), all_hold(standings)) == (["stale", "valid"], False)
    edit(spring / "table.csv", "3141.6", "3141.7")
    assert "reference data spring/table.csv: changed" in desk.tribo("verify", *options[2:]).out


def test_a_run_whose_scope_says_more_than_its_numbers_is_not_signed(desk, spring, edit):
    Path("scope.toml").write_text(SPRING_SCOPE, "utf-8")
    tribo.validate(scope="scope.toml", reference="mine", out="reports", site=False)
    edit(Path("reports/run.json"), '"text":"1 %"', '"text":"0.1 %"')
    done = desk.tribo("signoff", "squeeze-film", *desk.signer, "--reference", "mine")
    assert (done.status, "not those of its words, for stiffness" in done.err) == (1, True)
