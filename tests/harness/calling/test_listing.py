import pytest

from tribo.harness.calling.listing import Unread, read_number
from tribo.harness.calling.solver_file import ProgramOutput

TABLE = """ PAD RESULTS
  PAD   LOAD (LB)   K11
 -----  ---------  -----
    1   0.10E+03-0.25E+02
    2   0.20E+03  3.5
 TOTAL  0.30E+03  -21.5

    9   9.0  9.0
"""


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("LOAD ..... 0.110664E+06", 110664),
        ("LOAD = -1.5D-03 LB", -0.0015),
        ("LOAD 0.15+104", 0.15e104),
        ("LOAD  -.25", -0.25),
        ("LOAD.......12.5", 12.5),
        ("LOAD (LB/IN**2) 7", 7),
        ("LOAD, LB/FT2 AT K11, M^3 S-1: 7.", 7),
        ("LOAD (1/S) 7", 7),
        ("LOAD (EQ. 12) = 7", 7),
        ("UNLOAD 1\nLOADING 2\nLOAD 3 DRAG 4", 3),
        ("LOAD\n ------\n\n   7.5  8.5", 7.5),
        ("LOAD 7\nSUMMARY: LOAD 7.0", 7),
    ],
)
def test_the_first_number_after_a_label(text, value):
    assert read_number(text, ProgramOutput(after="LOAD")) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("LOAD ********  DRAG 4", "in place of a number"),
        ("LOAD  NaN\nDRAG 4", "in place of a number"),
        ("LOAD -Infinity 4", "in place of a number"),
        ("LOAD 1.#QNAN", "in place of a number"),
        ("LOAD\n*******\n4", "number"),
        ("LOAD .....\nDRAG ..... 4", "no number"),
        ("LOAD =    DRAG = 4", "another label"),
        ("LOAD =    DRAG 4", "another label"),
        ("LOAD ....  DRAG .... 4", "another label"),
        ("LOAD 1\nLOAD 2", "printed 2 times"),
        ("LOAD 12,5", "comma"),
        ("LOAD 1,234.5", "comma"),
        ("LOAD......125E+01", "in doubt"),
        ("LOAD-----1.5", "in doubt"),
        ("LOAD 12.50100.25", "touch"),
        ("LOAD, LB12.5", "touch"),
        ("LOAD 1E999", "too large"),
        ("DRAG 4", "not printed"),
    ],
)
def test_a_doubtful_number_is_not_read(text, cause):
    with pytest.raises(Unread, match=cause):
        read_number(text, ProgramOutput(after="LOAD"))


@pytest.mark.parametrize(("occurrence", "value"), [("first", 1), ("last", 3)])
def test_a_label_that_each_iteration_prints(occurrence, value):
    assert read_number("E  R 1\nE R 2\nE R 3", ProgramOutput(after="E R", occurrence=occurrence)) == value


@pytest.mark.parametrize(
    ("row", "column", "value"), [(1, 2, 100), (1, 3, -25), (-1, 3, 3.5), ("TOTAL", 2, -21.5)]
)
def test_a_cell_of_a_table(row, column, value):
    assert read_number(TABLE, ProgramOutput(after="PAD RESULTS", row=row, column=column)) == value


def test_a_table_with_commas_and_no_label():
    assert read_number("x,y\n1,2.5\n3,4e2\n", ProgramOutput(row=2, column=2)) == 400


@pytest.mark.parametrize(
    ("text", "row", "cause"),
    [
        (TABLE, 3, "no row 3"),
        ("1 2 3\n4   6", 2, "blank"),
        ("1 ********** 3 4", 1, "number"),
        ("****** 3 4", 1, "overflowed"),
        ("1.50100.25 3", 1, "touch"),
    ],
)
def test_columns_that_cannot_be_counted(text, row, cause):
    with pytest.raises(Unread, match=cause):
        read_number(text, ProgramOutput(row=row, column=2))
