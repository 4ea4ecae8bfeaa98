"""Tables as programs and people lay them out. Each holds h = 0.4, 0.2, 0.1 and load = 101.6, 100.4, 100.1."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tribo
from tribo.errors import InputError
from tribo.tables import read_table

ROWS = [("0.4", "101.6"), ("0.2", "100.4"), ("0.1", "100.1")]


def rows(form, mark="."):
    return "".join(
        form.format(*(c.replace(".", mark) for c in row), n=n) + "\n" for n, row in enumerate(ROWS)
    )


CSV, ALIGNED, TABS = rows("{},{}"), rows("  {}   {}"), rows("{}\t{}")
LAYOUTS = {
    "markdown in prose": "# Study\n\nWe ran 3 grids, in 2 days.\n\n| h | **load** |\n|:--|--:|\n"
    + rows("| {} | `{}` |")
    + "\nThe finest, at 0.1, is enough.\n",
    "markdown with no outer bars": "h | load\n-|-\n" + rows("{} | {}"),
    "bars, and labels of several words": "mesh | h | load\n" + rows("my mesh {n} | {} | {}"),
    "tabs, with blanks and spaces": "Study of 3 grids\n\nh\tnote\tload\toil\n" + rows("{}\t\t{}\tSAE 30"),
    "fenced": "```csv\nh,load\n" + CSV + "```\n",
    "coloured": "\x1b[1mh load\x1b[0m\n" + rows("{} \x1b[32m{}\x1b[0m"),
    "boxed": "┌───┬───┐\n│ h │ load │\n├───┼───┤\n" + rows("│ {} │ {} │") + "└───┴───┘\n",
    "ruled": "+---+---+\n| h | load |\n+===+===+\n" + rows("| {} | {} |\n+---+---+"),
    "comsol": "% Model:  a.mph\n% Date:  Jan 2 2024, 10:00\n% Nodes:  3\n% h (mm)     load (N)\n" + ALIGNED,
    "comsol csv": '% Model,a.mph\n% Date,"Jan 2 2024, 10:00"\n% h (mm),load (N)\n' + CSV,
    "tecplot": 'TITLE = "a b"\nVARIABLES = "h", "load"\nZONE T="run A", I=3, J=1, F=POINT\n' + ALIGNED,
    "tecplot, a name a line": 'TITLE = ""\nVARIABLES = "h [mm]"\n"load [N]"\nZONE T="a"\n I= 3, J= 1, K= 1\n'
    " DATAPACKING=POINT\n DT=(SINGLE SINGLE )\n" + ALIGNED,
    "tecplot, bare names": "VARIABLES = h, load\nZONE I=3\n" + ALIGNED,
    "quoted names": '"Grid study"\n"h" "load"\n' + ALIGNED,
    "commas above spaces": "# h, load\n" + ALIGNED,
    "spaces above commas": "h load\n" + CSV,
    "spaces above commas and spaces": "h load\n" + rows("{}, {}"),
    "tabs above commas": "h\tload\nmm\tN\n" + CSV,
    "commas above semicolons": "h,load\n" + rows("{};{}", ","),
    "commas above tabs": "h [mm], load [N]\n" + TABS,
    "aligned decimal commas": "h   load\n" + rows("{} {}", ","),
    "lines in quotes": '"h,load"\n' + rows('"{},{}"'),
    "touching fields": "   H   LOAD   DIFF\n" + rows(" {}00E+00 {}E+00-0.25E-0{n}"),
    "touching after an exponent": "   H   LOAD\n" + rows("{}00E+00{}E+00"),
    "an overflow beside": "   h   load   rate\n" + rows(" {} {}*******"),
    "an exponent with no E": "h load\n" + rows("{}+000 {}-000"),
    "an index with no name": "   h   load\n" + rows("{n}  {}  {}"),
    "labels of two words": "mesh      h     load\n" + rows("mesh {n}    {}   {}"),
    "a blank in aligned columns": "  h   order    load\n0.4           101.6\n"
    "0.2    2.00   100.4\n0.1    2.00   100.1\n",
    "a blank at the end": "h load order\n0.4 101.6\n0.2 100.4 2.0\n0.1 100.1 2.0\n",
    "remarks in aligned columns": "h load remarks\n0.4 101.6 too coarse by far\n0.2 100.4\n0.1 100.1 good\n",
    "a caption before the names": "Data:\th\tload\n\t[mm]\t[N]\n" + TABS,
    "a mark before the names": "#\th\tload\n" + TABS,
    "a caption over an empty column": "Points:\t1\t3\nInterval data:\tNo.\th\tload\n\t\t\t\n\t\t[mm]\t[N]\n"
    + rows("\t{n}\t{}\t{}"),
    "settings above": "Gap,1 mm\nRatio,0.5\nOffset,0.25\nRange,1,10\nDate,2 Jan 2024\nh,load\n" + CSV,
    "a long preamble": "".join(f"Setting {n}: on\n" for n in range(400)) + "h;load\n" + rows("{};{}"),
    "another block below": "h,load\n" + CSV + "\niteration,residual\n1,0.1\n2,oops,3,4\n3,1e-3\n",
    "another block above": "iteration residual\n1 0.1\n2 0.01\n3 1e-3\n4 1e-4\n\nh,load\n" + CSV,
    "another block, with no gap": "h\tload\n" + TABS + "[step]\nRamp - 2\n"
    "rate\tstress\tT\n1/s\tPa\t°C\n1\t2\t3\n",
    "pages": "PAGE 1\n  h  load\n0.4 101.6\n0.2 100.4\n\fPAGE 2 OF RUN\n  h  load\n0.1 100.1\n",
    "a remark between rows": "h load\n0.4 101.6\n# restarted here\n0.2 100.4\n0.1 100.1\n",
    "a footer": "h   load\n" + ALIGNED + "CPU time: 3.2 s\nEnd of run\n",
    "a total": "h,load\n" + CSV + "Total,302.1\n",
    "a mean": "mesh,h,load\n" + rows("m{n},{},{}") + "Mean,0.233,100.7\n",
    "a note beside": "h,load\n0.4,101.6,too coarse\n0.2,100.4\n0.1,100.1\n",
    "a quote left open": 'h,load,note\n0.4,101.6,"2 inch\n0.2,100.4,\n0.1,100.1,\n',
    "a note of two lines": 'h,load,note\n0.4,101.6,"one\n0.3,5"\n0.2,100.4,\n0.1,100.1,\n',
    "dates beside": "when,h,load\n" + rows("2024-01-0{n} 10:00,{},{}"),
    "an unused column with two units": "h,load,note [a]\nmm,N,s\n" + rows("{},{},x"),
    "a row of remarks under the units": "h\tload\nmm\tN\nspacing\tfrom run two\n" + TABS,
    "latex": "\\begin{tabular}{cc}\n\\toprule\n$h$ [$\\mu$m] & \\textbf{load} \\\\ \\hline\n"
    + rows("${}$ & {} \\\\")
    + "\\bottomrule\n\\end{tabular}\n",
    "a list of names": '"a-rfile"\n"Step" "load etc.."\n("Step" "load" "h")\n' + rows("{n}0 {1} {0}"),
    "wide brackets": "h（mm）,load【N】\n" + CSV,
    "cells kept as text": "h,load\n" + rows('="{}",="{}"'),
    "units as suffixes": "h_mm,load_N\n" + CSV,
    "units after slashes": "h / mm,load / N\n" + CSV,
    "units after slashes, aligned": "h / mm    load / N\n" + ALIGNED,
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_is_found_by_its_numbers(tmp_path, layout):
    (tmp_path / "t.txt").write_text(LAYOUTS[layout], "utf-8")
    study = tribo.converge_table(tmp_path / "t.txt", order=2)
    found = next(one for name, one in study.estimates.items() if name.lower() == "load")
    assert (study.sizes, found.values) == ((1, 2, 4), (100.1, 100.4, 101.6))


@pytest.mark.parametrize("layout", [name for name in LAYOUTS if name != "a row of remarks under the units"])
def test_each_layout_is_found_by_its_names(layout):
    table = read_table("t.txt", ("h", "load"), data=LAYOUTS[layout].encode())
    read = [table.numbers(table.column(name)) for name in ("h", "load")]
    assert read == [[0.4, 0.2, 0.1], [101.6, 100.4, 100.1]]


@pytest.mark.parametrize("expected", [(), ("h", "load")])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Run\th\tload\n" + TABS, "line 2: has 2 cells under 3 names"),
        ("Data\th\tload\n\tmm\tN\n" + rows("{}\t{}\t"), "line 3: has no cell under 'load'"),
        ("h,flow,load\n" + CSV, "line 2: has 2 cells under 3 names"),
        ("h flow load\n" + ALIGNED, "line 2: has 2 cells under 3 names"),
        ("h load\n0.4 101.6\n0.200100.400\n0.1 100.1\n", "line 3"),
        ("h,load\n0.4,101.6\n0.2,1,100.4\n0.1,100.1\n", "line 3: has 3 cells under 2 names"),
        ("h,load,note\n0.4,101.6,a\n0.2,100,4,b\n0.1,100.1,c\n", "line 3: has 4 cells"),
        ('h,note,load\n0.4,a,101.6\n",b,100.4\n0.1,c,100.1\n', "line 3, column 'h'"),
        ('note,h,load\na,0.4,101.6\nb,",100\nc,0.1,100.1\n', "line 3, column 'h'"),
        ("<html><table><tr><td>h</td></tr></table></html>", "is a web page"),
        ("h,load\n0.8,oops\n" + CSV, "line 2, column 'load'"),
        ("h,load\noops,106.4\n" + CSV, "line 2, column 'h'"),
        ("h,load\n" + CSV + "0.05,NaN\n", "line 5, column 'load'"),
        ("h,load\n" + CSV + "0.05,\n", "line 5, column 'load'"),
    ],
)
def test_a_doubtful_row_is_refused_and_not_passed_over(text, cause, expected):
    with pytest.raises(InputError, match=cause):
        table = read_table("t.txt", expected, data=text.encode())
        [table.numbers(table.column(name)) for name in ("h", "load")]


@pytest.mark.parametrize(
    ("layout", "warning"),
    [
        ("a total", "Line 5 ('Total') sums up other rows"),
        ("a footer", "Line 5 ('CPU time: 3.2 s') and 1 more"),
        ("another block below", "Other blocks are not used: 2 at line 7"),
        ("a blank at the end", "Line 2: fewer cells than names"),
    ],
)
def test_what_is_left_out_is_said(tmp_path, layout, warning):
    (tmp_path / "t.txt").write_text(LAYOUTS[layout], "utf-8")
    assert tribo.converge_table(tmp_path / "t.txt", order=2).warnings[0].startswith(warning)


@pytest.mark.parametrize(
    "text",
    [
        'VARIABLES = "h" "load"\nZONE T="a"\n' + rows("{} 7.{n}") + 'ZONE T="b"\n' + ALIGNED,
        "Run A\nh,load\n" + rows("{},7.{n}") + "\nRun B\nh,load\n" + CSV,
    ],
)
def test_two_blocks_that_both_suit_must_be_chosen_between(tmp_path, text):
    (tmp_path / "t.txt").write_text(text, "utf-8")
    with pytest.raises(InputError, match=r"several blocks.*1 at line 3.*--block"):
        tribo.converge_table(tmp_path / "t.txt")
    assert tribo.converge_table(tmp_path / "t.txt", block=2)["load"].value == 100.1
    with pytest.raises(InputError, match="has no block 3"):
        tribo.converge_table(tmp_path / "t.txt", block=3)


@pytest.mark.parametrize(
    ("heading", "kind", "value"),
    [
        ("x_rpm", "speed", 0.2094395), ("x / mm", "length", 2e-3), ("x/kN", "force", 2e3),
        ("x_MN_m", "stiffness", 2e6), ("x_N_m", "torque", 2), ("x_kN_s_m", "damping", 2e3),
        ("x_Ns_per_m", "damping", 2), ("x_kg_m3", "density", 2), ("x_deg_C", "temperature", 275.15),
        ("x in mm", "length", 2e-3), ("x mPa s", "viscosity", 2e-3), ("x_1_s", "rate", 2),
        ("x / (N/mm)", "stiffness", 2e3), ("x {um}", "gap", 2e-6), ("x_pct", "number", 0.02),
    ],
)  # fmt: skip
def test_a_unit_may_follow_an_expected_name(heading, kind, value):
    table = read_table("t.csv", ["x", "y"], data=f"{heading},y\n2,1\n".encode())
    assert table.value(table.column("x"), 0, kind) == pytest.approx(value)


def test_decimal_commas_before_a_label_part_no_cells():
    table = read_table("t.txt", ["load"], data=b"load label\n2,5 a\n1,25 b\n")
    assert table.numbers(table.column("load")) == [2.5, 1.25]


def test_a_suffix_is_no_unit_where_the_plain_name_is_there_too():
    table = read_table("t.csv", ["x"], data=b"x_min,x [mm],x_ref\n1,2,3\n")
    assert [column.name for column in table.columns] == ["x_min", "x", "x_ref"]


@pytest.mark.parametrize(
    ("page", "labels"),
    [
        ("cp1251", ["насос", "вентилятор"]), ("cp1251", ["Опора 1", "Вал"]), ("cp1251", ["ПОДШИПНИК", "Вал"]),
        ("cp866", ["Насос", "турбина"]), ("gbk", ["水泵", "风机"]), ("gbk", ["泵A", "泵B"]),
        ("gbk", ["一号轴承", "压缩机"]), ("cp950", ["軸承測試", "風機"]), ("cp932", ["ポンプ", "軸受"]),
        ("cp949", ["펌프", "베어링"]), ("cp1252", ["Größe", "Lüfter"]), ("cp1252", ["été à", "Ø 40"]),
    ],
)  # fmt: skip
@pytest.mark.parametrize("unit", ["K", "°C"])
def test_labels_survive_in_their_code_page(page, labels, unit):
    data = f"label,heat [{unit}]\n{labels[0]},1\n{labels[1]},2\n".encode(page)
    table = read_table("t.csv", ["heat"], data=data)
    assert (table.column("label").cells, table.column("heat").unit) == (labels, unit)
    assert any("--encoding" in warning for warning in table.warnings) == (page != "cp1252")


@pytest.mark.parametrize("label", ["Ermüdung", "más carga", "música", "Dünnfilm, nüchtern"])
def test_a_western_word_is_not_taken_for_a_unit_of_another_page(label):
    data = f'label,x\n"{label}",1\n'.encode("cp1252")
    assert read_table("t.csv", ["x"], data=data).column("label").cells == [label]


@pytest.mark.parametrize("page", ["cp850", "mac_roman"])
@pytest.mark.parametrize("unit", ["mPa·s", "kg/(m·s)", "µm", "°C"])
def test_a_unit_tells_its_western_page(page, unit):
    assert read_table("t.csv", ["x"], data=f"x [{unit}]\n1\n".encode(page)).column("x").unit == unit


@pytest.mark.parametrize("heading", ["x（mm）", "x【mm】"])
def test_wide_brackets_tell_a_code_page(heading):
    assert read_table("t.csv", ["x"], data=f"{heading}\n1\n".encode("gbk")).column("x").unit == "mm"


@pytest.mark.parametrize(
    "text",
    [
        "Nsig\t2\nSig1\th (mm)\nSig2\tload (N)\nOperator\tA B\nStartOfData\n" + TABS,
        "# Column 1: h [mm]\n# Column 2: load [N]\n" + ALIGNED,
        "Column 1: the spacing\nColumn 2: the force\nh [mm],load [N]\n" + CSV,
    ],
)
def test_names_may_be_listed_a_line_each(text):
    table = read_table("t.txt", data=text.encode())
    assert [(c.name, c.unit, c.cells[0]) for c in table.columns] == [
        ("h", "mm", "0.4"),
        ("load", "N", "101.6"),
    ]


@pytest.mark.parametrize(
    ("unit", "kind", "value"),
    [("10^6 N/m", "stiffness", 2e6), ("×10⁻³ mm", "length", 2e-6), ("x1000 N", "force", 2000)],
)
def test_a_heading_may_give_a_multiple_of_a_unit(unit, kind, value):
    table = read_table("t.csv", ["x"], data=f"x ({unit})\n2\n".encode())
    assert table.value(table.column("x"), 0, kind) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("unit", "kind"), [("x10^3", "number"), ("10 N", "force"), ("10^2 degC", "temperature")]
)
def test_a_doubtful_multiple_is_refused(unit, kind):
    table = read_table("t.csv", ["x"], data=f"x ({unit})\n2\n".encode())
    with pytest.raises(InputError):
        table.value(table.column("x"), 0, kind)


@pytest.mark.parametrize("factor", ["1.0e+02", "1.0000e+02"])
def test_a_factor_above_a_matrix_multiplies_it_and_no_other(factor):
    text = (
        f"a =\n\n   {factor} *\n\n    0.0040   -1.0160\n         0    1.0040\n\nb =\n\n  1  2  3\n  4  5  6\n"
    )
    first, second = (read_table("t.txt", data=text.encode(), block=block) for block in (1, 2))
    assert [first.numbers(column) for column in first.columns] == [[0.4, 0], [-101.6, 100.4]]
    assert second.numbers(second.pick("3")) == [3, 6]


def test_units_that_change_among_the_rows_start_another_block():
    data = b"label,h,load\n,mm,N\na,0.4,101.6\n,mm,kN\nb,0.2,0.1004\n"
    with pytest.raises(InputError, match="several blocks"):
        read_table("t.csv", ["h", "load"], data=data)
    second = read_table("t.csv", ["h", "load"], data=data, block=2)
    assert second.value(second.column("load"), 0, "force") == pytest.approx(100.4)
    assert len(read_table("t.csv", ["h", "load"], data=data.replace(b"kN", b"N"))) == 2


def test_a_stray_byte_spoils_only_itself():
    data = "label,gap [µm],heat [°C]\nGröße,1,2\n".encode() + b"a\xeb,3,4\n"
    assert read_table("t.csv", ["gap"], data=data).column("gap").unit == "µm"


def test_an_encoding_can_be_named():
    data = "label,x\nŁożysko,1\n".encode("cp1250")
    assert read_table("t.csv", ["x"], data=data, encoding="cp1250").column("label").cells == ["Łożysko"]
    for name, cause in (("utf-8", "is not utf-8 text"), ("klingon", "is not known"), ("hex", "is not known")):
        with pytest.raises(InputError, match=cause):
            read_table("t.csv", ["x"], data=data, encoding=name)


PIECES = [
    "h",
    "load",
    "1",
    "0.5",
    "-2E+03",
    "1,5",
    ",",
    ";",
    "\t",
    " ",
    "|",
    "\n",
    "\n",
    '"',
    "#",
    "[mm]",
    ":",
    "Total",
]


@given(st.lists(st.sampled_from(PIECES), max_size=40), st.sampled_from([(), ("h", "load")]))
def test_any_text_is_a_table_or_a_clear_refusal(pieces, expected):
    try:
        table = read_table("t.csv", expected, data="".join(pieces).encode())
    except InputError as error:
        assert str(error).startswith("t.csv: ")
    else:
        assert all(len(column.cells) == len(table) for column in table.columns)
