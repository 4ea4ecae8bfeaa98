"""Keeping users' text as text in Markdown, and turning LaTeX into MathML."""

from __future__ import annotations

import functools
import html
import re
from xml.etree.ElementTree import Element

_ACTIVE = re.compile(
    r"[\\`*{}\[\]<>&#|!~$^\"\x00-\x1f]|(?<![^\W_])_|_(?![^\W_])|^[-+=:?]"
    r"|(?:(?<=^\d)|(?<=^\d\d))[.)](?!\S)"  # "1. " would start a list
)
_CODE_OR_MATH = re.compile(
    r"^ *```.*?^ *```|`[^`\n]+`|\$\$(?P<block>.+?)\$\$|(?<![\\\w])\$(?P<inline>[^$\s](?:[^$]*?[^$\s])?)\$",
    re.DOTALL | re.MULTILINE,
)
_TAGS = re.compile(
    r"math|m(?:[ion]|row|text|space|frac|sqrt|root|style|padded|sub|sup|subsup|under|over|underover|table|tr|td)"
)
_ATTRIBUTES = re.compile(
    r"display|displaystyle|scriptlevel|mathvariant|stretchy|fence|form|accent|m(?:in|ax)size|[lr]space|width"
    r"|columnalign|(?:column|row)spacing|linethickness|movablelimits"
)


class Markup(str):
    """Markdown that is ours, and goes into a page as it is."""


def escape(value: object) -> str:
    """Any value as one line of Markdown that shows its text and does nothing else.

    >>> escape("<b>*a*</b> mean_temperature")
    '&#60;b&#62;&#42;a&#42;&#60;/b&#62; mean_temperature'
    >>> escape("0.073"), escape("12. Rig")
    ('0.073', '12&#46; Rig')
    """
    return value if isinstance(value, Markup) else _escaped("" if value is None else str(value))


@functools.lru_cache(maxsize=4096)
def _escaped(text: str) -> str:
    text = " ".join(text.split())
    return _ACTIVE.sub(lambda found: f"&#{ord(found[0])};" if found[0] >= " " else "\ufffd", text)


def nav_title(title: str) -> str:
    """A title for the navigation and the browser's tab, where the theme undoes any escaping."""
    text = re.sub(r"&(?=\S)", "& ", " ".join(re.sub("[\x00-\x1f]", " ", title).split()))
    return text.translate(str.maketrans('<>"', "‹›”"))


def preformatted(text: str) -> Markup:
    lines = (
        _ACTIVE.sub(lambda found: f"&#{ord(found[0])};" if found[0] >= " " else " ", line)
        for line in text.split("\n")
    )
    return Markup("<pre><code>" + "&#10;".join(lines) + "</code></pre>")


def with_math(markdown: str) -> Markup:
    """Our own Markdown, with ``$...$`` and ``$$...$$`` outside code as MathML."""

    def replace(found: re.Match[str]) -> str:
        if found["block"]:
            return f"\n\n{equation(found['block'])}\n\n"
        # Without the span, Markdown would start a new block at a line that begins with an equation.
        return f"<span>{_mathml(found['inline'], 'inline')}</span>" if found["inline"] else found[0]

    return Markup(_CODE_OR_MATH.sub(replace, markdown))


def equation(latex: str) -> Markup:
    """A displayed equation. The LaTeX may be a user's: only MathML's layout elements come out."""
    return Markup(f'<div class="equation">{_mathml(latex, "block")}</div>')


@functools.cache
def _mathml(latex: str, display: str) -> str:
    from latex2mathml.converter import convert_to_element

    if re.search(r"\\(?:(?:re)?new|def)", latex):  # macros can expand without end
        return f"<code>{escape(latex)}</code>"
    try:
        return _serialise(convert_to_element(latex.strip().replace("{aligned}", "{align*}"), display=display))
    except Exception:
        return f"<code>{escape(latex)}</code>"


def _serialise(element: Element) -> str:
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    attributes = "".join(
        f' {name}="{value}"'
        for name, value in element.attrib.items()
        if _ATTRIBUTES.fullmatch(name) and re.fullmatch(r"[\w .-]*", value)
    )
    if tag == "mover" and "accent" not in attributes:
        attributes += ' accent="true"'  # or a time derivative's dot shrinks out of sight
    if tag == "mi" and element.text in ("sin", "cos", "tan", "exp", "ln", "log"):
        attributes += ' class="function"'
    text = "".join(
        c if c.isalnum() else f"&#{ord(c)};" for c in html.unescape(element.text or "") if c >= " "
    )
    return f"<{tag}{attributes}>{text}{''.join(map(_serialise, element))}</{tag}>"
