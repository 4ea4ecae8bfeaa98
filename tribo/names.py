"""Matching the names that people type."""

import functools
import re
import unicodedata
from collections.abc import Iterable

# The textbooks' symbols for outputs, folded. One with several usual meanings, such as h0 or e, is left out.
_SYMBOLS = {
    "min_film_thickness": ("hmin", "moft"),
    "max_pressure": ("pmax",),
    "max_temperature": ("tmax",),
    "temperature_rise": ("deltat", "δt"),
    "eccentricity_ratio": ("eps", "epsilon", "ε"),
    "attitude_angle": ("phi", "φ"),
    "friction_coefficient": ("cof",),
    "side_flow": ("qs",),
}


@functools.lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """A name or choice, without the case and separators that people vary.

    >>> fold(" Mean Temperature") == fold("mean_temperature")
    True
    """
    return re.sub(
        r"[\s_\u200b\ufeff]+|(?<=\w)-(?=[^\W\d])", "", unicodedata.normalize("NFKC", word)
    ).casefold()


def named_by_symbol(word: str, names: Iterable[str]) -> str | None:
    """The one of `names` whose usual symbol `word` is, if any.

    >>> named_by_symbol("h_min", ["load", "min_film_thickness"]), named_by_symbol("Pmax", ["load"])
    ('min_film_thickness', None)
    """
    symbol = fold(word)
    return next((name for name in names if symbol in _SYMBOLS.get(name, ())), None)
