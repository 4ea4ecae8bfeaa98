"""Each file in `files/` through its command. Those to fit were made from 100 + 900 exp(-t / 1 s)."""

import csv
from pathlib import Path

import pytest

import tribo
from tribo.errors import InputError
from tribo.resources import EXAMPLES

FILES = Path(__file__).parent / "files"
SHORT = {"model": "journal", "method": "short", "viscosity": "20 cP", "load": "1 kN", "speed": "4000 rpm"}
SHORT |= {"radius": "25 mm", "length": "12 mm", "radial_clearance": "30 um"}


@pytest.mark.parametrize(
    ("name", "options", "taken"),
    [
        ("label-cell.txt", {}, "Angular Frequency [rad/s], G' [Pa], G'' [Pa]"),
        ("percent-comments.txt", {}, "Time [s], Reaction force [N]"),
        ("blank-unit-cell.txt", {}, "Freq [rad/s], G' [Pa], G\" [Pa]"),
        ("omega-per-second.csv", {}, "Angular Frequency [rad/s]"),
        ("two-blocks.txt", {}, "Loss modulus [Pa] from lines 9 to 17"),
        ("old-workbook.xls", {}, "from sheet"),
        ("t-and-T.csv", {"columns": "t,E"}, "t [s], E [MPa]"),
        ("two-temperatures.csv", {"where": "T=20"}, "lines 2 to 10"),
        ("two-temperatures.csv", {"where": "T=68 degF"}, "lines 2 to 10"),
        ("loss-floor.csv", {"columns": "omega,storage"}, "omega [rad/s], storage [MPa] from"),
    ],
)
def test_fit(name, options, taken):
    found = tribo.fit(FILES / name, **options)
    assert found.rates.m_as("1/s") == pytest.approx([1], rel=1e-3)
    assert (found.amplitudes / found.equilibrium).m_as("") == pytest.approx([9], rel=1e-3)
    assert found.equilibrium.m_as(found._response.unit) == pytest.approx(100, rel=1e-3)
    assert taken in found.taken


def test_fit_says_that_curves_were_pooled(tribo_command):
    done = tribo_command("fit", FILES / "two-temperatures.csv")
    assert "times repeat at several temperatures of 'T' (20, 60)" in done.err
    assert '--where "T=20"' in done.err
    assert "noisy" not in done.err


@pytest.mark.parametrize("options", [{}, {"terms": 3}])
def test_fit_says_that_loss_and_storage_disagree(options):
    warnings = " ".join(tribo.fit(FILES / "loss-floor.csv", **options).warnings)
    assert "loss and storage disagree" in warnings
    assert "from 100 to 999.9 MPa" in warnings


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("refinement-level.csv", ["--levels", "Refinement"]),
        ("second-grid-column.csv", ["--size", "h"]),
        ("markdown.md", []),
        ("tecplot.dat", []),
        ("no-heading.dat", ["--size", 1]),
    ],
)
def test_converge(tribo_command, name, options):
    done = tribo_command("converge", FILES / name, "--order", 2, "--json", *options)
    (found,) = done.json()["outputs"].values()
    assert (done.status, found["order"], found["extrapolated"]) == pytest.approx((0, 2, 100))


def test_levels_that_are_not_named_keep_their_reading_with_a_warning():
    study = tribo.converge_table(FILES / "refinement-level.csv", order=2)
    assert study.sizes == pytest.approx((1, 4 / 3, 2))
    assert "consecutive whole numbers" in study.warnings[0]


@pytest.mark.parametrize("name", ["fortran-touching.out", "unit-suffix.csv"])
def test_check(work, tribo_command, name):
    done = tribo_command("check", "friswell", FILES / name, "--no-site", "--out", "out", "--json")
    assert done.status == 0
    assert any(check.verdict == "pass" for check in tribo.check("friswell", FILES / name).checks)


def test_sweep_of_merged_cells(work, tribo_command):
    done = tribo_command(
        "sweep", EXAMPLES / "journal.toml", "--designs", FILES / "merged-cells.xlsx", "--out", "r.csv"
    )
    assert "Read load [N], speed [rpm] from sheet 'Sheet1', lines 2 to 4." in done.out
    with Path("r.csv").open(encoding="utf-8") as stream:
        assert [float(row["speed [rpm]"]) for row in csv.DictReader(stream)] == pytest.approx([2500] * 3)


def test_sweep_refuses_formulas_with_no_value():
    with pytest.raises(InputError, match="cell B2 holds a formula with no saved value"):
        tribo.sweep(SHORT, designs=FILES / "unsaved-formulas.xlsx")


def test_sweep_carries_remarks_along():
    frame = tribo.sweep(SHORT, "length=10 mm;12 mm", designs=FILES / "remarks-column.csv")
    assert list(frame["Remarks"].fillna("")) == ["spare", "spare", "", ""]
    assert list(frame["load [N]"]) == [2500, 2500, 4250, 4250]


@pytest.mark.filterwarnings("ignore:Line")
@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("label,load [N]\na,100\nb,200\nTotal,300\n", "ab"),
        ("label,load [N]\na,100\nb,200\n\nAverage:,150\n", "ab"),
        ("label,load [N]\na,100\nb,200\nc,400\n,700\n", "abc"),
        ("label,load [N]\nmin,100\nmax,200\nmean,150\n", ["min", "max", "mean"]),
        ("label,load [N]\na,100\nb,200\nmax,900\n", ["a", "b", "max"]),
        ("```\nlabel,load [N]\na,100\nb,\n```\n", "ab"),
        ("label,load [N]\na,100\nb,200\n,\nDraft,\n", "ab"),
        ("label,load [N]\na,100\nb,200\nSource: the rig,\n", "ab"),
        ("label,load [N]\na,100\nb,200\n\nPrepared by,the rig's owner\n", "ab"),
        ("label,load [N]\na,100\nb,200\n\npart,price,stock\nshaft,12,3\n", "ab"),
        ("No.,label,load_N,cost [EUR],Date\n1,a,100,5,2024-01-02\n2,b,200,6,2024-01-03\n", "ab"),
    ],
)
@pytest.mark.filterwarnings("ignore:No input is given")
def test_sweep_solves_only_the_designs(work, text, labels):
    Path("d.csv").write_text(text, "utf-8")
    frame = tribo.sweep(SHORT, designs="d.csv")
    assert (list(frame["label"]), set(frame["status"])) == (list(labels), {"ok"})


@pytest.mark.parametrize(
    "text",
    [
        "load [N],mehtod\n100,long\n",
        "load [N],theory\n100,short\n",
        "load [N],RPM\n100,3000\n",
        "load [N],shaft\n100,3000rpm\n",
        "speed [rpm],weight [kN]\n100,3\n",
    ],
)
def test_sweep_refuses_a_column_that_may_be_an_input(work, text):
    Path("d.csv").write_text(text, "utf-8")
    with pytest.raises(InputError, match="is not an input"):
        tribo.sweep(SHORT, designs="d.csv")
