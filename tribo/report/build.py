"""Building the site from its pages, with MkDocs."""

from __future__ import annotations

import io
import re
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.plugins import BasePlugin

_TABLE = re.compile(r'<div class="checks"><table>.*?</table></div>', re.DOTALL)
_HOLDER = '<div class="checks"></div>'


class _PastTheParsers(BasePlugin):  # type: ignore[type-arg]
    """The tables of checks are HTML already, and nothing to search in. Parsing them was half of a build."""

    def __init__(self) -> None:
        self._tables: dict[str, list[str]] = {}

    def on_page_markdown(self, markdown: str, /, *, page: Any, **_: Any) -> str:
        self._tables[page.url] = _TABLE.findall(markdown)
        return _TABLE.sub(_HOLDER, markdown)

    def on_post_page(self, output: str, /, *, page: Any, **_: Any) -> str:
        tables = iter(self._tables.pop(page.url))
        return re.sub(_HOLDER, lambda _: next(tables), output)


def build_site(config_file: Path, site: Path) -> None:
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # the theme's own notices
        config = load_config(str(config_file), site_dir=str(site.absolute()))
        config.plugins["tables"] = _PastTheParsers()
        build(config)
