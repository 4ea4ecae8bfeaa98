"""Sign-offs on disk: one folder each, written once, and whether one can be believed."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Generic, Literal, TypeVar

from tribo.errors import InputError
from tribo.files import read_bytes, sha256, write_file
from tribo.harness.records.fingerprint import content_hash
from tribo.harness.records.record import RunRecord, load_record
from tribo.harness.records.staging import staged_folder
from tribo.harness.records.stored import parse
from tribo.harness.signoff import openssh
from tribo.harness.signoff.openssh import BadSignature, Keys
from tribo.harness.signoff.statement import Revocation, Signoff

STATEMENT, RUN, REVOCATION = "signoff.json", "run.json", "revoked/revocation.json"
Status = Literal[
    "valid", "awaiting", "suspended", "stale", "replaced", "withdrawn", "revoked", "untrusted", "tampered"
]  # fmt: skip
Statement = TypeVar("Statement", Signoff, Revocation)
_OTHER_RUN = f"the run record {RUN} is not the one that was signed"
_MAX_BYTES = 10_000_000


@dataclass(frozen=True)
class SignoffState:
    """Whether a sign-off holds. `signoff` is None where its statement cannot be believed.

    `reasons` are why it does not hold; `notes` are what has changed without voiding it.
    """

    name: str
    status: Status
    reasons: list[str] = field(default_factory=list)
    signoff: Signoff | None = None
    key: str = ""
    notes: list[str] = field(default_factory=list)
    folder: Path = Path()
    trusted: bool = False  # whether an allowed signer signed it
    revocation: Revocation | None = None  # if an allowed signer revoked it

    def record(self) -> RunRecord:
        """The run that was signed."""
        return load_record(self.folder / RUN)

    def document(self) -> dict[str, object]:
        return {
            "name": self.name,
            "status": self.status,
            "reasons": self.reasons,
            "notes": self.notes,
            "unseen": self.signoff.unseen if self.signoff else [],
            "key": self.key,
            "signoff": self.signoff.model_dump(mode="json") if self.signoff else None,
        }


@dataclass(frozen=True)
class _SignedFile(Generic[Statement]):
    statement: Statement
    content: bytes
    signature: bytes
    key: str

    def objection(self, keys: Keys) -> str:
        return keys.objection(self.content, self.signature, self.statement.signer.identity)


def write_signed(
    file: Path,
    statement: Signoff | Revocation,
    key: Path,
    keys: Keys | None,
    beside: Mapping[str, bytes] = {},
) -> None:
    """Make the folder that holds `file`, with its signature: all of it, or none."""
    folder = file.parent
    if folder.exists():
        raise InputError("already exists, and is never edited", file=folder)
    content = (statement.model_dump_json(indent=1) + "\n").encode()
    files = {
        file.name: content,
        openssh.signature_of(file).name: openssh.sign(content, key, statement.signer.identity, keys),
        ".gitattributes": b"* -text\n",  # so that OpenSSH alone can check it in any checkout
    }
    try:
        with staged_folder(folder.parent) as staging:
            for name, data in {**files, **beside}.items():
                write_file(staging / name, data)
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


def check_signatures(folder: Path, keys: Keys) -> SignoffState:
    """The gravest of tampered, revoked and untrusted; or else valid, as far as signatures can tell."""
    name = folder.resolve().name
    try:
        signed = _open(folder / STATEMENT, Signoff, "sign-off")
    except BadSignature as error:
        return SignoffState(
            name, "tampered", [f"{STATEMENT} is not what was signed ({error})"], folder=folder
        )

    objection = signed.objection(keys)

    def found(status: Status, *reasons: str) -> SignoffState:
        trusted = not objection
        return SignoffState(name, status, list(reasons), signed.statement, signed.key, [], folder, trusted)

    intact = _has_its_run(folder, signed.statement)
    # Withdrawing trust needs no trust: a revocation counts whoever signed it, and in any copy's folder.
    own = folder.resolve() / REVOCATION
    for file in [own] if own.parent.exists() else folder.resolve().parent.glob(f"*/{REVOCATION}"):
        try:
            revoked = _open(file, Revocation, "revocation")
        except BadSignature:
            revoked = None
        if revoked and revoked.statement.signoff == sha256(signed.content):
            by = revoked.statement
            allowed = not revoked.objection(keys)
            who = by.signer.name + ("" if allowed else ", who is not an allowed signer,")
            state = found("revoked", f"revoked by {who} on {by.signed[:10]}: {by.reason}")
            state = (
                state if intact else replace(state, status="tampered", reasons=[*state.reasons, _OTHER_RUN])
            )
            return replace(state, revocation=by if allowed else None)
        if file == own:
            return found("tampered", f"{REVOCATION} is not what was signed")
    if not intact:
        return found("tampered", _OTHER_RUN)
    return found("untrusted", objection) if objection else found("valid")


def _has_its_run(folder: Path, signoff: Signoff) -> bool:
    run = folder / RUN
    return run.is_file() and (content_hash(run) == signoff.run or sha256(run) == signoff.run)


def _open(file: Path, schema: type[Statement], noun: str) -> _SignedFile[Statement]:
    """The bytes that are verified are the bytes that are read. Both files were written with LF alone."""
    try:
        content, signature = (
            read_bytes(path, _MAX_BYTES).replace(b"\r\n", b"\n")
            for path in (file, openssh.signature_of(file))
        )
        parsed = json.loads(content)
    except ValueError as error:
        raise BadSignature(str(error)) from None
    key = openssh.signing_key(content, signature)
    return _SignedFile(parse(parsed, schema, noun, file), content, signature, key)
