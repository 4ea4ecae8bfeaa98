"""Hashes of exactly the code that a result depends on, found by following imports without running them."""

from __future__ import annotations

import ast
import functools
import hashlib
import io
import os
import re
from collections.abc import Iterable
from pathlib import Path, PurePath

from tribo.files import PathLike
from tribo.model import Model
from tribo.resources import PACKAGE

_BINARY = bytes(set(range(32)) - set(b"\t\n\f\r\x1a\x1b"))
_LITTER_FOLDERS = {"__pycache__", ".git", ".svn", ".hg", ".idea", ".vscode", ".vs", "__MACOSX"} | {
    ".ipynb_checkpoints", ".pytest_cache", ".mypy_cache", ".ruff_cache",
}  # fmt: skip
_LITTER = re.compile(r"(?i)\.DS_Store|Thumbs\.db|desktop\.ini|(\._|~\$|\.~lock\.|\.#).*|.*~|\..*\.sw[op]")


def code_hashes(modules: Iterable[str], under: tuple[str, ...] = ("",)) -> dict[str, str]:
    """The hash of each of our files that `modules` import, keeping those in the folders `under`.

    A solver's package counts as a whole, data files included, as soon as any of it is imported.
    """
    found: set[Path] = set()
    waiting, asked = set(modules), set(modules)
    while waiting:
        for path in set(_files_of(waiting.pop())) - found:
            found.add(path)
            imported = set(_imports(path.read_bytes())) - asked if path.suffix == ".py" else set()
            waiting |= imported
            asked |= imported
    names = {path.relative_to(PACKAGE).as_posix(): path for path in found}
    return {f"tribo/{name}": content_hash(names[name]) for name in sorted(names) if name.startswith(under)}


def solver_hashes(model: Model) -> dict[str, str]:
    """The built-in solver's code, with its units and numerics."""
    return code_hashes([model.inputs.__module__, model.solver.partition(":")[0]])


def suite_hashes(module: str) -> dict[str, str]:
    """A suite's own code, and the numerics that it uses."""
    return code_hashes([module], ("cases/", "numerics/"))


def harness_hashes() -> dict[str, str]:
    """The code that reads reference values, calls solvers and judges."""
    files = (file for name in ("harness", "tables", "units", "model") for file in (PACKAGE / name).rglob("*"))
    names = {f"tribo/{file.relative_to(PACKAGE).as_posix()}": file for file in files if not is_litter(file)}
    return {name: content_hash(names[name]) for name in sorted(names) if names[name].is_file()}


def content_hash(content: bytes | Path) -> str:
    """The SHA-256 of bytes or of a file; that of a text is the same whether its lines end in LF or CRLF.

    >>> content_hash(b"a\\r\\nb") == content_hash(b"a\\nb")
    True
    """
    raw, text, is_text = hashlib.sha256(), hashlib.sha256(), True
    with content.open("rb") if isinstance(content, Path) else io.BytesIO(content) as stream:
        while block := stream.read(1 << 20):
            while block.endswith(b"\r") and (following := stream.read(1)):
                block += following
            raw.update(block)
            if is_text := is_text and len(block.translate(None, _BINARY)) == len(block):
                text.update(block.replace(b"\r\n", b"\n"))
    return (text if is_text else raw).hexdigest()


def portable_name(file: PathLike) -> str:
    """The path from the working folder, if it lies in that or in its repository, with forward slashes."""
    here, path = Path.cwd(), Path(os.path.normpath(Path(file).absolute()))
    if os.name == "nt":  # Windows opens a name in any case, or shortened; other systems need the true one
        here, path = here.resolve(), path.resolve()
    top = next((folder for folder in (here, *here.parents) if (folder / ".git").exists()), here)
    return Path(os.path.relpath(path, here) if path.is_relative_to(top) else path).as_posix()


def is_litter(path: PurePath) -> bool:
    """Whether it is what a file manager, an editor, version control or Python leaves lying about."""
    return bool(_LITTER_FOLDERS.intersection(path.parts) or _LITTER.fullmatch(path.name))


def files_under(paths: Iterable[PathLike]) -> list[Path]:
    found = [Path(path) for path in paths]
    return found + [file for top in found for file in top.rglob("*") if not is_litter(file.relative_to(top))]


def file_hashes(files: Iterable[PathLike]) -> dict[str, str]:
    """The hash of each of a user's paths that is a file. A command's argument may be any text."""
    return {portable_name(file): content_hash(Path(file)) for file in files if os.path.isfile(file)}  # noqa: PTH113


@functools.cache
def _files_of(module: str) -> tuple[Path, ...]:
    top, *parts = module.split(".")
    if top != "tribo" or not parts:
        return ()
    if parts[0] == "solvers" and len(parts) > 1 and parts[1] in _names_in(("solvers",)):
        if parts[2:]:
            return _files_of(f"tribo.solvers.{parts[1]}")
        everything = PACKAGE.joinpath(*parts[:2]).rglob("[!.]*")
        return tuple(path for path in everything if path.is_file() and not is_litter(path))
    candidates = [PACKAGE.joinpath(*parts[:depth], "__init__.py") for depth in range(1, len(parts) + 1)]
    candidates.append(PACKAGE.joinpath(*parts).with_suffix(".py"))
    return tuple(path for path in candidates if _is_spelt_so(path.relative_to(PACKAGE).parts))


def _is_spelt_so(parts: tuple[str, ...]) -> bool:
    """Whether this file of ours is there. Windows and macOS would take the class `Model` for model.py."""
    return all(part in _names_in(parts[:depth]) for depth, part in enumerate(parts))


@functools.cache
def _names_in(folder: tuple[str, ...]) -> frozenset[str]:
    return frozenset(path.name for path in PACKAGE.joinpath(*folder).glob("*"))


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
