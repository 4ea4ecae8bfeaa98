"""Taking the markup off a table that was written to be shown: in a terminal, Markdown, LaTeX or MATLAB."""

from __future__ import annotations

import re
from collections.abc import Iterator

from tribo.errors import InputError

_WEB_PAGE = re.compile(r"\s*<(?:!doctype html|html|table|\?xml)\b", re.IGNORECASE)
_LATEX_ROW = re.compile(r"&.*\\\\\s*(?:\\[a-z]+\s*)?$", re.MULTILINE)
_LATEX_LAYOUT = re.compile(r"\\(?:begin|end|caption|label|centering).*|\\(?:hline|\w+rule)\b|\\\\")
_LATEX_STYLE = re.compile(r"\\(?:text[a-z]{0,2}|math[a-z]{2}|emph|num|si|unit)\{([^{}]*)\}")
_LATEX_SIGNS = {"$": "", r"\%": "%", r"\_": "_", r"\,": " ", "~": " ", r"\times": "×", r"\cdot": "·"}
_MATLAB_FACTOR = re.compile(r"^ *1\.0+(e[+-][0-9]+) \* *$", re.MULTILINE)
_RULE = re.compile(r"(?=.*(?:[-=_─━═]{2}|\|:?-))[-=_+:|,;#%!\s\u2500-\u257f]+|\s*(?:```|~~~).*")


def plain_lines(text: str) -> list[str]:
    """Each line, with bars for the borders of cells. Ruled lines and Markdown's fences become empty."""
    if _WEB_PAGE.match(text):
        raise InputError("is a web page or XML: open it in a spreadsheet, and save it as xlsx or CSV")
    text = re.sub(r"\x1b\[[0-9;]*m", "", text)  # a terminal's colours
    lines = text.replace("│", "|").replace("┃", "|").split("\n")
    if " *" in text and _MATLAB_FACTOR.search(text):
        lines = list(_with_common_factors(lines))
    if "\\\\" in text and sum(bool(_LATEX_ROW.search(line[:2000])) for line in lines[:200]) > 1:
        lines = [_from_latex(line) for line in lines]
    return ["" if not line[:1].isalnum() and _RULE.fullmatch(line) else line for line in lines]


def _with_common_factors(lines: list[str]) -> Iterator[str]:
    """MATLAB prints ``1.0e+03 *`` once, above a matrix whose every number is to be multiplied by it."""
    exponent = ""
    for line in lines:
        if factor := _MATLAB_FACTOR.match(line):
            exponent, line = factor[1], ""
        elif re.fullmatch(r"(?:[-0-9.\s]|NaN|Inf)*", line):
            line = re.sub(r"[0-9.]+", rf"\g<0>{exponent}", line)
        elif not line.lstrip().startswith("Column"):  # a wide matrix goes on under "Columns 8 through 10"
            exponent = ""
        yield line


def _from_latex(line: str) -> str:
    line = _LATEX_STYLE.sub(r"\1", _LATEX_LAYOUT.sub("", line))
    for sign, plain in _LATEX_SIGNS.items():
        line = line.replace(sign, plain)
    line = re.sub(r"\^\{([^{}]*)\}", r"^\1", re.sub(r"\\mu ?", "µ", line))
    return re.sub(r"(?<!\\)&", "|", line)
