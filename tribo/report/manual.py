"""The manual's pages, with their equations typeset and each model's tables filled in from its declaration."""

from __future__ import annotations

import re
from dataclasses import dataclass

from tribo.model import Field
from tribo.model.fields import shown
from tribo.report.markup import escape, with_math
from tribo.resources import MANUAL
from tribo.solvers.catalogue import model_named
from tribo.units import KINDS, pretty

KEY_PAGE, _STYLE = "verdicts.md", "assets/site.css"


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


def manual_files(*, whole: bool = True) -> dict[str, bytes]:
    """Each file of the manual, by its path within it.

    Most of it is about our solvers, so a report on another holds only the page that explains the report.
    """
    if not whole:
        text = re.sub(r"\[([^]]+)\]\([^)#][^)]*\)", r"\1", (MANUAL / KEY_PAGE).read_text("utf-8"))
        return {KEY_PAGE: with_math(text).encode(), _STYLE: (MANUAL / _STYLE).read_bytes()}
    files = {}
    for path in sorted(MANUAL.rglob("*.*")):
        content = path.read_bytes()
        if path.suffix == ".md":
            text = with_math(content.decode())
            content = re.sub(r"^<!-- fields: (\S+) -->$", _field_tables, text, flags=re.MULTILINE).encode()
        files[path.relative_to(MANUAL).as_posix()] = content
    return files


def _field_tables(found: re.Match[str]) -> str:
    model = model_named(found[1])
    lines = ["| input | such as | range | default | meaning |", "|---|---|---|---|---|"]
    for text in map(field_text, model.input_fields.values()):
        cells = map(escape, (text.unit, text.range, text.default, text.meaning))
        lines.append(f"| `{text.name}` | {' | '.join(cells)} |")
    lines += ["", "| output | shown in | meaning |", "|---|---|---|"]
    for text in map(field_text, model.output_fields.values()):
        lines.append(f"| `{text.name}` | {escape(text.unit)} | {escape(text.meaning)} |")
    return "\n".join(lines)
