"""Guessing the legacy code page of text that is not Unicode.

Digits and names are ASCII in every code page, so a wrong guess can spoil a label, or a unit's sign, which is
then refused, but never a value.
"""

from __future__ import annotations

import re
from collections.abc import Callable

WESTERN = ("cp1252", "cp850", "mac_roman")

# No letter may follow: in another Western page, "Ermüdung" holds m³, and "música" holds m·s.
_UNIT_SIGNS = re.compile(
    r"°[CFRK\])\"]|℃|[µμ](?:m|rad|reyn|Pa)\b|\d\xa0[\w°]|[（【][ -~]+[）】]"
    r"|(?:(?:m|in)[²³]|(?:Pa|N|kg|[(/·]m)·[smK])(?![a-z])"
)
_FOREIGN_WORD = re.compile(r"[^\x00-\x7f°µμ²³·℃\xa0]+")
_RUSSIAN = re.compile("[А-ЯЁІЇЄ]?[а-яёіїє]*|[А-ЯЁ]+|[кмМГ][А-Я][а-я]?|[«»№–—]")
_HANGUL, _FINALS, _USUAL_FINALS = 0xAC00, 28, (0, 1, 4, 8, 16, 17, 21)  # none, and k, n, l, m, p, ng


def _led_by(page: str, *ranges: tuple[int, int]) -> Callable[[str], bool]:
    """These standards put their everyday characters together, so the first byte tells them."""

    def everyday(word: str) -> bool:
        codes = [letter.encode(page, "replace") for letter in word]
        lowest = 0xA1 if page == "gbk" else 0x40
        return all(
            code[-1] >= lowest and any(low <= code[0] <= high for low, high in ranges) for code in codes
        )

    return everyday


def _korean(word: str) -> bool:
    """Chinese is often valid as Korean too, but then has rare finals, or words of one syllable."""
    usual = all(
        "가" <= letter <= "힣" and (ord(letter) - _HANGUL) % _FINALS in _USUAL_FINALS for letter in word
    )
    return usual and len(word) > 1 and min(word.encode("cp949")) > 0xA0


def _russian(word: str) -> bool:
    return bool(_RUSSIAN.fullmatch(word)) and (len(word) < 4 or bool(re.search("(?i)[аеёиоуыэюяії]", word)))


# Whether a word is an ordinary one of each page's script. Of two pages that read as well, the first wins.
_SCRIPTS: dict[str, Callable[[str], bool]] = {
    "cp949": _korean,
    "gbk": _led_by("gbk", (0xA1, 0xA3), (0xB0, 0xD7)),
    "cp1251": _russian,
    "cp932": _led_by("cp932", (0x81, 0x83), (0x88, 0x98)),
    "cp950": _led_by("cp950", (0xA1, 0xA1), (0xA4, 0xC6)),
    "cp866": _russian,
}


def code_page(sample: bytes) -> str:
    """The page in which the most words are ordinary ones; else that which yields the most signs of units."""
    signs = {page: len(_UNIT_SIGNS.findall(sample.decode(page, "replace"))) for page in (*WESTERN, *_SCRIPTS)}
    best = max(signs, key=signs.__getitem__)
    runs = re.findall(rb"[\x80-\xff]+", sample)
    alone = re.search(rb"(?<![A-Za-z\x80-\xff])[\xb0-\xff][\xa1-\xff](?![a-z])", sample)
    if (
        max(map(len, runs), default=0) < 3
        and not alone
        and not re.search(rb"(?:[\x81-\xc6][@-~]){3}", sample)
    ):
        return best  # lone high bytes are Western accents
    shares = {page: _ordinary_share(sample, page) for page in _SCRIPTS}
    script = max(shares, key=lambda page: (round(shares[page], 1), signs[page]))
    if shares[script] >= 0.75 or signs[best]:
        return script if shares[script] >= 0.75 else best
    from charset_normalizer import from_bytes

    guess = from_bytes(sample).best()
    return guess.encoding if guess else best


def _ordinary_share(sample: bytes, page: str) -> float:
    words = _FOREIGN_WORD.findall(sample.decode(page, "replace"))[:500]
    return sum(len(word) for word in words if _SCRIPTS[page](word)) / max(sum(map(len, words)), 1)
