"""The manual's reference of the Python API, made from the docstrings."""

from __future__ import annotations

import importlib
import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

_SECTION = re.compile(r"^(Args|Attributes|Returns|Raises|Example):\n", re.MULTILINE)
_TITLES = {"Args": "Parameters"}


def reference(module_name: str) -> str:
    """Markdown for each public name of a module."""
    module = importlib.import_module(module_name)
    names = sorted(module.__all__, key=lambda name: (name[0].isupper(), name))
    return "\n\n".join(
        part for name in names for part in _entry(f"{module_name}.{name}", getattr(module, name))
    )


def _entry(name: str, thing: Any) -> Iterator[str]:
    yield f"### `{name}`"
    if not inspect.isclass(thing):
        plain = [one.replace(annotation=one.empty) for one in inspect.signature(thing).parameters.values()]
        yield f"`{name}{inspect.Signature(plain)}`"
    summary, *sections = _SECTION.split(inspect.getdoc(thing) or "")
    yield re.sub(r"(?s)\n(>>> .*)", r"\n```pycon\n\1\n```", summary.strip())
    for title, indented in zip(sections[::2], sections[1::2], strict=True):
        text = textwrap.dedent(indented).strip()
        if title == "Example":
            yield f"```pycon\n{re.sub(r'  # doctest.*', '', text)}\n```"
        elif title == "Returns":
            yield f"**Returns.** {text}"
        else:
            items = (item.partition(": ") for item in re.split(r"\n(?=\S)", text))
            yield f"**{_TITLES.get(title, title)}**"
            yield "\n".join(f"- `{key}`: {' '.join(words.split())}" for key, _, words in items)
    for key, member in vars(thing).items() if inspect.isclass(thing) else ():
        if (
            not key.startswith(("_", "model_"))
            and (callable(member) or isinstance(member, property))
            and member.__doc__
        ):
            yield f"`.{key}`: {member.__doc__.partition(chr(10))[0]}"
