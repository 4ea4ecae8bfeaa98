"""From a Typst template and its content to a PDF. The content goes in as JSON, never as markup."""

from __future__ import annotations

import functools
import json
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping
from importlib import resources
from pathlib import Path
from typing import Any

from tribo.errors import extra

_BUNDLED = re.compile("[\x00-\u024f\u0370-\u045f\u2010-\u2027\u2070-\u2079\u2212]")  # in Typst's own fonts


def typeset(
    template: str, content: Mapping[str, Any], files: Mapping[str, bytes], warn: Callable[[str], None]
) -> bytes:
    """A character that no font here has is written as its code point, not as a box, with a warning."""
    with extra("pdf"):
        import typst

    text = re.sub(r"(?<!\\)\\(?:u00[01][0-9a-f])", " ", json.dumps(content, ensure_ascii=False))
    if lacking := _without_font(set(_BUNDLED.sub("", text))):
        text = text.translate({ord(sign): f"[U+{ord(sign):04X}]" for sign in lacking})
        warn(
            f"no font on this machine has {' '.join(sorted(lacking)[:12])}, so the PDF gives code points in "
            "their place; install a font for that script, such as Noto, and make it again"
        )
    source = (resources.files("tribo.report") / "templates" / template).read_bytes()
    with tempfile.TemporaryDirectory() as scratch:
        for name, data in {template: source, "content.json": text.encode(), **files}.items():
            (Path(scratch) / name).write_bytes(data)
        pdf: bytes = typst.compile(str(Path(scratch) / template))
    return pdf


def _without_font(signs: Iterable[str]) -> set[str]:
    """PDF/A forbids a missing glyph, so Typst refuses just those texts that have one."""
    import typst

    @functools.cache
    def fonts() -> Any:
        return typst.Fonts()

    def search(group: list[str]) -> set[str]:
        source = '#"' + " ".join(f"\\u{{{ord(sign):x}}}" for sign in group) + '"'
        try:
            if group:
                typst.compile(source.encode(), font_paths=fonts(), pdf_standards=["a-2b"])
        except typst.TypstError:
            half = len(group) // 2
            return search(group[:half]) | search(group[half:]) if half else set(group)
        return set()

    return search(sorted(signs))
