"""What has changed since a run: its solver's files, the libraries, and the verdicts."""

from __future__ import annotations

import os
import platform
import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from tribo.files import sha256
from tribo.harness.calling.owners import is_ignored, locate, version_of
from tribo.harness.records.check import Check
from tribo.harness.records.fingerprint import content_hash, files_under, portable_name
from tribo.harness.records.record import SolverInfo


def identity(solver: SolverInfo) -> list[str]:
    """What tells solvers apart, however their paths were typed."""
    if solver.solver_file:
        return [solver.kind, solver.solver_file]
    words = shlex.split(solver.name) if solver.kind == "executable" else solver.name.rsplit(":", 1)
    return [solver.kind, *(portable_name(word) if os.path.isfile(word) else word for word in words)]  # noqa: PTH113


def changed_files(solver: SolverInfo) -> list[str]:
    """Each of an outside solver's files that is no longer as the run found it, by name."""
    found, known = [], set()
    for name, digest in solver.code.items():
        path = locate(name)
        known.add(path.resolve())
        try:
            how = "" if _has_hash(path, digest) else "changed"
        except OSError as error:
            how = f"cannot be read ({error.strerror})" if path.exists() else "missing"
        if how and not is_ignored(path.absolute()):  # format 1 took in Python's files, and litter
            found.append(f"solver code {name}: {how}")
    added = (
        path for path in files_under(solver.named_files) if path.is_file() and path.resolve() not in known
    )
    return found + sorted(
        f"solver code {portable_name(path)}: added" for path in added if not is_ignored(path.absolute())
    )


def todays_versions(libraries: Mapping[str, str]) -> dict[str, str]:
    """Of those that are still there. A library of the system has its hash for a version."""
    found = {
        name: content_hash(Path(name))[:12]
        if Path(name).is_absolute() and Path(name).is_file()
        else version_of(name)
        for name in libraries
    }
    found |= {"python": platform.python_version(), "platform": f"{platform.system()} {platform.machine()}"}
    return {name: version for name, version in found.items() if version}


def version_changes(before: Mapping[str, str], after: Mapping[str, str]) -> list[str]:
    return [
        f"{name} was {version}, and is {after.get(name, 'not there')}"
        for name, version in before.items()
        if after.get(name) != version
    ]


def altered(signed: Sequence[Check], today: Sequence[Check], *, origins: bool) -> Iterator[str]:
    """Each signed check with another verdict or value today, or with `origins`, one that counts no more."""
    now = {check.id: check for check in today}
    for old in signed:
        new = now.get(old.id)
        if new is None:
            if old.verdict != "not-checkable":
                yield f"{old.id}: is no longer checked"
        elif new.verdict != old.verdict and (old.verdict != "not-checkable" or new.verdict == "fail"):
            yield f"{old.id}: {old.verdict} when signed, {new.verdict} today" + f" ({new.note})" * bool(
                new.note
            )
        elif old.computed is not None and abs((new.computed or 0.0) - old.computed) > (old.drift or 0.0):
            yield f"{old.id}: {old.computed:.7g} when signed, {new.computed or 0.0:.7g} today"
        elif origins and old.anchored and old.agrees and not new.anchored:
            yield f"{old.id}: no longer counts as independent evidence"


def _has_hash(path: Path, digest: str) -> bool:
    """Format 1 hashed the bytes, of a text that may then have had CRLF."""
    if (today := content_hash(path)) == digest:
        return True
    if path.stat().st_size > 100_000_000:
        return False
    windows = path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
    return sha256(windows) == digest and content_hash(windows) == today
