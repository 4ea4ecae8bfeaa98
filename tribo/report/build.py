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

_BULK = re.compile(r'<div class="checks"><table>.*?</table></div>|<math\b.*?</math>', re.DOTALL)
_HOLDERS = {"<d": '<div class="checks"></div>', "<m": "<math></math>"}
_HOLDER = re.compile("|".join(_HOLDERS.values()))


class _PastTheParsers(BasePlugin):  # type: ignore[type-arg]
    """Tables of checks and equations are HTML already, and nothing to search in.

    Parsing them would be most of a build.
    """

    def __init__(self) -> None:
        self._held: dict[str, list[str]] = {}

    def on_page_markdown(self, markdown: str, /, *, page: Any, **_: Any) -> str:
        self._held[page.url] = _BULK.findall(markdown)
        return _BULK.sub(lambda found: _HOLDERS[found[0][:2]], markdown)

    def on_post_page(self, output: str, /, *, page: Any, **_: Any) -> str:
        held = iter(self._held.pop(page.url))
        return _HOLDER.sub(lambda _: next(held), output)


def build_site(config_file: Path, site: Path) -> None:
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # the theme's own notices
        config = load_config(str(config_file), site_dir=str(site.absolute()))
        config.plugins["past-the-parsers"] = _PastTheParsers()
        build(config)
    # A page that is opened from its folder may load a script, but may fetch no JSON.
    index = site / "search/search_index.json"
    index.with_suffix(".js").write_bytes(b"var __index = " + index.read_bytes())
