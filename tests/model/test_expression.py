import contextlib
import math
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tribo.errors import InputError
from tribo.model import Field
from tribo.model.expression import Expression, Undefined
from tribo.units import KINDS, from_si, quantity, to_si
from tribo.units.dimension import kind_of_unit

NAMES = {
    "film": "gap", "length": "length", "speed": "speed", "load": "force", "ratio": "number",
    "pads": "integer", "hot": "temperature", "cold": "temperature", "angle": "angle", "starved": "flag",
    "method": Field("method", "choice", "", None, choices=("reynolds", "short")),
}  # fmt: skip
VALUES = {
    "film": 50e-6, "length": 0.1, "speed": 100 * math.pi, "load": 2000.0, "ratio": 2.0, "pads": 9,
    "hot": 373.15, "cold": 313.15, "angle": math.pi / 6, "starved": False, "method": "short",
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("length / film", "", 2000),
        ("-ratio^2 + 2**3**2", "", 508),
        ("film", "mil", 50 / 25.4),
        ("load", "lb", 449.6178862),
        ("sqrt(length * film * 20)", "mm", 10),
        ("(length^3)^(1/3) + '1 in'", "mm", 125.4),
        ("speed * length / 2", "m/s", 5 * math.pi),
        ("2 * speed", "rpm", 6000),
        ("2 * speed", "Hz", 100),
        ("load / length^2", "bar", 2),
        ("load * sin(angle)", "kN", 1),
        ("atan2(length, length)", "deg", 45),
        ("max(film - length, 0)", "m", 0),
        ("hot", "degF", 212),
        ("hot - cold", "degF", 108),
        ("(hot + cold) / 2", "degC", 70),
        ("1 if method == 'Short' else 2", "", 1),
    ],
)
def test_arithmetic_in_the_unit_asked_for(text, unit, expected):
    expression = pickle.loads(pickle.dumps(Expression(text, NAMES)))
    assert from_si(expression(VALUES), expression.kind_in(unit), unit) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("1 < ratio <= 2", True),
        ("1 < ratio < 2", False),
        ("film <= '0.05 mm' and film >= '50 um'", True),
        ("starved or hot > '101 degC'", False),
        ("method in ('reynolds',)", False),
        ("not starved and pads not in [3, 4]", True),
    ],
)
def test_conditions(text, holds):
    assert Expression(text, NAMES).require("flag")(VALUES) is holds


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("film + load", "in m and a quantity in N cannot be added"),
        ("film > 1", "give a number its unit"),
        ("exp(film)", "must be a plain number"),
        ("film ^ ratio", "fixed exponent"),
        ("flim", "did you mean 'film'"),
        ("method == 'shrot'", "did you mean 'short'"),
        ("method + 1", "is a text, not a number"),
        ("5 mm", "quantity in quotes"),
        ("", "not an expression"),
        ("9**9**9", "too large"),
        ("1e999", "not a finite number"),
        ("1/0", "divides by zero"),
        ("((film^99)^99)^99", "more than the limit"),
        ("__import__('os')", "not a function"),
        ("film.real", "not allowed"),
        ("[x for x in (1, 2)]", "not allowed"),
        ("(lambda: 1)()", "not allowed"),
        ("'a' * 9", "is a text"),
        ("-" * 900 + "1", "nested|not an expression"),
        ("1+" * 600 + "1", "longer than the limit"),
    ],
)
def test_mistakes_are_refused_when_read(text, cause):
    with pytest.raises(InputError, match=cause):
        Expression(text, NAMES)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("film / length", "mm", "is a plain number, not a quantity in m"),
        ("2 * film", "", "not a plain number"),
        ("hot * ratio", "degF", "a temperature or a difference"),
        ("sqrt(load / length / '1 kg')", "Hz", "cycles or radians"),
    ],
)
def test_a_wrong_or_doubtful_unit_is_refused(text, unit, cause):
    with pytest.raises(InputError, match=cause):
        Expression(text, NAMES).kind_in(unit)


@pytest.mark.parametrize("text", ["pads**pads**pads", "1 / (ratio - 2)", "sqrt(-ratio)", "(-ratio)^0.5"])
def test_no_finite_value(text):
    with pytest.raises(Undefined, match="has no value here"):
        Expression(text, NAMES)(VALUES)


def test_nested_comparisons_read_each_value_once():
    class Counted(dict):
        reads = 0

        def __getitem__(self, name):
            self.reads += 1
            return super().__getitem__(name)

    text, values = "ratio", Counted(VALUES)
    for _ in range(20):
        text = f"(1 if 0 < {text} < 3 else 2)"
    assert (Expression(text, NAMES)(values), values.reads) == (1, 1)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from([*NAMES, *"+-*/^(),<09.", "==", "'1 mm'", "if", "else", "in", "max(", "not"]))
)
def test_any_text_is_refused_or_has_a_value(words):
    with contextlib.suppress(InputError, Undefined):
        value = Expression(" ".join(words), NAMES)(VALUES)
        assert isinstance(value, bool | str) or math.isfinite(value)


@pytest.mark.parametrize(
    ("unit", "given", "coherent", "expected"),
    [
        ("kN", "1 lbf", "N", 4.4482216152605),
        ("mV", "2 kV", "V", 2000),
        ("mohm", "3 V/A", "ohm", 3),
        ("pF", "1 nF", "farad", 1e-9),
        ("A/mm^2", "1 A/cm^2", "A/m^2", 1e4),
        ("mm^3/(N*m)", "1 1/GPa", "m^2/N", 1e-9),
        ("kJ", "1 kW*h", "J", 3.6e6),
        ("mol/L", "1 mmol/mL", "mol/m^3", 1000),
        ("cP", "1 reyn", "Pa*s", 6894.757293168),
        ("W / (m * K)", "1 W/(mm*K)", "W/(m*K)", 1000),
        ("N / mm ** 2 / s", "1 bar/s", "N/(m^2*s)", 1e5),
        ("N/mm^1.5", "1 N/cm^(3/2)", "N/m^(3/2)", 1000),
        ("%", "5 %", "", 0.05),
        ("rpm", "1 Hz", "rad/s", 2 * math.pi),
        ("°F", "32 degF", "K", 273.15),
    ],
)
def test_a_kind_from_any_unit(unit, given, coherent, expected):
    kind = kind_of_unit(unit)
    assert (KINDS[kind].coherent, to_si(given, kind)) == (coherent, pytest.approx(expected, rel=1e-12))
    assert to_si(quantity(expected, kind), kind) == pytest.approx(expected, rel=1e-12)
    with pytest.raises(InputError, match="wrong dimension"):
        to_si("1 kg^2", kind)


@pytest.mark.parametrize(
    "unit", ["lb", "lb/in", "F", "W/m K", "N/m*s", "W/mK", "furlongs per", "blorp", "<b>"]
)
def test_a_doubtful_unit_gives_no_kind(unit):
    with pytest.raises(InputError):
        kind_of_unit(unit)
