"""Hashes of exactly the code that a result depends on, found by following imports without running them."""

from __future__ import annotations

import ast
import functools
import os
from collections.abc import Iterable
from pathlib import Path

from tribo.door import Model
from tribo.files import PathLike, sha256
from tribo.resources import PACKAGE


def code_hashes(modules: Iterable[str], under: tuple[str, ...] = ("",)) -> dict[str, str]:
    """The hash of each of our files that `modules` import, keeping those in the folders `under`.

    A solver's package counts as a whole, data files included, as soon as any of it is imported.
    """
    found: set[Path] = set()
    waiting = [path for module in modules for path in _files_of(module)]
    while waiting:
        path = waiting.pop()
        if path not in found:
            found.add(path)
            if path.suffix == ".py":
                waiting += [file for module in _imports(path.read_bytes()) for file in _files_of(module)]
    names = {path.relative_to(PACKAGE).as_posix(): path for path in found}
    return {f"tribo/{name}": sha256(names[name]) for name in sorted(names) if name.startswith(under)}


def solver_hashes(model: Model) -> dict[str, str]:
    """The built-in solver's code, with its units and numerics."""
    return code_hashes([model.inputs.__module__, model.solver.partition(":")[0]])


def suite_hashes(module: str) -> dict[str, str]:
    """A suite's own code, and the numerics that it uses."""
    return code_hashes([module], ("cases/", "numerics/"))


def harness_hashes() -> dict[str, str]:
    """The code that reads reference values, calls solvers and judges."""
    return code_hashes(
        ["tribo.harness.judging.runner", "tribo.harness.calling.outside"],
        ("harness/", "tables/", "units/", "door/"),
    )


def portable_name(file: PathLike) -> str:
    """The path from the working folder, if it lies in that."""
    path = Path(os.path.normpath(Path(file).absolute()))
    return (path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path).as_posix()


def files_under(paths: Iterable[PathLike]) -> list[Path]:
    found = (file for path in map(Path, paths) for file in (path, *path.rglob("*")))
    return [file for file in found if not {"__pycache__", ".git"} & set(file.parts)]


def file_hashes(files: Iterable[PathLike]) -> dict[str, str]:
    """The hash of each of a user's paths that is a file. A command's argument may be any text."""
    return {portable_name(file): sha256(Path(file)) for file in files if os.path.isfile(file)}  # noqa: PTH113


@functools.cache
def _files_of(module: str) -> tuple[Path, ...]:
    top, *parts = module.split(".")
    if top != "tribo" or not parts:
        return ()
    if parts[0] == "solvers" and len(parts) > 1 and PACKAGE.joinpath(*parts[:2]).is_dir():
        everything = PACKAGE.joinpath(*parts[:2]).rglob("[!.]*")
        return tuple(path for path in everything if path.is_file() and "__pycache__" not in path.parts)
    candidates = [PACKAGE.joinpath(*parts[:depth], "__init__.py") for depth in range(1, len(parts) + 1)]
    return tuple(
        path for path in (*candidates, PACKAGE.joinpath(*parts).with_suffix(".py")) if path.is_file()
    )


@functools.cache
def _imports(source: bytes) -> tuple[str, ...]:
    modules: list[str] = []
    try:
        waiting: list[ast.AST] = [ast.parse(source)]
    except SyntaxError:
        return ()
    while waiting:  # statements only: walking every expression takes ten times as long
        node = waiting.pop()
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            modules += [f"{node.module}.{alias.name}" for alias in node.names] + [str(node.module)]
        for part in ("body", "orelse", "finalbody", "handlers", "cases"):
            waiting += getattr(node, part, ())
    return tuple(modules)
