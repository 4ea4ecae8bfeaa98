import pytest

from tribo.cases.library import Library
from tribo.errors import InputError
from tribo.harness.answering.renamed_table import renamed_answers
from tribo.harness.judging.judge import judge_page

COLUMNS = """
format = 1
name = "Slider workbook"
model = "slider"
covers = ["inlet_film / outlet_film <= 4"]
[inputs]
Taper = { value = "inlet_film / outlet_film" }
"Film h2" = { value = "outlet_film", unit = "mil" }
mu = { value = "viscosity", unit = "cP" }
U = { value = "velocity", unit = "m/s" }
B = { value = "length", unit = "in" }
[outputs]
load = { name = "W", unit = "MN" }
friction = { name = "Force on oil", unit = "kN", value = "-read" }
"""
SHEET = """Taper,Film h2 [mm],W,Force on oil
3,0.025,0.4544054,-0.6693356
1.2,0.025,0.2319552,-0.8823921
1.6,0.025,0.4334166,-0.7926386
2.2,0.025,0.4922542,-0.7230636
9,0.025,1,1
"""


@pytest.fixture
def judge(work, root):
    def run(old="", new=""):
        (work / "columns.toml").write_text(COLUMNS.replace(old, new))
        plan = Library([root / "examples/own-model"]).entries["slider-exact"].plan("table")
        answers, warnings, _ = renamed_answers(
            plan, "a.csv", SHEET.replace(old, new).encode(), "columns.toml"
        )
        return judge_page(plan, answers).checks, warnings

    return run


def test_a_spreadsheet_is_read_in_its_own_names_units_and_signs(judge):
    checks, warnings = judge()
    assert [check.verdict for check in checks] == ["pass"] * 8 + ["not-checkable"] * 2
    assert warnings == ["no row of slider-exact has the inputs of line 6: not used"]


@pytest.mark.parametrize(
    ("old", "new", "failures", "note"),
    [
        ("0.4334166", "0.4377508", 1, ""),
        ("0.4334166", "#DIV/0!", 1, "line 4"),
        ("1.6,0.025", "1.6,0.026", 2, "no row with Taper = 1.6"),
        ('"-read"', '"read"', 4, "sign is reversed"),
    ],
)
def test_a_wrong_missing_or_unreadable_result_fails(judge, old, new, failures, note):
    assert [note in check.note for check in judge(old, new)[0] if check.verdict == "fail"] == [
        True
    ] * failures


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Taper,", "Ratio,", "has no column 'Taper', by which"),
        (",W,", ",Wt,", "has no column 'W'"),
        ("9,0.025", "3,0.025", "repeats the inputs of line 2"),
        ("[mm]", "[kg]", "wrong dimension"),
        ('"slider"', '"journal"', "columns.toml: model"),
    ],
)
def test_a_sheet_that_does_not_go_with_its_solver_file_is_refused(judge, old, new, cause):
    with pytest.raises(InputError, match=cause):
        judge(old, new)
