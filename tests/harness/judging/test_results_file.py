import pytest

import tribo
from tribo.api.catalogue import describe_datasets
from tribo.cases.library import Library
from tribo.harness.datasets.template import rows_to_run, template
from tribo.tables import write_table
from tribo.units import display_unit, from_si

RIGHT = "stiffness [N/um],clearance [mm]\n785.4,0.004\n3141.6,0.001\n1570.8,0.002\n"


@pytest.fixture
def judged(spring, work):
    def judge(text):
        (work / "r.csv").write_text(text)
        return tribo.check("spring", "r.csv", reference="mine")

    return judge


def test_rows_match_by_key_in_any_order_and_unit(judged):
    assert judged(RIGHT).counts["pass"] == 3


@pytest.mark.parametrize(
    ("new", "note"),
    [
        ("", "no row"),
        (",0.002\n", "empty"),
        ("NaN,0.002\n", "not a finite"),
        ("#DIV/0!,0.002\n", "not a finite"),
        ("1570.8 kg,0.002\n", "not a number"),
        ("1570.8,0.0021\n", "no row"),
        ("1600,0.002\n", ""),
    ],
)
def test_a_bad_row_fails_alone(judged, new, note):
    record = judged(RIGHT.replace("1570.8,0.002\n", new))
    assert [check.verdict for check in record.checks] == ["pass", "fail", "pass"]
    assert note in record.checks[1].note
    assert not record.passed


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (RIGHT + "1600,0.002\n", "line 5: repeats the keys of line 4"),
        (RIGHT.replace(" [N/um]", ""), "column 'stiffness': has no unit"),
        (RIGHT.replace("N/um", "N*s/m"), "wrong dimension"),
        (RIGHT.replace("clearance", "gap"), "no column 'clearance'"),
        (RIGHT.replace("stiffness", "k"), "none of the result columns"),
        ('stiffness [N/um],clearance [um]\n"3,142",1\n', "ambiguous"),
    ],
)
def test_an_unreadable_file_is_refused(judged, text, cause):
    with pytest.raises(tribo.InputError, match=cause):
        judged(text)


def test_results_for_other_inputs_fail(judged):
    record = judged(
        "clearance [um],outer_radius [mm],stiffness [MN/m]\n1,100,3141.6\n2,101,1570.8\n4,,785.4\n"
    )
    assert [check.note for check in record.checks] == [
        "",
        "line 3: the input outer_radius is not the dataset's",
        "",
    ]


def test_a_wrong_unit_is_named(judged):
    record = judged("clearance [um],stiffness [N/m]\n1,17939000\n2,8969500\n4,4484750\n")
    assert "would be right in lbf/in" in record.checks[0].note


def test_a_column_left_out_is_not_checkable_and_an_unknown_one_is_named(work):
    (work / "r.csv").write_text("iteration,sommerfeld,operator\n1,0.27382,25\n")
    record = tribo.check("journal-isoviscous-iterations", "r.csv")
    assert {check.verdict for check in record.checks if check.section == "viscosity"} == {"not-checkable"}
    assert record.warnings == ["column 'operator' is not used"]
    assert record.counts["fail"] == 8


DATASETS = {entry["name"]: entry["model"] for entry in describe_datasets() if entry["form"] == "dataset"}
ONE_OF_EACH_MODEL = {model: name for name, model in DATASETS.items()}.values()


@pytest.mark.parametrize("name", DATASETS)
def test_every_template_fails_when_empty_and_passes_with_the_reference_values(work, name, monkeypatch):
    monkeypatch.setattr("tribo.harness.trust.place.located_outputs", lambda *_: {})  # it would solve each row
    dataset = Library().dataset(name)
    forms = [("us", "t.xlsx"), ("si", "t.csv")]
    for system, file in forms if name in ONE_OF_EACH_MODEL else forms[:1]:
        tribo.template(name, file, units=system)
        assert tribo.check(name, file).counts["pass"] == 0
        headings, rows = template(dataset, system)
        names = [heading.partition(" [")[0] for heading in headings]
        for cells, row in zip(rows, rows_to_run(dataset), strict=True):
            for column, check in row.checks.items():
                cells[names.index(column)] = from_si(
                    check.expected, check.kind, display_unit(check.kind, system)
                )
        write_table(file, headings, rows, overwrite=True)
        record = tribo.check(name, file)
        assert (record.problems, record.warnings) == ([], [])
