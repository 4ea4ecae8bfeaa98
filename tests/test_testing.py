import subprocess
import sys

import numpy as np
import pint
import pytest

import tribo
from tribo.testing import approx

PROJECT = """
import tribo
from tribo.testing import checks

def solver(inputs):
    result = tribo.solve(inputs)
    return {{"viscosity": result["viscosity"] * {factor}, "mean_temperature": result["mean_temperature"]}}

test_bearing = checks(solver, only="journal-isoviscous-iterations")
"""


@pytest.mark.parametrize("factor", [1, 1.02])
def test_one_test_for_each_check(pytester, factor):
    pytester.makepyfile(PROJECT.format(factor=factor))
    result = pytester.runpytest_subprocess(
        "-v", "-k", "/viscosity or /mean_temperature or /sommerfeld or run]"
    )
    if factor == 1:  # the run as a whole is incomplete, and so no pass
        result.assert_outcomes(passed=17, xfailed=1, skipped=10)
    else:
        result.assert_outcomes(passed=8, failed=10, xfailed=1, skipped=9)


def test_the_plugin_imports_nothing_else():
    code = "import sys; a = set(sys.modules); import tribo.pytest_plugin; print(*set(sys.modules) - a)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert loaded == {"tribo", "tribo.pytest_plugin"}


def test_approx():
    assert pint.Quantity(25.4, "mm") == approx("1 in", rel=1e-9)
    assert pint.Quantity(np.array([1.0, 1.001]), "m") == approx("1 m", abs="2 mm")
    assert pint.Quantity(418.88, "rad/s") == approx("66.667 Hz", rel="0.01 %")
    assert pint.Quantity(66, "degC") == approx("150 F", abs="1 F")
    assert pint.Quantity(5, "delta_degC") == approx("9 F", rel=1e-9)
    for wrong in (
        pint.Quantity(5, "nm"),
        pint.Quantity(14, "ns"),
        14e-9,
        pint.Quantity(np.nan, "m"),
        [],
        None,
    ):
        assert wrong != approx("14 nm", rel=0.1)
    with pytest.raises(tribo.InputError, match="no default tolerance"):
        approx("1 m")


def test_checks_in_a_class_and_under_a_scope(spring, pytester):
    scope = 'format = 1\nmodel = "squeeze-film"\nuse = "x"\n[outputs]\nstiffness = "1 %"\ndamping = "1 %"'
    options = f"only='spring', reference={str(spring)!r}, scope={str(pytester.makefile('.toml', scope))!r}"
    pytester.makepyfile(f"from tribo.testing import checks\nclass TestMine:\n    test_it = checks({options})")
    result = pytester.runpytest_subprocess()
    outcomes = result.parseoutcomes()
    assert (outcomes["passed"] > 2 * 59, outcomes["failed"]) == (True, 1)
    result.stdout.fnmatch_lines(["*INCOMPLETE: no run of squeeze-film-axial*"])
