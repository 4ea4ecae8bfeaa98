"""The manual's reference of the Python API, made from the docstrings."""

from __future__ import annotations

import functools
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
    index = ", ".join(f"[`{name}`](#{module_name}.{name})" for name in names)
    entries = (part for name in names for part in _entry(f"{module_name}.{name}", getattr(module, name)))
    return "\n\n".join([index, *entries])


def _entry(name: str, thing: Any) -> Iterator[str]:
    yield f"### `{name}` {{ #{name} }}"
    if not inspect.isclass(thing):
        yield f"`{name}{_signature(thing)}`"
    yield from _described(thing)
    for key, member in vars(thing).items() if inspect.isclass(thing) else ():
        if key.startswith(("_", "model_")) or not member.__doc__:
            continue
        if inspect.isfunction(member):
            yield f"#### `.{key}{_signature(member)}`"
            yield from _described(member)
        elif isinstance(member, property | functools.cached_property):
            yield f"`.{key}`: {' '.join(member.__doc__.split())}"


def _signature(function: Any) -> inspect.Signature:
    """Without `self` and the annotations, which name internal types."""
    given = inspect.signature(function).parameters.values()
    return inspect.Signature([one.replace(annotation=one.empty) for one in given if one.name != "self"])


def _described(thing: Any) -> Iterator[str]:
    summary, *sections = _SECTION.split(inspect.getdoc(thing) or "")
    yield summary.strip()
    for title, indented in zip(sections[::2], sections[1::2], strict=True):
        text = textwrap.dedent(indented).strip()
        if title == "Example":
            yield f"```pycon\n{re.sub(r'  # doctest.*', '', text)}\n```"
        elif title == "Returns":
            yield f"**Returns.** {' '.join(text.split())}"
        else:
            items = (item.partition(": ") for item in re.split(r"\n(?=\S)", text))
            yield f"**{_TITLES.get(title, title)}**"
            yield "\n".join(f"- `{key}`: {' '.join(words.split())}" for key, _, words in items)
