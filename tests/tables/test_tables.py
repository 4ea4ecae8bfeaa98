import zipfile

import openpyxl
import pytest

from tribo.errors import InputError
from tribo.files import read_toml, write_file
from tribo.tables import read_table, sheet_names, sheet_title, sources, write_sheets, write_table

PLAIN = "gap [µm],heat [°C]\n1.5,20\n-0.001,1234.5\n"
FORMS = {
    "plain": PLAIN.encode(),
    "bom and crlf": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": PLAIN.replace("\n", "\r").encode("mac_roman"),
    "utf-16": PLAIN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": PLAIN.encode("utf-16-be"),
    "windows": PLAIN.encode("cp1252"),
    "dos": PLAIN.encode("cp850"),
    "german": "Prüfstand 7\n\ngap (µm);heat (°C)\n1,5;20\n;\n-0,001;1.234,5\n".encode("cp1252"),
    "declared": ("sep=|\n" + PLAIN.replace(",", "|")).encode(),
    "second row": " GAP , Heat \nµm, °C\n1.5, 20\n\n−1.0D-3, 1 234.5\n".encode(),
    "bracketed row": b'Run 3, 2026\ngap,heat\n[um],[C]\n1.5,20\n-1e-3,"1,234.5"\n# the end\n',
    "units twice": b"gap [um],heat [C]\num,C\n1.5,20\n-1e-3,1234.5\n",
    "title of two cells": b"Run,A\ngap (um),heat (C)\n1.5,20\n-1e-3,1234.5\n",
    "fortran": b"# gap [um]   heat [degC]\n ------ ------\n  1.5D+00   2.0E+01\n -1.0D-03   1.2345E+03\n",
    "units in cells": b"gap,heat\n1.5 um,68 F\n-1 nm,1507.65 K\n",
    "index column": (b",gap [um],heat [C],\n0,1.5,20,\n1,-0.001,1234.5,\n"),
}


def values(table):
    return [
        table.value(table.column(name), row, kind)
        for row in range(len(table))
        for name, kind in (("gap", "gap"), ("heat", "temperature"))
    ]


@pytest.mark.parametrize("expected", [(), ("gap", "heat")])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_the_same(form, expected):
    table = read_table("t.csv", expected, data=FORMS[form])
    assert values(table) == pytest.approx([1.5e-6, 293.15, -1e-9, 1507.65], rel=1e-12)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('gap [um],heat [C]\n"1,500",20\n', r"line 2, column 'gap'.*ambiguous"),
        ("gap [um];heat [C]\n1.500;20\n", "ambiguous"),
        ("gap [um]\theat [C]\n1.500\t20,5\n", "ambiguous"),
        ("gap [um],heat [C]\n1,5,20,5\n", "line 2: has 4 cells under 2 names"),
        ("GAP [um],Gap [mm],heat [C]\n1,2,3\n", "heads two columns"),
        ("gap,heat [C]\n1,2\n", "has no unit"),
        ("gap [um],heat [C]\n1,\n", "column 'heat': is empty"),
        ("gap [um],heat [C]\nmm,C\n1,2\n", "has two units"),
        ("label;gap [um];heat [C]\n1.1;1,500;20\n", "ambiguous"),
        ("gap [um],heat [C]\n1,2\ngap [mm],heat [C]\n1,2\n", "several blocks.*2 at line 4.*--block"),
        ("a,b\n1,2\n", "expected column names"),
        ("", "is empty"),
        ("\x00\x01\x02gap,heat,,,,,,,,,,,", "not a text file"),
        ("PK\x03\x04junk", "not a readable xlsx"),
    ],
)
def test_refusals_name_the_file_and_the_cause(content, cause):
    with pytest.raises(InputError, match=f"^t.csv: .*{cause}"):
        values(read_table("t.csv", ("gap", "heat"), data=content.encode()))


def test_workbook_with_a_cover_sheet_and_a_text_cell(work):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the rig"])
    sheet = book.create_sheet("data")
    for row in (["Title"], [], ["gap [um]", "heat [C]"], [1.234, "20,5"]):
        sheet.append(row)
    book.save("t.xlsx")
    assert values(read_table("t.xlsx", ("gap", "heat"))) == pytest.approx([1.234e-6, 293.65])
    book.copy_worksheet(sheet)
    book.save("t.xlsx")
    with pytest.raises(InputError, match="each of the sheets"):
        read_table("t.xlsx", ("gap", "heat"))
    assert len(read_table("t.xlsx", ("gap", "heat"), sheet="data")) == 1


def test_limits(work, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "gap", 1
    book.save("far.xlsx")
    with pytest.raises(InputError, match="limit"):
        read_table("far.xlsx")
    monkeypatch.setattr(sources, "MAX_ROWS", 3)
    with pytest.raises(InputError, match="limit"):
        read_table("t.csv", data=b"a,b\n" + b"1,2\n" * 4)


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
def test_text_never_becomes_a_formula(work, name):
    texts = ["=1+1", "+A1", "-A1", "@SUM(A1)", 'a;=1,"b"']
    write_table(name, ["label", "x"], [[text, -1.5] for text in texts])
    table = read_table(name, ["label", "x"])
    assert table.column("label").cells == texts
    assert table.numbers(table.column("x")) == [-1.5] * 5
    if name.endswith("csv"):
        assert not any(line[0] in "=+-@" for line in (work / name).read_text().splitlines())
    else:
        assert b"<f>" not in zipfile.ZipFile(name).read("xl/worksheets/sheet1.xml")


def test_a_users_file_is_never_overwritten(work):
    write_file("a.txt", "mine")
    with pytest.raises(InputError, match="already exists"):
        write_file("a.txt", "ours")
    assert [path.read_text() for path in work.iterdir()] == ["mine"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_toml_from_notepad(work, encoding):
    (work / "a.toml").write_bytes('# Größe\r\nheat = "20 °C"\r\n'.encode(encoding))
    assert read_toml("a.toml") == {"heat": "20 °C"}


def test_toml_copied_with_its_fence(work):
    (work / "a.toml").write_text("```toml\ngap = 2\n```\n", "utf-8")
    assert read_toml("a.toml") == {"gap": 2}


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("gap = 2 um", "gap: .*in quotes"),
        ("gap = 2,5", "gap: .*in quotes"),
        ("gap = “2 um”", "gap: .*straight quotes"),
        ('gap = "1.5""', "gap: .*write inches"),
        ("gap = True", "gap: .*lower case"),
        ("gap = [.5, 1]", "gap: .*a digit on each side"),
        ('solver = "C:\\Users\\me\\a.exe"', "solver: .*a backslash"),
        ("gap = 1\ngap = 2", "gap: .*each key once"),
        ("gap: 2", ".*no colon"),
        ("% a remark", ".*starts with #"),
    ],
)
def test_toml_slips_get_a_hint(work, line, hint):
    (work / "a.toml").write_text(line + "\n", "utf-8")
    with pytest.raises(InputError, match=f"a.toml: {hint}"):
        read_toml("a.toml")


@pytest.mark.parametrize(
    ("content", "cells"),
    [
        ("label,load [N]\n#1,5\n# a comment, with a comma\n#2 bearing,6\n", ["#1", "#2 bearing"]),
        ("label,oil\nA,SAE 30\nB,SAE 40\n", ["A", "B"]),
        ("label,speed\nA,3000rpm\n", ["A"]),
        ("label\nSAE 30\n1000 N\n", ["SAE 30", "1000 N"]),
    ],
)
def test_no_row_of_data_is_taken_for_a_comment_or_for_units(content, cells):
    assert (
        read_table("t.csv", ["label", "oil", "speed"], data=content.encode()).column("label").cells == cells
    )


def test_a_workbooks_error_is_not_an_empty_cell_and_its_numbers_settle_no_text(work):
    book = openpyxl.Workbook()
    for row in (["gap [um]", "heat [C]"], [0.25, 1], ["1,500", "#DIV/0!"]):
        book.active.append(row)
    book.save("t.xlsx")
    table = read_table("t.xlsx", ("gap", "heat"))
    assert table.column("heat").cells == ["1", "#ERROR!"]
    with pytest.raises(InputError, match="ambiguous"):
        table.numbers(table.column("gap"))


def test_a_european_file_groups_thousands_with_points():
    table = read_table("t.csv", data=b"a;b;c\n0,5;1,25;5.000\n")
    assert table.numbers(table.column("c")) == [5000]


def test_several_sheets_are_written_and_listed(work):
    long = "a-dataset-whose-name-is-too-long-for-excel"
    write_sheets("t.xlsx", {"first": (["x"], [[1]]), long: (["y [mm]"], [[2], [3]])})
    assert sheet_names("t.xlsx") == ["first", sheet_title(long)]
    assert read_table("t.xlsx", sheet=sheet_title(long)).column("y").cells == ["2", "3"]
    assert sheet_names("t.csv", data=b"x\n1\n") == []


def test_semicolons_inside_quoted_cells_are_no_delimiter(tmp_path):
    (tmp_path / "a.csv").write_text('row,sizes,order\na,"1; 2; 4",1.5\nb,"1; 3; 9; 27",2\n')
    assert list(read_table(tmp_path / "a.csv").column("sizes").cells) == ["1; 2; 4", "1; 3; 9; 27"]
