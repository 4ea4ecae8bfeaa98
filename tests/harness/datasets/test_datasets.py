import pytest

import tribo


def verdicts(**options):
    return [check.verdict for check in tribo.validate(only="spring", reference="mine", **options).checks]


def test_a_users_dataset_runs_and_is_listed(spring, tribo_command):
    assert verdicts() == ["pass"] * 3
    assert "Gas spring" in tribo_command("list", "--reference", "mine").out


def test_an_erratum_is_judged_against_its_correction(spring, edit):
    edit(spring / "table.csv", "1570.8", "1750.8")
    assert verdicts() == ["pass", "fail", "pass"]
    edit(
        spring / "dataset.toml",
        "",
        '[[errata]]\nrows = {clearance = 2}\ncorrected = 1570.8\nevidence = "p A / h"',
    )
    assert verdicts() == ["pass", "erratum", "pass"]
    check = tribo.check("spring", spring / "table.csv", reference="mine").checks[1]
    assert (check.verdict, check.note) == ("fail", "matches the printed value, which is an erratum")


@pytest.mark.parametrize(("pinned", "verdict"), [(1570.8, "discrepancy"), (1575, "fail")])
def test_a_discrepancy_is_pinned(spring, edit, pinned, verdict):
    edit(spring / "table.csv", "1570.8", "1750.8")
    entry = f'[[discrepancies]]\nrows.clearance = 2\npinned = {pinned}\nwithin = "0.1 %"\nreason = "Unknown."'
    edit(spring / "dataset.toml", "", entry)
    assert verdicts() == ["pass", verdict, "pass"]


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("dataset.toml", ', reason = "The edges leak a little."', "", "tolerance.reason: is missing"),
        ("dataset.toml", 'relative = "0.5 %", ', "", "no default tolerance"),
        ("dataset.toml", '"0.5 %"', "5", "below 100 %"),
        ("dataset.toml", 'relative = "0.5 %"', 'absolute = "1 mm"', "wrong dimension"),
        ("dataset.toml", "citation", "citaton", "source.citaton: is not a key"),
        ("dataset.toml", "format = 1", "format = 2", "newer than this tribo"),
        ("dataset.toml", "outer_radius", "outer_raduis", "did you mean 'outer_radius'"),
        ("dataset.toml", "", '[[circular]]\nrows = {clearance = 3}\nreason = "x"', "matches nothing"),
        ("dataset.toml", "", '[[errata]]\ncorrected = 1\nevidence = "x"', "must match one"),
        ("table.csv", "2,1570.8", "1,1570.8", "line 3: repeats the keys"),
        ("table.csv", "2,1570.8", "-2,1570.8", "clearance: must be above 0"),
        ("table.csv", "1570.8", "nan", "line 3, column 'stiffness'"),
        ("table.csv", "[MN/m]", "[MN/m],extra", "'extra' with no entry"),
    ],
)
def test_lint_names_the_fault(spring, edit, tribo_command, file, old, new, cause):
    assert tribo_command("dataset", "lint", "mine").status == 0
    edit(spring / file, old, new)
    run = tribo_command("dataset", "lint", "mine")
    assert run.status == 2
    assert cause in run.err


def test_a_new_dataset_cannot_pass_until_it_is_filled_in(work, root, edit, tribo_command):
    command = ("dataset", "new", "mine/rig", "--model", root / "examples/squeeze-film.toml")
    assert tribo_command(*command, "--vary", "frequency", "--result", "stiffness").status == 0
    assert tribo_command(*command).status == 2
    assert "title: is empty" in tribo_command("dataset", "lint", "mine").err
    for key, text in {
        "title": "Rig",
        "evidence": "exact",
        "citation": "Log",
        "obtained": "Boyle's law",
        "relative": "1 %",
        "reason": "Edges.",
    }.items():
        edit(work / "mine/rig/dataset.toml", f'{key} = ""', f'{key} = "{text}"')
    edit(work / "mine/rig/table.csv", "", "fast,1e6,90.478\n")
    assert tribo_command("validate", "--reference", "mine", "--only", "rig", "--no-site").status == 0
