"""Sign-offs on disk: one folder each, written once, and the test of whether one still holds."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeVar

from tribo.errors import InputError
from tribo.files import read_bytes, sha256, write_file
from tribo.harness.records.stored import parse
from tribo.harness.signoff import openssh
from tribo.harness.signoff.statement import Bindings, Revocation, Signoff

STATEMENT, RUN, REVOCATION = "signoff.json", "run.json", "revoked/revocation.json"
Status = Literal["valid", "stale", "revoked", "untrusted", "tampered"]
Signed = TypeVar("Signed", Signoff, Revocation)
_MAX_BYTES = 10_000_000


@dataclass(frozen=True)
class Standing:
    """Whether a sign-off holds. `signoff` is None where its statement cannot be believed."""

    name: str
    status: Status
    reasons: list[str] = field(default_factory=list)
    signoff: Signoff | None = None
    key: str = ""

    def document(self) -> dict[str, object]:
        statement = self.signoff.model_dump(mode="json") if self.signoff else None
        return {
            "name": self.name,
            "status": self.status,
            "reasons": self.reasons,
            "key": self.key,
            "signoff": statement,
        }


def write_signed(
    file: Path, statement: Signoff | Revocation, key: Path, beside: Mapping[str, bytes] = {}
) -> None:
    """Make the folder that holds `file`, with its signature: all of it, or none."""
    folder = file.parent
    if folder.exists():
        raise InputError("already exists, and is never edited", file=folder)
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".partial-") as scratch:
            staging = Path(scratch) / "new"
            # Git must not change line endings, which would break the signature.
            files = {
                file.name: (statement.model_dump_json(indent=1) + "\n").encode(),
                ".gitattributes": b"* -text\n",
            }
            for name, content in {**files, **beside}.items():
                write_file(staging / name, content)
            openssh.sign(staging / file.name, key)
            staging.rename(folder)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", file=folder) from None


def signoff_folders(path: Path) -> list[Path]:
    """The sign-off that `path` names, or all those in it."""

    def is_one(folder: Path) -> bool:
        return (folder / STATEMENT).exists() or openssh.signature_of(folder / STATEMENT).exists()

    if path.name == STATEMENT or is_one(path):
        return [path.parent if path.name == STATEMENT else path]
    return sorted(folder for folder in path.glob("[!.]*") if is_one(folder))


def standing(folder: Path, allowed_signers: Path, present: Callable[[Signoff], Bindings]) -> Standing:
    """The gravest of: tampered, revoked, untrusted, stale. `present` gives today's hashes."""
    name = folder.resolve().name
    opened = _open(folder / STATEMENT, Signoff, "sign-off")
    if opened is None:
        return Standing(name, "tampered", [f"{STATEMENT} is not what was signed"])
    signoff, content, key = opened
    if not (folder / RUN).is_file() or sha256(folder / RUN) != signoff.run:
        return Standing(
            name, "tampered", [f"the run record {RUN} is not the one that was signed"], signoff, key
        )
    # Withdrawing trust needs no trust: a revocation counts whoever signed it, and in any copy's folder.
    own = folder.resolve() / REVOCATION
    for file in [own] if own.parent.exists() else folder.resolve().parent.glob(f"*/{REVOCATION}"):
        revoked = _open(file, Revocation, "revocation")
        if revoked and revoked[0].signoff == sha256(content):
            by = revoked[0]
            known = openssh.is_allowed(
                revoked[1], openssh.signature_of(file), by.signer.identity, allowed_signers
            )
            who = by.signer.name + ("" if known else ", who is not an allowed signer,")
            return Standing(
                name, "revoked", [f"revoked by {who} on {by.signed[:10]}: {by.reason}"], signoff, key
            )
        if file == own:
            return Standing(name, "tampered", [f"{REVOCATION} is not what was signed"], signoff, key)
    identity = signoff.signer.identity
    if not openssh.is_allowed(content, openssh.signature_of(folder / STATEMENT), identity, allowed_signers):
        return Standing(
            name,
            "untrusted",
            [f"{allowed_signers.name} does not allow {identity} the key {key}"],
            signoff,
            key,
        )
    changed = signoff.bindings.differences(present(signoff))
    return Standing(name, "stale" if changed else "valid", changed, signoff, key)


def _open(file: Path, schema: type[Signed], noun: str) -> tuple[Signed, bytes, str] | None:
    """The statement, its bytes and its key. The bytes that are verified are the bytes that are read."""
    try:
        content = read_bytes(file, _MAX_BYTES)
        key = openssh.signing_key(content, openssh.signature_of(file))
        parsed = json.loads(content)
    except ValueError:
        return None
    return (parse(parsed, schema, noun, file), content, key) if key else None
