import random
import shutil
import subprocess
from contextlib import suppress

import pytest

from tribo.harness.calling.listing.fields import Unread
from tribo.harness.calling.listing.read import Listing
from tribo.harness.calling.solver_file import ProgramOutput

TABLE = """ PAD RESULTS
  PAD   LOAD (LB)   K11
 -----  ---------  -----
    1   0.10E+03-0.25E+02
    2   0.20E+03  3.5
 TOTAL  0.30E+03  -21.5

    9   9.0  9.0
"""
PADS = " PAD     TILT    POWER    FLOW\n   1     0.41    610.0    1.20\n TOTAL          1310.5    2.55"
PASSES = " PASSES\n  IT    HMIN\n   1    45.00\n   2    39.10\n{}\n   3    37.00\n"
CSV = "power [W],peak [MPa],film [um]\n1310.5,2.217,37.0\n"


def read_number(text, taken):
    return Listing(text).read(taken).value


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


@pytest.mark.parametrize(
    ("text", "keys", "value"),
    [
        (CSV, {"after": "peak [MPa]"}, 2.217),
        (CSV, {"heading": "film [um]"}, 37),
        (PADS, {"row": "TOTAL", "heading": "POWER"}, 1310.5),
        (PADS, {"row": 1, "heading": "FLOW"}, 1.2),
        *((PASSES.format(gap), {"after": "PASSES", "row": -1, "column": 2}, 37) for gap in (
            "", " *** WARNING 12 ***", "\f PROGRAM X  PAGE 2\n  IT    HMIN",
            "1 PROGRAM X  PAGE 2", " 2 PADS LIFT",
        )),
        (PASSES.format("") + "\n  PAD   LOAD\n   4    99.00",
            {"after": "PASSES", "row": -1, "column": 2}, 37),
        (" 1.5  2.5\nNOTE\n 3.5  4.5\nEND\n 5.5  6.5", {"row": -1, "until": "END"}, 3.5),
        (" FILM\n0\n     37.00", {"after": "FILM"}, 37),
        (" KYY =  0.1719E 09", {"after": "KYY"}, 1.719e8),
        ("K =\n\n   1.0e+08 *\n\n    1.5120    0.8840\n", {"after": "K =", "row": 1}, 1.512e8),
        ("  1310.5 power\n  2.217 peak\n  37.0 film", {"before": "peak"}, 2.217),
        ("**  1234.56  78.90", {"row": 1, "column": 2}, 1234.56),
        ("KXX= 2*150000000.0", {"after": "KXX"}, 1.5e8),
        ("1,2346E+03  7,8900E+01", {"row": 1, "column": 2}, 78.9),
        ("12,50  3,75", {"row": 1, "column": 2, "decimal": ","}, 3.75),
        ("X 1.-100", {"after": "X"}, 1e-100),
        ("12000.34000.", {"row": 1, "characters": (7, 12)}, 34000),
        ("  1.0  2.0  3.0\n  4.0       6.0", {"row": 2, "column": 3}, 6),
        ("E 1\nE 2\nE 3", {"after": "E", "occurrence": 2}, 2),
        (" STATUS\n0\n LOAD\n123063.553", {"after": "LOAD"}, 123063.553),
        ("K =\n  2×2 single matrix\n   1.5  2.5", {"after": "K =", "row": 1}, 1.5),
        ("** LOAD ** 12.5", {"after": "LOAD"}, 12.5),
    ],
)  # fmt: skip
def test_what_real_programs_print(text, keys, value):
    assert read_number(text, ProgramOutput(**keys)) == pytest.approx(value, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        (PADS, {"row": "TOTAL", "column": 2}, "`heading`"),
        ("  1310.5 power\n  2.217 peak\n  37.0 film", {"after": "peak"}, "`before`"),
        ("PASSES **   FILM  2.50", {"after": "PASSES"}, "in place of a number"),
        ("12000.34000.", {"row": 1}, "touch"),
        ("123.4-100", {"row": 1}, "touch"),
        ("12,50  3,75", {"row": 1, "column": 2}, "decimal"),
        (
            " T\n IT  LOAD\n NO CONVERGENCE\n\n NO  MU\n  1  30.0",
            {"after": "T", "row": 1, "column": 2},
            "empty",
        ),
        ("LOAD NOT CONVERGED AFTER 50 ITERATIONS", {"after": "LOAD"}, "failure"),
        (" 1  9.5\n 2  9.1\n GRID REFINED\n 1  8.0\n 2  7.9", {"row": -1, "column": 2}, "`until`"),
        ("LOAD:      FRICTION: 3.2", {"after": "LOAD"}, "another label"),
        ("LOAD 12 345.6", {"after": "LOAD"}, "thousands"),
        ("LOAD 1.2345 x 10^3", {"after": "LOAD"}, "power of ten"),
        ("A\n 1  2.5\nB\n NO  MU\n 1  3.5\nTOTAL 3.5", {"after": "A", "row": "TOTAL"}, "later table"),
        ("LOAD AT 3000 RPM = 1234.5", {"after": "LOAD"}, "all of the label"),
        ("LOAD:      FRICTION: 3.2", {"after": "LOAD:"}, "another label"),
        ("LOAD = - 123.4 N", {"after": "LOAD"}, "sign"),
        ("   LOAD     PAD 1\n   123.4     4.5", {"after": "LOAD"}, "`heading`"),
        ("LOAD, 10**3 LB = 1.2345", {"after": "LOAD"}, "power of ten"),
        ("load =\n\n   1.2345e+03 + 5.6000e+02i", {"after": "load ="}, "complex"),
        (" N   LOAD\n 1  100.0\n 2  110.0\n    -----\n    210.0", {"heading": "LOAD", "row": -1}, "a sum"),
        ("   LOAD     FRIC\n  1000 LB     LB\n   1.23     4.5", {"after": "LOAD"}, "row of units"),
        ("A\n PAD1  6.0\n\nB\n PAD1  3.0\n TOTAL  3.0", {"after": "A", "row": "TOTAL"}, "later table"),
        ("1,,3", {"row": 1, "column": 2}, "blank"),
        (" 1.5  2.5\nNOTE\n 3.5  4.5", {"row": -1}, "`until`"),
    ],
)
def test_a_refusal_says_which_key_settles_it(text, keys, cause):
    with pytest.raises(Unread, match=cause):
        read_number(text, ProgramOutput(**keys))


def random_table(pick):
    """Fortran statements that print a table, with each column's width. A blank cell's value is None."""
    forms = pick.choices(["F9.2", "F7.1", "E12.4", "D13.5", "ES11.3", "G13.4", "F12.5"], k=pick.randint(2, 5))
    widths = [4, *(int(form.lstrip("DEFGS").partition(".")[0]) for form in forms)]
    head = "write(*,'(A)') '" + "".join(f"C{n}".rjust(w - 4 * ("G" in f)).ljust(w) for n, (w, f) in
        enumerate(zip(widths, ["I", *forms], strict=True))) + "'"  # fmt: skip
    lines = ["write(*,'(A)') ' RESULTS'", head]
    for row in range(1, pick.randint(3, 9)):
        values = [
            None if pick.random() < 0.08 else pick.uniform(-1, 1) * 10 ** pick.uniform(0, 5) for _ in forms
        ]
        form = ",".join(f if v else f"{w}X" for f, v, w in zip(forms, values, widths[1:], strict=True))
        lines.append(f"write(*,'(I4,{form})') " + ",".join([str(row), *(f"{v:.6f}d0" for v in values if v)]))
        breaks = [["write(*,*)"], ["write(*,*) '** SLOW **'"], ["write(*,'(A)') char(12)//' PAGE 2'", head]]
        lines += pick.choice([[]] * 12 + breaks)
    return [*lines, "write(*,'(A)') '@'"], widths


@pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
def test_tables_that_gfortran_prints_are_read_rightly_or_refused(work):
    """The right number is what stands in the format's own characters."""
    pick = random.Random(0)
    tables = [random_table(pick) for _ in range(150)]
    (work / "t.f90").write_text("\n".join(line for lines, _ in tables for line in lines) + "\nend\n")
    subprocess.run(["gfortran", "-ffree-line-length-none", "t.f90", "-o", "t"], check=True)
    printed = subprocess.run([work / "t"], capture_output=True, text=True).stdout.split("@\n")
    legible = read = 0
    for text, (_, widths) in zip(printed, tables, strict=False):
        rows = [line for line in text.split("\n") if line[:4].strip().isdecimal()]
        for number, row in enumerate(rows, 1):
            for column in range(1, len(widths)):
                field = row[sum(widths[:column]) : sum(widths[: column + 1])].strip(" *").replace("D", "E")
                by_count = any(
                    r[sum(widths[:c]) : sum(widths[: c + 1])].strip() for c in range(column) for r in rows
                )
                for keys in [{"heading": f"C{column}"}, *[{"column": column + 1}] * by_count]:
                    legible += bool(field)
                    with suppress(Unread):
                        at = -1 if row is rows[-1] else number
                        value = read_number(text, ProgramOutput(after="RESULTS", row=at, **keys))
                        assert field and value == float(field), (text, at, keys)
                        read += 1
    assert read >= 0.95 * legible > 1000
