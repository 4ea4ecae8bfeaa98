import json
from pathlib import Path

import pytest

from tribo.cli import main
from tribo.errors import InputError
from tribo.studies.converge.run import converge, converge_table

EXAMPLES = Path(__file__).parents[2] / "examples"
PLATE = Path(__file__).with_name("plate.toml")
SERIES_STIFFNESS = 28651.31  # N/m, from the plate's exact series


def run(capsys, *words):
    with pytest.raises(SystemExit) as stop:
        main([str(word) for word in words])
    return stop.value.code, *capsys.readouterr()


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "grids.csv").write_text(text, encoding="utf-8")
        return tmp_path / "grids.csv"

    return write


@pytest.mark.parametrize("refinement", [0.25, 1, 4])
def test_a_designs_uncertainty_covers_its_true_error_closely(refinement):
    found = converge(PLATE, refinement=refinement)["stiffness"]
    error = abs(found.value.m_as("N/m") - SERIES_STIFFNESS)
    assert error < found.uncertainty.m_as("N/m") < 2 * error
    assert found.order == pytest.approx(2, abs=0.1)


def test_solve_reports_the_same_uncertainty(capsys):
    _, solved, _ = run(capsys, "solve", PLATE, "--uncertainty", "--json")
    _, studied, _ = run(capsys, "converge", PLATE, "--json")
    solved, studied = (json.loads(text)["outputs"]["damping"] for text in (solved, studied))
    assert (solved["value"], solved["uncertainty"]) == (studied["value"], studied["uncertainty"])


def test_errors_that_cancel_still_give_every_output_a_small_uncertainty():
    study = converge(EXAMPLES / "spherical-pad.toml")
    assert not study.diverging
    assert all(one.uncertainty <= 0.005 * abs(one.value) for one in study.estimates.values())


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("h [mm],load [N]\n0.4,26.001\n0.1,11.001\n0.2,14.001\n", {}),
        (
            "Mesh;Cells;load [N]\ncoarse;100;26,001\nmedium;400;14,001\nfine;1600;11,001\nx;25;70,5\n",
            {"dimensions": 2},
        ),
        ("grid,load [N]\n10x5,26.001\n20 x 10,14.001\n40×20,11.001\n", {}),
        ("grid,load [N]\n10x5,26.001\n20x5,14.001\n40x5,11.001\n", {}),
        ("refinement,load [N]\n1,26.001\n2,14.001\n4,11.001\n", {}),
        ("n,h,load [N]\n1,7,26.001\n2,7,14.001\n4,7,11.001\n", {"cells": "n", "dimensions": 1}),
        ('cells,load [N]\n"1,000",26.001\n"8,000",14.001\n"64,000",11.001\n', {"dimensions": 3}),
        ("cells;load [N]\n250;26,0010\n1.000;14,0010\n4.000;11,0010\n", {"dimensions": 2}),
        ("step,dx,N [kN],load [N]\n1,4,9.6,26.001\n2,2,8.4,14.001\n3,1,8.1,11.001\n", {}),
        ("#,h,load\n1,4 um,26.001 N\n2,2 um,14.001 N\n3,1 um,11.001 N\n", {}),
        ("grid,h,load [N]\n1,4,26.001\n2,2,14.001\n3,1,11.001\nExtrapolated,,10\n", {}),
        ("level,load [N]\n0,26.001\n1,14.001\n2,11.001\n", {"levels": "level"}),
        ("grid,load [N]\n1,11.001\n2,14.001\n3,26.001\n", {"levels": "grid", "ratio": 0.5}),
        ("h,nodes,load [N],order\n4,9,26.001,-\n2,25,14.001,-\n1,81,11.001,2\n", {}),
    ],
)
def test_each_way_of_giving_the_grid(table, text, options):
    found = converge_table(table(text), order=2, **options)["load"]
    assert (found.order, found.extrapolated) == pytest.approx((2, 10.001))
    assert (found.unit, found.asymptotic) == ("N", True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,load\n1,1\n2,2\n4,5\n", "no column is the grid"),
        ("dt,h,load\n1,4,1\n2,2,2\n4,1,5\n", "could each be the grid"),
        ("cells,h,load\n100,3.0,1\n400,2.0,2\n1600,1.0,5\n", "contradicted by 'cells'"),
        ("cells,load\n1,1\n2,2\n4,5\n", "--dimensions"),
        ("h,load\n1,1\n2,2\n", "three grids"),
        ("h,load\n1,1\n2,2\n2,3\n", "1.001"),
        ("h,load,flow\n1,1,1\n2,,2\n4,5,5\n", "line 3"),
        ("h,load,flow\n1,1,1\n2,2,2\n4,NaN,5\n", "line 4"),
        ("step,nodes,load\n1,100,1\n2,400,2\n3,1600,5\n", "contradicted by 'nodes'"),
        ("refinement,dofs,load\n2,16,1\n3,64,2\n4,256,5\n", "contradicted by 'dofs'"),
        ("size,nodes,load\n10,100,1\n20,400,2\n40,1600,5\n", "contradicted by 'nodes'"),
    ],
)
def test_an_unclear_table_is_refused_by_name(table, text, message):
    with pytest.raises(InputError, match=f"grids.csv.*{message}"):
        converge_table(table(text))


def test_wrong_dimensions_are_caught_by_a_column_of_spacings(table):
    with pytest.raises(InputError, match="contradicted by 'h'"):
        converge_table(table("cells,h,load\n1,4,5\n4,2,2\n16,1,1\n"), cells="cells", dimensions=1)


def test_rounded_values_are_not_called_exact(table):
    study = converge_table(table("h,load\n1,0.97\n2,0.97\n4,0.97\n"), order=2)
    assert study["load"].uncertainty == 0.005
    assert "more digits" in study.warnings[0]


def test_a_diverging_table_fails(capsys, table):
    status, out, error = run(capsys, "converge", table("h,load\n1,1.03\n2,1.01\n4,1.005\n"))
    assert (status, "divergent" in out, "No error estimate for load" in error) == (1, True, True)


def test_the_example_table_prints_and_plots(capsys, tmp_path):
    plot = tmp_path / "study.svg"
    status, out, _ = run(capsys, "converge", EXAMPLES / "grid-study.csv", "--order", 2, "--plot", plot)
    assert (status, out.count("monotonic, asymptotic"), plot.exists()) == (0, 2, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((PLATE, "--order", 2), "--order"),
        ((PLATE, "--refinement", 1, "--refinement", 2), "three grids"),
        ((PLATE, "--refinement", 1, "--refinement", 2, "--refinement", 400), "at most 4"),
        ((EXAMPLES / "grid-study.csv", "--refinement", 1), "--refinement"),
        ((EXAMPLES / "grid-convergence.toml",), "uses no grid"),
    ],
)
def test_misuse_exits_2(capsys, words, message):
    status, _, error = run(capsys, "converge", *words)
    assert (status, message in error) == (2, True)


def test_a_coefficient_near_zero_is_judged_beside_its_matrix():
    study = converge(EXAMPLES / "journal-lemon.toml")
    assert abs(study["cxy"].value) < 0.01 * study["cyy"].value
    assert study.diverging == ()
