"""Whose a file is: Python's, tribo's, the system's, an installed package's, or else the solver's own."""

from __future__ import annotations

import csv
import functools
import os
import re
import sys
import sysconfig
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path

from tribo.harness.records.fingerprint import is_litter, portable_name
from tribo.resources import PACKAGE, ROOT

INSTALLED = "installed:"  # starts the name of a file that is found on Python's path, wherever that is
NATIVE = re.compile(r"(?i).*\.(so(\.\d+)*|dll|dylib|pyd)")
# What compilers and platforms supply. Like numpy, these have versions, and are no part of a solver.
RUNTIME = re.compile(
    r"(?i)(lib)?(c|m|mvec|dl|rt|util|pthread|winpthread|gcc_s\w*|stdc\+\+|c\+\+|gfortran|quadmath|g?omp|System"
    r"|(open)?blas\w*|lapack\w*|mkl\w*|ld|vcruntime\w*|msvc\w*|ucrtbase|api|kernel32|ntdll)([-.].*)?"
)
_PYTHONS = re.compile(
    r"(?i).*/((lib)?python[\d.]*[wt]?(\.exe|\.dll|\.zip|\.dylib|\.so[\d.]*)?|py\.exe|pyvenv\.cfg"
    r"|lib(64)?/python3\.\d+t?/(?!(site|dist)-packages/).*|[^/]*\.(dist|egg)-info/.*"
    r"|(site|dist)-packages/([^/]*\.pth|__editable__[^/]*|_virtualenv\.py|sitecustomize\.py|_distutils_hack/.*))"
)
_SETTINGS = re.compile(
    r"/(proc/|sys/|dev/(?!shm/)|run/(?!media/|user/)|(etc|usr/lib)/(ssl/|os-release)).*"
    r"|/etc/(ld\.so\.|fonts/|python|locale|(passwd|group|localtime|timezone|hosts|mime\.types"
    r"|(nsswitch|host|resolv|gai)\.conf)$).*"
    r"|.*/(gconv|zoneinfo|(lib|share)/locale|share/fonts|\.cache/(matplotlib|fontconfig|pint|numba)"
    r"|\.matplotlib)/.*"
)
_SITES = ("site-packages", "dist-packages")


@dataclass(frozen=True)
class Package:
    """An installed distribution. One that is `local` came from a folder, a file or a repository."""

    name: str
    version: str
    site: Path
    local: bool = field(compare=False)
    files: tuple[str, ...] = field(compare=False)

    @property
    def label(self) -> str:
        return self.name if self.site in _own_sites() else f"{self.name} in {portable_name(self.site)}"

    @functools.cached_property
    def modules(self) -> set[str]:
        return {file.partition("/")[0].partition(".")[0] for file in self.files}

    def name_of(self, file: str) -> str:
        return INSTALLED + file if self.site in _own_sites() else portable_name(self.site / file)


class Packages:
    """The installed packages, as they are when first asked for."""

    def __init__(self) -> None:
        self._sites: dict[Path, dict[str, Package]] = {}
        self._own = _own_sites()

    def owner(self, path: Path) -> Package | None:
        for site in path.parents:
            if site in self._own or site.name in _SITES:
                inside, owners = path.relative_to(site), self._owners(site)
                return owners.get(inside.as_posix()) or owners.get(inside.parts[0])
        return None

    def on_path(self) -> set[Package]:
        """Those that this Python can import."""
        return {package for site in self._own for package in self._owners(site).values()}

    def _owners(self, site: Path) -> dict[str, Package]:
        if site not in self._sites:
            self._sites[site] = {file: one for one in _packages_in(site) for file in one.files}
        return self._sites[site]


def is_ignored(path: Path) -> bool:
    """Whether it is Python's own, litter, the machine's settings, or tribo's and no solver."""
    text = path.as_posix()
    if _PYTHONS.fullmatch(text) or _SETTINGS.fullmatch(text) or is_litter(path) or _is_run_record(path):
        return True
    if any(map(path.is_relative_to, (PACKAGE, ROOT / "reports", ROOT / "reference"))):
        return not built_in_module(path)
    base = Path(sys.base_prefix)
    return not is_installed(path) and (
        path.is_relative_to(_standard_library())
        or (os.name == "nt" and base / "DLLs" in path.parents)
        or (os.name == "nt" and path.parent == base and path.suffix.lower() == ".dll")
    )


def _is_run_record(path: Path) -> bool:
    """A solver that calls `tribo.solve` looks into the last run's record, which this run will replace."""
    if path.name != "run.json" or not path.is_file():
        return False
    with path.open("rb") as stream:
        return b'"tribo-run"' in stream.read(200)


def built_in_module(path: Path) -> str:
    """The package of the built-in solver that it is part of, if any: an outside solver may call one."""
    folders = path.relative_to(PACKAGE).parts[:-1] if path.is_relative_to(PACKAGE) else ()
    is_solver = folders[:1] == ("numerics",) or (folders[:1] == ("solvers",) and folders[1:])
    return ".".join(("tribo", *folders[:2])) if is_solver else ""


def is_installed(path: Path) -> bool:
    """Whether it lies in a folder that is only for installed packages."""
    return any(name in path.parts for name in _SITES)


def is_system_code(path: Path) -> bool:
    """Whether it is a program or a library of the system, or of Python's environment. Data are neither."""
    tops = [Path(top) for top in ("/", "/usr", "/opt/homebrew", sys.prefix, sys.base_prefix)]
    names = ["bin", "sbin", "Scripts", *(("lib", "lib64", "Library") if NATIVE.fullmatch(path.name) else ())]
    folders = [top / name for top in tops for name in names]
    folders += [Path("/System"), Path("/usr/lib/dyld"), Path(os.environ.get("SYSTEMROOT", "/System"))]
    return not is_installed(path) and any(map(path.is_relative_to, folders))


@functools.cache
def general_libraries() -> frozenset[str]:
    """tribo and all that it needs: numpy, scipy, pandas and the like, which are nobody's solver."""
    found = {"setuptools", "pytest", "mpmath", "openpyxl"}
    waiting = ["tribo", "distributed"]  # pint loads Dask wherever that is installed
    while waiting:
        name = _plain(waiting.pop())
        if name not in found:
            found.add(name)
            needs = (need for one in metadata.distributions(name=name) for need in one.requires or ())
            waiting += [re.split(r"[^\w.-]", need)[0] for need in needs if "extra" not in need]
    return frozenset(found)


def locate(name: str) -> Path:
    """Where the file that a record names is today."""
    if not name.startswith(INSTALLED):
        return Path(name)
    places = [Path(folder, name.removeprefix(INSTALLED)) for folder in (str(PACKAGE.parent), *sys.path)]
    places = places[:1] if name.startswith(f"{INSTALLED}tribo/") else places[1:]
    return next((place for place in places if place.is_file()), places[-1])


def version_of(label: str) -> str | None:
    """Today's version of the package that a record names."""
    name, _, site = label.partition(" in ")
    return next(
        (one.version for one in metadata.distributions(name=name, path=[site] if site else sys.path)), None
    )


def _packages_in(site: Path) -> list[Package]:
    found = []
    for one in metadata.distributions(path=[str(site)]):
        listed = [row[0] for row in csv.reader((one.read_text("RECORD") or "").splitlines()) if row]
        files = [file for file in listed if not re.search(r"^\.\.|\.dist-info/|__pycache__/", file)]
        head = one.read_text("METADATA") or one.read_text("PKG-INFO") or ""
        name, version = (re.search(rf"(?m)^{key}: *(\S+)", head) for key in ("Name", "Version"))
        if name and version:
            files = files or (one.read_text("top_level.txt") or "").split()
            local = one.read_text("direct_url.json") is not None and "conda" not in (
                one.read_text("INSTALLER") or ""
            )
            found.append(Package(_plain(name[1]), version[1], site, local, tuple(files)))
    return found


def _plain(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def _own_sites() -> frozenset[Path]:
    return _sites_among(tuple(sys.path))


@functools.cache
def _sites_among(folders: tuple[str, ...]) -> frozenset[Path]:
    return frozenset(Path(one).absolute() for one in folders if any(Path(one).glob("*.dist-info")))


@functools.cache
def _standard_library() -> Path:
    return Path(sysconfig.get_path("stdlib"))
