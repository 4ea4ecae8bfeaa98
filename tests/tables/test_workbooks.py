from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

import tribo
from tribo.errors import InputError
from tribo.tables import read_table

FILES = Path(__file__).parent / "files"
NAMES = ("label", "load", "speed")


def saved(rows, merged=(), **others):
    book = openpyxl.Workbook()
    for sheet, content in [(book.active, rows), *((book.create_sheet(n), c) for n, c in others.items())]:
        for row in content:
            sheet.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save("t.xlsx")
    return "t.xlsx"


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_merged_cell_holds_for_each_of_its_rows(kind):
    assert read_table(FILES / f"merged-cells.{kind}", NAMES).column("speed").cells == ["2500"] * 3


@pytest.mark.parametrize("expected", [(), NAMES])
def test_merged_titles_names_units_and_notes(work, expected):
    rows = [
        ["Rig 7"],
        ["label", "load", "speed"],
        [None, "N", "rpm"],
        ["a", 1, 2],
        ["b", 3],
        ["Made on the rig by us"],
    ]
    table = read_table(saved(rows, ["A1:C1", "A2:A3", "B5:C5", "A6:C6"]), expected)
    assert [(c.name, c.unit, c.cells) for c in table.columns] == [
        ("label", "", ["a", "b"]),
        ("load", "N", ["1", "3"]),
        ("speed", "rpm", ["2", "3"]),
    ]


def test_a_formula_with_no_value_refuses_only_its_own_column(work):
    with xlsxwriter.Workbook("t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, NAMES)
        sheet.write_row(1, 0, ["a", "=2*2"])
        sheet.write_formula(1, 2, "=3*3", None, 9)
    table = read_table("t.xlsx", NAMES)
    assert table.column("speed").cells == ["9"]
    with pytest.raises(InputError, match="cell B2 holds a formula with no saved value"):
        table.column("load")
    with pytest.raises(InputError, match="cell B2 holds a formula"):
        read_table(FILES / "merged-cells.ods", ["x"]).column("x")


def test_other_sheets_and_notes_beside_the_table_do_not_matter(work):
    table = [[], [None, "h", "load"], [None, 4, 101.6, None, "coarse"], [None, 2, 100.4], [None, 1, 100.1]]
    log = [["iteration", "residual"], [1, "=A2"], [2, 0.1], [3, 0.01], [4, 0.001]]
    saved([*table, [None, None, None, None, "checked"]], log=log, far=[{"XFD": 1}])
    study = tribo.converge_table("t.xlsx", order=2)
    assert study["load"].extrapolated == pytest.approx(100)
    assert "h, load from sheet 'Sheet', lines 3 to 5" in study.taken
    assert "Sheet 'far' is past the limit" in " ".join(study.warnings)
    assert len(read_table("t.xlsx", ["h", "load"])) == 3
    assert tribo.converge_table("t.xlsx", size="1", columns="2", sheet="sheet")["load"].value == 100.1


def test_text_that_was_opened_into_one_column(work):
    table = read_table(saved([["load [N];speed [rpm]"], ["1,5;2"], ["2,5;3"]]), NAMES)
    assert table.numbers(table.column("load")) == [1.5, 2.5]


def test_a_cell_shown_as_a_percentage_is_not_divided_twice(work):
    book = openpyxl.load_workbook(saved([["gci [%]", "ratio", "error [%]"], [0.022, 0.5, 2.2]]))
    book.active["A2"].number_format, book.active["B2"].number_format = "0.000%", "0%"
    book.active["C2"].number_format = '0.0"%"'
    book.save("t.xlsx")
    table = read_table("t.xlsx", ["gci"])
    assert [table.value(column, 0, "number") for column in table.columns] == pytest.approx(
        [0.022, 0.5, 0.022]
    )


@pytest.mark.parametrize("name", ["merged-cells.xls", "merged-cells.ods", "merged-cells.xlsx"])
def test_a_workbook_that_is_cut_short_is_refused(name):
    with pytest.raises(InputError, match="not a readable"):
        read_table(name, NAMES, data=(FILES / name).read_bytes()[:900])
