import json
from pathlib import Path

import numpy as np
import pint
import pytest

from tribo.cli import main
from tribo.errors import InputError
from tribo.studies.fit.run import fit

EXAMPLE = Path(__file__).parents[2] / "examples" / "relaxation.csv"
Quantity = pint.get_application_registry().Quantity
HERTZ = np.geomspace(0.1, 1000, 25)
OMEGA = 2 * np.pi * HERTZ
MODULI = 1 + 4 * 1j * OMEGA / (1j * OMEGA + 50)


def table(tmp_path, heading, *columns):
    path = tmp_path / "data.csv"
    path.write_text("\n".join([heading, *(",".join(map(str, row)) for row in zip(*columns, strict=True))]))
    return path


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stopped:
        main(["fit", *map(str, arguments)])
    return stopped.value.code or 0, *capsys.readouterr()


def test_the_example_gives_back_the_series_it_was_made_from():
    result = fit(EXAMPLE)
    assert result.amplitudes.m_as("MPa") == pytest.approx([200, 450, 900], rel=1e-3)
    assert (1 / result.rates).m_as("s") == pytest.approx([150, 2, 0.05], rel=1e-3)
    assert result.step("1 h").m_as("MPa") == pytest.approx(120, rel=1e-3)
    assert (result.met, result.weighting, result.warnings) == (True, "relative", ())


@pytest.mark.parametrize(
    ("heading", "columns", "unit"),
    [
        ("f,E_stor,E_loss\nHz,MPa,MPa", (HERTZ, MODULI.real, MODULI.imag), "MPa"),
        ("G'' [kPa],G' [MPa],omega [rad/s]", (1000 * MODULI.imag, MODULI.real, OMEGA), "MPa"),
        (
            "Speed (rpm),Storage modulus (psi),tan delta",
            (60 * HERTZ, MODULI.real, MODULI.imag / MODULI.real),
            "psi",
        ),
        ("frequency [Hz],stiffness [N/m],damping [N*s/m]", (HERTZ, MODULI.real, MODULI.imag / OMEGA), "N/m"),
        ("sigma,real,imaginary", (OMEGA, MODULI.real, MODULI.imag), ""),
        ("time [ms],T [degC],force [kN]", (HERTZ, 0 * HERTZ + 20, 1 + 4 * np.exp(-HERTZ / 20)), "kN"),
        ("t,E_s", (HERTZ / 1000, 1 + 4 * np.exp(-HERTZ / 20)), ""),
        ("T [degC],Time/ms,E/MPa", (0 * HERTZ + 20, HERTZ, 1 + 4 * np.exp(-HERTZ / 20)), "MPa"),
        ("t_ms,E_MPa", (HERTZ, 1 + 4 * np.exp(-HERTZ / 20)), "MPa"),
        ("t / ms,E / MPa", (HERTZ, 1 + 4 * np.exp(-HERTZ / 20)), "MPa"),
        ("Time (ms),Stress (Pa),Modulus (kPa)", (HERTZ, HERTZ, 1 + 4 * np.exp(-HERTZ / 20)), "kPa"),
        ("f [Hz],E' [MPa]", (HERTZ, MODULI.real), "MPa"),
        (
            "Step time,Angular frequency,Frequency,G',G''\ns,rad/s,Hz,Pa,Pa",
            (range(25), OMEGA, HERTZ, MODULI.real, MODULI.imag),
            "Pa",
        ),
        ("t,k(t)", (HERTZ / 1000, 1 + 4 * np.exp(-HERTZ / 20)), ""),
    ],
)
def test_columns_are_told_by_their_units_and_names(tmp_path, heading, columns, unit):
    result = fit(table(tmp_path, heading, *columns), terms=1)
    assert result.rates.magnitude == pytest.approx([50])
    assert result.amplitudes.m_as(unit) == pytest.approx([4])
    assert result.equilibrium.m_as(unit) == pytest.approx(1)


def test_arrays_are_fitted_and_hertz_counts_cycles():
    result = fit((Quantity(HERTZ, "Hz"), Quantity(MODULI, "N/mm")), terms=1)
    assert result.rates.m_as("1/s") == pytest.approx([50])
    assert result.modulus(Quantity(HERTZ, "Hz")).m_as("N/mm") == pytest.approx(MODULI)
    with pytest.raises(InputError, match="has no unit"):
        result.modulus(HERTZ)


def test_columns_can_be_named(tmp_path):
    path = table(tmp_path, "f [Hz],b [Pa],a [Pa]", HERTZ, MODULI.imag, MODULI.real)
    assert fit(path, terms=1, columns=["f", "a", "b"]).rates.magnitude == pytest.approx([50])


def test_columns_with_no_heading_go_by_number_and_take_units(tmp_path):
    path = table(tmp_path, "", HERTZ, 1 + 4 * np.exp(-HERTZ / 20))
    assert fit(path, columns="1 [ms],2 [kN]").rates.m_as("1/s") == pytest.approx([50], rel=1e-3)
    with pytest.raises(InputError, match=r"--columns '1 \[s\]"):
        fit(path)


def test_of_an_instruments_steps_the_frequency_sweep_is_taken(tmp_path):
    heading = "strain [%],omega [rad/s],G' [Pa],G'' [Pa]"
    first = f"[step]\n{heading}\n1,10,5,1\n2,10,5,1\n3,10,4,1\n\n[step]\n{heading}"
    path = table(tmp_path, first, [1] * 25, OMEGA, MODULI.real, MODULI.imag)
    assert fit(path).rates.magnitude == pytest.approx([50], rel=1e-3)


def test_noise_is_not_called_a_disagreement(tmp_path):
    noise = 1 + 0.05 * np.random.default_rng(1).standard_normal((2, 25))
    path = table(tmp_path, "f [Hz],E' [Pa],E'' [Pa]", HERTZ, MODULI.real * noise[0], MODULI.imag * noise[1])
    assert not any("do not trust" in warning for warning in fit(path).warnings)


def test_values_that_reach_zero_are_weighed_evenly(tmp_path):
    times = np.linspace(0, 10, 41)
    result = fit(table(tmp_path, "t [s],F [N]", times, (3 * np.exp(-2 * times)).round(4)), equilibrium=False)
    assert result.weighting == "absolute"
    assert "errors are absolute" in result.warnings[0]
    assert result.rates.magnitude == pytest.approx([2], rel=1e-3)


def test_rising_data_is_not_passed_off_as_fitted(tmp_path):
    result = fit(table(tmp_path, "t [s],x [mm]", HERTZ, np.sqrt(HERTZ)))
    assert result.met is False
    assert "does not relax" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("f,storage,loss\n1,2,3\n2,3,4", {}, "cycles or radians"),
        ("w [1/s],storage,loss\n1,2,3\n2,3,4", {}, "cycles or radians"),
        ("f [Hz],a [Pa],b [Pa]\n1,2,3\n2,3,4", {}, "storage and the loss"),
        ("t [s],a [Pa],b [Pa]\n1,2,3\n2,3,4", {}, "step response among 'a', 'b'"),
        ("t [s],E [Pa]\n1,3\n-2,2\n3,1", {}, "line 3, column 't': is negative"),
        ("t [s],E [Pa]\n1,3\n2,oops\n3,1\n4,1", {}, "line 3, column 'E'"),
        ("t [s],J [1/Pa]\n1,3\n2,2\n3,1", {}, "is no unit of modulus"),
        ("t [s],E [Pa]\n1,3\n2,2\n3,1", {"terms": 2}, "too few"),
        ("t [s],E [Pa]\n1,3\n2,2\n3,0", {"weighting": "relative"}, "cannot be relative"),
        ("t [s],E [Pa]\n1,-3\n2,-2\n3,-1", {}, "no positive values"),
        ("t [s],E [Pa]\n1,3\n2,2\n3e200,1", {}, "outside the limits"),
        ("t [s],E [Pa]\n1,3\n2,2\n3,1", {"columns": ["t", "EE"]}, "is not a column"),
    ],
)
def test_a_table_that_cannot_be_fitted_says_why(tmp_path, text, options, message):
    (tmp_path / "data.csv").write_text(text)
    with pytest.raises(InputError, match=message) as raised:
        fit(tmp_path / "data.csv", **options)
    assert "data.csv" in str(raised.value)


def test_the_command_prints_si_json_and_plots(capsys, tmp_path):
    status, out, _ = run(capsys, EXAMPLE, "--json", "--terms", 3, "--plot", tmp_path / "fit.svg")
    assert status == 0
    assert json.loads(out)["equilibrium"] == {"value": pytest.approx(120e6, rel=1e-3), "unit": "Pa"}
    assert "<svg" in (tmp_path / "fit.svg").read_text("utf-8")


def test_a_tolerance_that_is_asked_for_and_missed_exits_1(capsys, tmp_path):
    path = table(tmp_path, "f [Hz],E' [Pa],E'' [Pa]", HERTZ, MODULI.real, 3 * MODULI.imag)
    status, out, err = run(capsys, path, "--tolerance", "2%")
    assert status == 1
    assert "storage:" in out
    assert "No series meets the tolerance of 2 %" in err
    assert run(capsys, path)[0] == 0
    assert run(capsys, path, "--tolerance", "2")[0] == 2


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        *(
            (f"t (s),{name} (MPa)", "logarithm")
            for name in ("log10(E)", "log E", "logE", "ln_G", "LogModulus")
        ),
        ("log t (s),E (MPa)", "logarithm"),
        *(
            (f"t (s),{name} (MPa)", "factor")
            for name in ("E x 10^-3", "E×10³", "E*1e-3", "E x1000", "10^3 E")
        ),
    ],
)
def test_a_column_that_is_not_the_quantity_itself_is_refused(tmp_path, heading, cause):
    with pytest.raises(InputError, match=cause):
        fit(table(tmp_path, heading, [1, 2, 3, 4], [4, 3, 2.5, 2.3]), terms=1)


@pytest.mark.parametrize("name", ["Logged modulus", "Analog 1", "Emax 10", "E10"])
def test_a_name_that_only_looks_so_is_read(tmp_path, name):
    times = np.arange(1.0, 9)
    found = fit(table(tmp_path, f"t (s),{name} (MPa)", times, 2 + np.exp(-times)), terms=1)
    assert found.equilibrium.m_as("MPa") == pytest.approx(2)
