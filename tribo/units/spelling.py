"""What an engineer may mean by a unit's text: every reading, the likeliest first.

pint knows what each unit is worth. It is only ever given single names, so it evaluates nothing, and its
registry is never changed. The caller keeps the reading whose dimension is the one expected.
"""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Iterator

from tribo.errors import InputError, quoted
from tribo.units.numbers import tidy

Reading = tuple[tuple[str, float], ...]  # pint's names, with their powers
MAX_NAMES = 8
NO_UNIT = ("", "-", "–", "—", "1")  # the signs that mean none

_TOKEN = re.compile(
    r"""(?P<name>°?[^\W\d]+|[°%"])
    (?: \^\((?P<bracketed>-?\d(?:\.\d+|/[1-9])?)\) | \^(?P<decimal>-?\d\.\d+) | \^?(?P<power>-?\d) )? (?!\d)
    | [*/()]""",
    re.VERBOSE,
)
_PER_VELOCITY = re.compile(r"([^/()]+)/((?:[cm]?m|in|ft|rad)/s(?:ec)?)")  # a damping in N/m/s

# Each name's readings; these replace pint's. A space joins units that were typed without one.
_READINGS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("lb", "lbs", "pound", "pounds"), ("pound", "force_pound")),
    **dict.fromkeys(("oz", "ounce"), ("ounce", "force_ounce")),
    **dict.fromkeys(("mil", "mils", "thou"), ("thou",)),
    **dict.fromkeys(("klb", "klbs"), ("kip",)),
    **dict.fromkeys(("C", "°C", "oC", "degC", "celsius", "degree_Celsius"), ("delta_degC",)),
    **dict.fromkeys(("F", "°F", "oF", "degF", "fahrenheit", "degree_Fahrenheit"), ("delta_degF",)),
    **dict.fromkeys(("R", "°R", "degR"), ("degR",)),
    **dict.fromkeys(("r", "rev", "revs", "U", "cyc", "tr", "об"), ("revolution",)),
    **dict.fromkeys(("rpm", "cpm"), ("rpm",)),
    **dict.fromkeys(("psi", "psia", "psig"), ("psi",)),
    **dict.fromkeys(("bar", "bara", "barg"), ("bar",)),
    **dict.fromkeys(("cp", "cP", "cPs"), ("centipoise",)),
    **dict.fromkeys(("gr", "grs", "gm", "gms", "Gr", "GR", "Gm", "GM"), ("gram",)),
    **dict.fromkeys(("mt", "MT", "mT"), ("tonne",)),
    **dict.fromkeys(("ML", "Ml"), ("mL",)),
    **dict.fromkeys(("lt", "ltr", "lit"), ("L",)),
    **{f"{prefix}Torr": (f"{prefix}torr",) for prefix in ("", "m")},
    **{f"{length}s": (f"{length}s", f"{length} s") for length in ("m", "mm", "cm", "ft")},
    **{f"{prefix}Pas": (f"{prefix}Pa s",) for prefix in ("", "m", "u", "μ")},
    **{
        f"{force}{length}{time}": (f"{force} {length} {time}",)
        for force in ("N", "mN", "kN", "MN")
        for length in ("", "m", "mm", "cm")
        for time in ("", "s")
    },
    "°": ("degree",), "%": ("percent",), '"': ("inch",), "ins": ("inch",), "lbm": ("pound",),
    "lbf": ("force_pound",), "lbft": ("force_pound ft",), "ftlb": ("force_pound ft",),
    "lbin": ("force_pound in",), "inlb": ("force_pound in",), "cps": ("centipoise", "hertz"),
    "mK": ("m K", "mK"), "kgK": ("kg K",), "kgm": ("kg m",), "gpm": ("gallon /minute",),
    "lpm": ("L /minute",), "Mm": ("mm",), "°K": ("K",), "degK": ("K",), "cfm": ("cubic_foot /minute",),
    "cfh": ("cubic_foot /hour",), "gph": ("gallon /hour",), "lph": ("L /hour",), "ccm": ("mL /minute",),
    "CPS": ("centipoise", "hertz"), "cs": ("cs", "cSt"), "cS": ("cS", "cSt"), "kgs": ("kg", "kg s"),
    "kp": ("kgf",), "PS": ("metric_horsepower",), "pct": ("percent",),
    "м": ("m",), "мм": ("mm",), "мкм": ("um",), "с": ("s",), "мин": ("min",), "Гц": ("Hz",), "кг": ("kg",),
    "Н": ("N",), "кН": ("kN",), "Па": ("Pa",), "мПа": ("mPa",), "кПа": ("kPa",), "МПа": ("MPa",),
}  # fmt: skip

# Tried when a name means nothing of the right kind as typed. Names whose case matters (mN, MN) are left out.
_COMMON = (
    "rpm Hz kHz rev rad urad deg degC degF °C °F K psi psia psig bar bara barg Pa kPa GPa Pas mPas cP cSt "
    "reyn ureyn μreyn lb lbs lbf lbm kgf kg N kN m mm cm um μm in inch ft mil mils s sec min h hr L mL W "
    "kW hp J Btu gpm Ns kNs Torr cfm cfh gph lpm lph gal cc ksi mbar atm"
)
_ANY_CASE = {name.lower(): name for name in _COMMON.split()}
SPELT = {
    *_COMMON.split(),
    *(n for each in _READINGS.values() for one in each for n in re.findall(r"\w+", one)),
}


def names_in(unit: str) -> list[str]:
    """The unit names in the text, as typed."""
    return [token["name"] for token in _tokens(re.sub("^1_", "1/", unit)) if token["name"]]


def readings(unit: str, *, megapascals: bool) -> Iterator[Reading]:
    """Every reading of the text. `megapascals` says what a mis-cased ``mpa`` stands for."""
    first, *rest = re.sub("^1_|^per_|_per_", "/", unit).split("_")
    yield from _readings(re.sub("^1_", "1/", unit), megapascals)
    if per_velocity := _PER_VELOCITY.fullmatch(unit):
        yield from _readings(f"{per_velocity[1]}/({per_velocity[2]})", megapascals)
    if "_" in unit and all(rest) and len(rest) < 5:  # in a program's N_s_m, each could multiply or divide
        for signs in itertools.product(" /", repeat=len(rest)):
            yield from _readings(first + "".join(map(str.__add__, signs, rest)), megapascals)


def _readings(unit: str, megapascals: bool) -> Iterator[Reading]:
    tokens = _tokens(unit)
    any_case = _ANY_CASE | {"mpa": "MPa" if megapascals else "mPa"}
    for recase, greedy in itertools.product((False, True), repeat=2):
        factors = _factors(tokens, unit, greedy=greedy)
        options = [
            list(_expand(any_case.get(name.lower(), name) if recase else name, sign, power))
            for name, sign, power in factors
        ]
        for choice in itertools.product(*options):
            yield tuple(itertools.chain.from_iterable(choice))


def _tokens(unit: str) -> list[re.Match[str]]:
    text = unicodedata.normalize("NFKC", tidy(unit).replace("º", "°").replace("˚", "°"))
    text = re.sub(r" ?(?:\*\*|\^) ?", "^", text)
    text = re.sub(r"(?:°|\bdeg(?:rees?)?\.?) ?([CFRK])\b", r"°\1", text, flags=re.IGNORECASE)
    text = re.sub(r"(?i)\br\.p\.m\b", "rpm", text.replace(" per ", "/"))
    text = re.sub(r"[·⋅∙×•]|(?<=[^\W\d]) ?[.-] ?(?=[^\W\d]|°)", "*", text).removesuffix(".")
    text = re.sub(r"^1 ?(?=/)", "", text)
    tokens = list(_TOKEN.finditer(text))
    names = sum(token["name"] is not None for token in tokens)
    if _TOKEN.sub("", text).strip() or not 0 < names <= MAX_NAMES or text[-1] in "*/" or text[0] == "*":
        raise InputError(f"{quoted(unit)} is not a unit")
    return tokens


def _factors(tokens: list[re.Match[str]], unit: str, *, greedy: bool) -> list[tuple[str, int, float]]:
    """Name, sign and power of each factor. If `greedy`, a slash divides by all that follows: W/m K."""
    factors, outer, sign = [], [1], 1
    for token in tokens:
        if token[0] == "/":
            sign = -1
        elif token[0] == "(":
            outer.append(outer[-1] * sign)
            sign = 1
        elif token[0] == ")":
            outer.pop()
            sign = 1
            if not outer:
                break
        elif token["name"]:
            top, _, bottom = (token["bracketed"] or token["decimal"] or token["power"] or "1").partition("/")
            power = float(top) / int(bottom or 1)
            factors.append((token["name"], outer[-1] * sign, int(power) if power.is_integer() else power))
            sign = sign if greedy else 1
    if len(outer) != 1:
        raise InputError(f"{quoted(unit)} has unbalanced brackets")
    return factors


def _expand(name: str, sign: int, power: float) -> Iterator[Reading]:
    if name not in _READINGS and name.endswith("s") and name[:-1] != name[:-1].lower() and 2 < len(name) < 6:
        name += "_"  # pint would take a glued-on second for a plural: kPas is no pressure
    for reading in _READINGS.get(name, (name,)):
        *first, last = reading.split()
        last_power = -power if last.startswith("/") else power
        yield (*((part, sign) for part in first), (last.lstrip("/"), sign * last_power))
