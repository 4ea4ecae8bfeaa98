"""The manual's pages, with their equations typeset and each model's tables filled in from its declaration."""

from __future__ import annotations

import json
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from tribo.model import Field
from tribo.model.fields import shown
from tribo.report.api_page import reference
from tribo.report.markup import escape, with_math
from tribo.resources import MANUAL
from tribo.solvers.catalogue import model_named
from tribo.units import KINDS, conversion, pretty

KEY_PAGE = "verdicts.md"
_CODE_LINK_OR_NAME = re.compile(r"(?ms)^ *```.*?^ *```|^#[^\n]*|\[[^]\n]*\]\(|`(?P<name>[^`\n]+)`")
_FOUND_FIRST = "---\nsearch:\n  boost: 4\n---\n"


@dataclass(frozen=True)
class FieldText:
    """A declared field in words, for the manual and for ``tribo list``."""

    name: str
    unit: str
    range: str
    default: str
    meaning: str


def field_text(field: Field) -> FieldText:
    kind = field.kinds[0]
    units = [pretty(KINDS[name].si) or name for name in field.kinds] if field.numeric else [kind]
    value = field.implied if field.default is None and not callable(field.implied) else field.default
    if field.required or value is None or value == ():
        default = "required" if field.required else ""
    elif not field.numeric:
        default = str(value).lower() if kind == "flag" else value
    else:
        default = "; ".join(shown(item, kind) for item in (value if field.many else [value]))
    unit = " or ".join(units) + (", a list" if field.many else "")
    return FieldText(field.name, unit, field.range(kind), default, field.meaning)


def manual_files(pages: Collection[str] = (), *, whole: bool = True) -> dict[str, bytes]:
    """Each file of the manual, by its path within it, with links to the report's `pages` that it names.

    Most of it is about our solvers, so a report on another holds only the page that explains the report.
    """
    files = {"assets/units.js": _units_script()}
    if not whole:
        text = re.sub(r"\[([^]]+)\]\([^)#][^)]*\)", r"\1", (MANUAL / KEY_PAGE).read_text("utf-8"))
        assets = (path for path in (MANUAL / "assets").iterdir() if path.suffix in (".css", ".js"))
        return (
            files
            | {KEY_PAGE: with_math(text).encode()}
            | {f"assets/{p.name}": p.read_bytes() for p in assets}
        )
    for path in sorted(MANUAL.rglob("*.*")):
        content = path.read_bytes()
        if path.suffix == ".md":
            text = with_math(_linked(content.decode(), path.relative_to(MANUAL), pages))
            text = _FOUND_FIRST * (path.parent.name == "models") + text
            text = re.sub(r"(?m)^<!-- api: (\S+) -->$", lambda found: reference(found[1]), text)
            content = re.sub(r"^<!-- fields: (\S+) -->$", _field_tables, text, flags=re.MULTILINE).encode()
        files[path.relative_to(MANUAL).as_posix()] = content
    return files


def _linked(text: str, page: Path, pages: Collection[str]) -> str:
    """A dataset's name in backticks becomes a link, and a model's page leads to its evidence."""
    top = "../" * len(page.parts)

    def link(found: re.Match[str]) -> str:
        target = f"datasets/{found['name']}.md"
        return f"[{found[0]}]({top}{target})" if found["name"] and target in pages else found[0]

    text = _CODE_LINK_OR_NAME.sub(link, text)
    evidence = f"models/{page.stem.removesuffix('-evidence')}.md"
    if page.parent.name == "models" and evidence in pages:
        title, _, rest = text.partition("\n")
        return f"{title}\n\n[How far this solver can be trusted]({top}{evidence}) is in the report.\n{rest}"
    return text


def _units_script() -> bytes:
    """For the switch of units: each kind's label, scale and offset, in each system."""
    table = {
        name: {
            system: [pretty(unit), *conversion(unit, name)]
            for system, unit in (("si", kind.si), ("us", kind.us))
        }
        for name, kind in KINDS.items()
        if kind.si
    }
    return f"const UNITS = {json.dumps(table)};\n".encode()


def _field_tables(found: re.Match[str]) -> str:
    model = model_named(found[1])
    lines = ["| input | such as | range | default | meaning |", "|---|---|---|---|---|"]
    for text in map(field_text, model.input_fields.values()):
        cells = map(escape, (text.unit, text.range, text.default, text.meaning))
        lines.append(f"| `{text.name}` | {' | '.join(cells)} |")
    lines += ["", "| output | shown in | meaning |", "|---|---|---|"]
    for text in map(field_text, model.output_fields.values()):
        lines.append(f"| `{text.name}` | {escape(text.unit)} | {escape(text.meaning)} |")
    lines += ["", "| group, for a scope's range | meaning |", "|---|---|"]
    lines += [f"| `{group.name}` | {escape(group.meaning)} |" for group in model.groups]
    return "\n".join(lines)
