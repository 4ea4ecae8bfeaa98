import math

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tribo.errors import InputError
from tribo.units import KINDS, from_si, parse_number, pretty, to_si
from tribo.units.convert import root_from_pint
from tribo.units.everyday import EVERYDAY
from tribo.units.spelling import readings

# Exact by definition: the inch, the pound and standard gravity.
INCH, POUND = 0.0254, 0.45359237
LBF = POUND * 9.80665
PSI = LBF / INCH**2
TURN = 2 * math.pi

READINGS = {
    "speed": (["4000 rpm", "4000 RPM", "4000 rev/min", "4000 1/min", "4000 min^-1", "4000 r/min",
               "4000 min⁻¹", "4 000 rpm", "4000/min", "4000 r.p.m."], 4000 * TURN / 60),
    "frequency": (["50 Hz", "50 hz", "0.05 kHz", "50 1/s", "3000 rpm", "50 cps", "18000 deg/s"], 50 * TURN),
    "temperature": (["150 degF", "150 °F", "150 F", "150°F", "150 deg F", "150 ℉", "609.67 R",
                     "150 oF"], 609.67 / 1.8),
    "temperature_difference": (["5 degF", "5 °F", "5 F", "5 delta_degF"], 5 / 1.8),
    "force": (["947 lbs", "947 lb", "947 lbf", "947 LBS", "947 lbs.", f"{947 * POUND} kgf",
               "0.947 klb"], 947 * LBF),
    "mass": (["2 lb", "2 lbm", "2 lbs", "0.001 ton", f"{2 * POUND} kgs"], 2 * POUND),
    "kinematic_viscosity": (["32 cSt", "32 cs", "32 cS", "32 mm2/sec"], 32e-6),
    "gap": (["0.9 mil", "0.9 mils", "0.9 thou", "0,0009 in", "22.86 µm", "22.86 μm"], 22.86e-6),
    "length": (["1 1/2 in", "1-1/2 in", "1½ in", "3/2 in", '1.5"', "38,1 mm", "3.81D1 MM",
                "38.1 Mm", "３８．１ mm"], 1.5 * INCH),
    "viscosity": (["20 cp", "20 cP", "20 mPas", "20 mPa·s", "20 mPa.s", "0.02 Ns/m²", "0.02 Pa s",
                   "20 CPS", "20 mPa . s", "0.02 kg/ms", "0.2 g/cms", "20 мПа·с",
                   "20 MPA*S", "2 x 10^-2 Pa-s", f"{2e4 / PSI} µreyn", f"{0.02 / PSI} lb s/in^2"], 0.02),
    "torque": (["3 Nm", "3 N m", "3000 Nmm", "0.003 kNm", f"{3 / LBF / INCH} in-lb"], 3.0),
    "conductivity": (["0.13 W/mK", "0.13 W/m K", "0.13 W/(m·K)", "0.13 W/m/K", "0.13 W/m°C"], 0.13),
    "heat_transfer": (["80 W/m2K", "80 W/(m^2 K)", "80 W m^-2 K^-1"], 80.0),
    "specific_heat": (["2 kJ/kgK", "2000 J/(kg*degC)"], 2000.0),
    "damping": (["300 Ns/m", "0.3 kNs/m", "300 kg/s", "0.3 N*s/mm", "300 N*s/m/radian",
                 "300 N/m/s", f"{300 / LBF * INCH} lb/in/sec"], 300.0),
    "angular_damping": (["0.24 Nms/rad", "0.24 Nm s/rad", f"{math.radians(0.24)} N*m*s/deg"], 0.24),
    "inertia": ([f"{1 / POUND / INCH**2} lb*in^2", f"{1 / LBF / INCH} lb*in*s^2", "1 kgm2"], 1.0),
    "pressure": (["1 bar", "1 bara", "0.1 mpa", "0.1 N/mm2", f"{1e5 / PSI} psia", "1 bar(a)",
                  "1 bar abs", "100 kPa (a)", f"{760 / 1.01325} Torr"], 1e5),
    "density": (["0.87 gr/cm3", "0.87 gm/cc", "0.87 g/ML", "0.87 mt/m3", "870 kg_m3"], 870.0),
    "leakage": (["36 ML/h", "36 Ml/hr", "0.036 lt/h", "0.6 ccm"], 1e-8),
    "flow": (["2 cfm", "2 CFM", "120 cfh"], 2 * (12 * INCH) ** 3 / 60),
    "gauge_pressure": (["2 bar(g)", "2 bar g", "200 kPag", "0.2 MPa (gauge)", "2 barg"], 2e5),
    "tilt_rate": (["2 rad/s", "2 1/s"], 2.0),
    "integer": (["1,000", "1 000", "1000"], 1000),
    "angle": (["90 deg", "90°", "0.25 rev"], TURN / 4),
    "number": (["5 %", "0,05", 0.05], 0.05),
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [(text, kind, value) for kind, (texts, value) in READINGS.items() for text in texts],
)
def test_reads_what_the_engineer_meant(text, kind, expected):
    assert to_si(text, kind) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("value", "kind", "cause"),
    [
        ("1,500 N", "force", "ambiguous"),
        ("10**10**10 m", "length", "not a unit"),
        ("1 m^99999", "length", "not a unit"),
        ("nan mm", "length", "not a finite"),
        ("1e999 mm", "length", "not a finite"),
        (math.inf, "number", "not a finite"),
        (10**400, "number", "not a finite"),
        (5, "length", "no unit"),
        (20, "angle", "no unit"),
        ("20 %", "angle", "wrong dimension"),
        ("20 deg", "number", "wrong dimension"),
        ("5 kg", "force", "wrong dimension"),
        ("300 Ns/m", "stiffness", "wrong dimension"),
        ("1 mPas", "pressure", "wrong dimension"),
        ("1 kPas", "pressure", "not a known unit"),
        ("5 N*m/rad", "torque", "wrong dimension"),
        ("5 furlongz", "length", "not a known unit"),
        ("2 barg", "pressure", "gauge"),
        ("2 psia", "gauge_pressure", "absolute"),
        ("5 delta_degC", "temperature", "difference"),
        ("2 bar(g)", "pressure", "gauge"),
        ("2 kPa abs", "gauge_pressure", "absolute"),
        ("1 Hz", "tilt_rate", "no cycles"),
        ("5 Mbar", "pressure", "millibar"),
        ("5 Mrad", "slope", "million"),
        ("20 grad", "angle", "gon"),
        ("5 Hz", "rate", "no cycles"),
        ("1 2 mm", "length", "not a unit"),
        ("1.2.3 mm", "length", "not a number"),
        ("1/0 in", "length", "fraction"),
        ("1 (m", "length", "brackets"),
        (True, "number", "expected a number"),
        ("1" * 500, "number", "limit"),
    ],
)
def test_refuses_with_the_cause(value, kind, cause):
    with pytest.raises(InputError, match=cause):
        to_si(value, kind)


@pytest.mark.parametrize(
    ("text", "mark", "expected"),
    [("1 500", None, 1500), ("1,500", ",", 1.5), ("1,500", ".", 1500), ("1.500", ",", 1500),
     ("1.500", None, 1.5), ("1.234,5", None, 1234.5), ("1,234,567", None, 1234567), ("0,915", None, 0.915),
     ("1,234E-3", None, 1.234e-3), ("−1.0D-3", None, -1e-3), ("1'500.5", None, 1500.5)],
)  # fmt: skip
def test_numbers(text, mark, expected):
    assert parse_number(text, mark) == expected


@pytest.mark.parametrize("registry", [pint.get_application_registry(), pint.UnitRegistry()])
def test_callers_own_quantities(registry):
    make = registry.Quantity
    assert to_si(make(50, "Hz"), "frequency") == pytest.approx(50 * TURN)
    assert to_si(make(60, "rpm"), "speed") == pytest.approx(TURN)
    assert to_si(make(20, "degC"), "temperature") == pytest.approx(293.15)
    assert to_si(make(9, "degF"), "temperature_difference") == pytest.approx(5)
    assert to_si(make(2, "W/(m**2*K)"), "heat_transfer") == pytest.approx(2)
    assert to_si(make(2, "1/s"), "rate") == pytest.approx(2)
    assert to_si(make(2, ""), "number") == 2


def test_a_speed_with_no_angle_counts_cycles_and_is_warned_of():
    with pytest.warns(UserWarning, match="2π too fast"):
        assert to_si(pint.Quantity(5, "m/s") / pint.Quantity(50, "mm"), "speed") == pytest.approx(100 * TURN)


@pytest.mark.parametrize("unit", ["N/mm^1.5", "N*mm^(-3/2)", "newton / millimeter ** 1.5"])
def test_fractional_powers(unit):
    assert [power for _, power in next(readings(unit, megapascals=True))] == [1, -1.5]


@pytest.mark.parametrize("name", EVERYDAY)
def test_everyday_units_are_pints(name):
    size, powers = root_from_pint(name)
    assert EVERYDAY[name] == (pytest.approx(size, rel=1e-14), powers)


def test_pint_keeps_its_own_meanings():
    to_si("1 mil", "length"), to_si("1 cp", "viscosity")
    assert pint.Quantity(1, "mil").dimensionless
    assert pint.Quantity(1, "cp").check("[volume]")


@given(st.sampled_from(sorted(KINDS)), st.sampled_from(["si", "us"]), st.floats(1e-3, 1e6))
def test_display_units_read_back(kind, system, value):
    unit = getattr(KINDS[kind], system)
    assert to_si(f"{from_si(value, kind, unit)!r} {pretty(unit)}", kind) == pytest.approx(value, rel=1e-9)


@given(st.text(max_size=30), st.sampled_from(sorted(KINDS)))
def test_any_text_is_a_number_or_a_clear_refusal(text, kind):
    try:
        assert math.isfinite(to_si("1 " + text, kind))
    except InputError as error:
        assert error.cause
