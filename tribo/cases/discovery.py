"""Finding the suites. Importing them all would take a second, and load numba and most of scipy."""

from __future__ import annotations

import ast
import functools
import importlib
from typing import NamedTuple

from tribo.harness.planning.suite import Suite
from tribo.resources import PACKAGE


class FoundSuite(NamedTuple):
    module: str
    name: str
    model: str
    title: str = ""


@functools.cache
def all_suites() -> list[FoundSuite]:
    """Every `SUITE`, and each of every `SUITES`, in the modules under this package."""
    found = []
    for file in sorted((PACKAGE / "cases").rglob("[!._]*.py")):
        module = ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts)
        if module != __name__ and b"SUITE" in (source := file.read_bytes()):
            stated = _stated(module, source)
            found += (
                [stated]
                if stated
                else [FoundSuite(module, s.name, s.model, s.title) for s in suites_in(module)]
            )
    return found


def suites_in(module: str) -> list[Suite]:
    loaded = importlib.import_module(module)
    return [loaded.SUITE] if hasattr(loaded, "SUITE") else list(getattr(loaded, "SUITES", ()))


def _stated(module: str, source: bytes) -> FoundSuite | None:
    """From ``SUITE = Suite(...)``, if that gives its name, model and title as plain texts."""
    for statement in ast.parse(source).body:
        match statement:
            case ast.Assign([ast.Name("SUITE")], ast.Call(ast.Name("Suite"), args, keywords)):
                given = dict(zip(FoundSuite._fields[1:], args, strict=False))
                given |= {word.arg: word.value for word in keywords if word.arg in FoundSuite._fields}
                try:
                    return FoundSuite(
                        module, **{name: ast.literal_eval(node) for name, node in given.items()}
                    )
                except (TypeError, ValueError):
                    return None
    return None
