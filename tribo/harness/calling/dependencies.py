"""Sorting what a solver used into its own files, which a sign-off binds, and libraries, which it lists."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from tribo.harness.calling import owners
from tribo.harness.calling.owners import NATIVE, RUNTIME, Package
from tribo.harness.records.fingerprint import code_hashes, content_hash, portable_name

_SEARCHED_BYTES = 20_000_000  # of each file; a program names its libraries near its start, or in its data
_SCRIPTS = (".py", ".pyw", "", ".exe")  # pip's launcher for Windows holds its script
_WORD = re.compile(rb"[\w+-]{2,80}")
_IMPORT = re.compile(rb"""(?m)(?:^|[;:])\s*(?:from\s+(\w+)|import\s+([\w., ]+))|import\w*\(\s*["'](\w+)""")


class Dependencies:
    """The solver's own are the files that nobody else supplies, and those of the system that they name.

    So is a whole package that they import or that was installed from a folder, unless tribo needs it too.
    `noted` are its own in any case; `maybe` are files of packages that count only if it imports them.
    """

    def __init__(self, noted: Mapping[Path, str], used: Iterable[Path], given: str, maybe: Collection[str]):
        self.code: dict[str, str] = {}
        self.libraries: dict[str, str] = {}
        self.compiled: set[str] = set()  # libraries and packages, other than the general ones
        self._words = set(_WORD.findall(os.fsencode(given)))
        self._imports = set(re.findall(r"(?:^|\s)(\w+)", given))
        self._own: set[Path] = set()
        self._packages = packages = owners.Packages()
        loaded, systems = dict[Package, bool](), set()
        ours = {path for path in {*noted, *used} if owners.built_in_module(path)}
        for path in sorted({*noted, *used} - ours):
            package = packages.owner(path)
            if package and not (path in noted and package.name in owners.general_libraries()):
                loaded[package] = loaded.get(package, False) or path in noted
                if NATIVE.fullmatch(path.name) and package.name not in owners.general_libraries():
                    self.compiled.add(package.name)
            elif path not in noted and owners.is_system_code(path):
                systems.add(path)
            else:
                self._bind(path, noted.get(path))
        while named := {path for path in systems if os.fsencode(path.name.split(".")[0]) in self._words}:
            systems -= named
            for path in named:
                if RUNTIME.fullmatch(path.name) or not NATIVE.fullmatch(path.name):
                    with contextlib.suppress(OSError):
                        self.libraries[path.as_posix()] = content_hash(path)[:12]
                else:
                    self._bind(path)
        for package in filter(None, map(packages.owner, map(Path, maybe))):
            if package not in loaded and package.modules & self._imports:
                loaded[package] = False
        if "tribo" in self._imports:
            modules = {owners.built_in_module(path) for path in (*ours, *map(Path, maybe))} - {""}
            hashes = code_hashes(modules, ("solvers/", "numerics/"))
            self.code |= {owners.INSTALLED + name: digest for name, digest in hashes.items()}
        for package, is_noted in loaded.items():
            self._add_package(package, own=is_noted)

    def add_linked(self) -> None:
        """Where loading was not seen, take the libraries at hand that the solver's files name."""
        places = (os.environ.get(name, "") for name in ("PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"))
        folders = {Path(folder).absolute() for text in places for folder in text.split(os.pathsep)}
        folders |= {Path.cwd(), *(path.parent for path in self._own)}
        near = {
            file
            for folder in folders
            if not owners.is_system_code(folder / "any.so")
            for file in folder.glob("*.*")
            if NATIVE.fullmatch(file.name) and not RUNTIME.fullmatch(file.name)
        }
        near = {file for file in near if not owners.is_ignored(file)} - self._own
        while named := {file for file in near if os.fsencode(file.name.split(".")[0]) in self._words}:
            near -= named
            for file in named:
                self._bind(file)

    def add_imported(self) -> None:
        """Where importing was not seen, take the packages and neighbouring modules that its scripts name."""
        while beside := {
            file
            for script in self._own
            for name in (self._imports if script.suffix in _SCRIPTS else ())
            if (file := script.with_name(f"{name}.py")).is_file() and file not in self._own
        }:
            self._own |= beside
            for file in beside:
                self._bind(file)
        for package in self._packages.on_path():
            if package.modules & self._imports:
                self._add_package(package, own=False)

    def _bind(self, path: Path, digest: str | None = None) -> None:
        with contextlib.suppress(OSError):
            self.code[portable_name(path)] = digest or content_hash(path)
            self._own.add(path)
            with path.open("rb") as stream:
                content = stream.read(_SEARCHED_BYTES)
            self._words.update(_WORD.findall(content))
            if path.suffix in _SCRIPTS:
                lists = (b"".join(found).decode() for found in _IMPORT.findall(content))
                self._imports.update(word for text in lists for word in re.findall(r"(?<![.\w])\w+", text))
            if NATIVE.fullmatch(path.name):
                self.compiled.add(path.name)

    def _add_package(self, package: Package, *, own: bool) -> None:
        imported, general = bool(package.modules & self._imports), package.name in owners.general_libraries()
        if imported or not general:
            self.libraries[package.label] = package.version
        if not general and (own or imported or package.local):
            for top in package.files:
                whole = package.site / top  # a system's packages list their folders, not their files
                for path in whole.rglob("*") if whole.is_dir() else [whole]:
                    if path.is_file() and not owners.is_ignored(path):
                        name = package.name_of(path.relative_to(package.site).as_posix())
                        self.code[name] = content_hash(path)
