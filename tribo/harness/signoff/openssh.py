"""Signatures made and checked by OpenSSH's own ssh-keygen, so that agents and hardware keys work too.

It is handed copies of the lists and signatures, in the one encoding and line ending that it reads.
"""

from __future__ import annotations

import fnmatch
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from tribo.errors import InputError, Refused, TriboError
from tribo.files import PathLike, decode, read_bytes

NAMESPACE = "tribo-signoff"
REVOKED_KEYS = "revoked_keys"
_MAX_BYTES = 10_000_000
# A good signature of nothing, by a key that was thrown away. If it fails, the fault is not a sign-off's.
_PROBE_KEY = b"probe ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIBeFWySmahjMHd+S/mnHRLrV8yoKpSi8wMeY02xkmzBz\n"
_PROBE = b"""-----BEGIN SSH SIGNATURE-----
U1NIU0lHAAAAAQAAADMAAAALc3NoLWVkMjU1MTkAAAAgF4VbJKZqGMwd35L+acdEutXzKg
qlKLzAx5jTbGSbMHMAAAANdHJpYm8tc2lnbm9mZgAAAAAAAAAGc2hhNTEyAAAAUwAAAAtz
c2gtZWQyNTUxOQAAAECpcYaq1VMINMNB7Edp7VlIzm7utX/MrH25gJ0xhZlw0JiCmpQcfR
+Yj4xBW3ocCSS5yt70/DG0szBUjH81h3wL
-----END SSH SIGNATURE-----
"""


class BadSignature(Exception):
    """No key signed this very content. The message is OpenSSH's."""


@dataclass(frozen=True)
class Keys:
    """Who may sign, and which keys no longer may."""

    allowed: bytes
    allowed_name: str
    revoked: bytes | None = None
    revoked_name: str = ""

    @classmethod
    def read(cls, allowed_signers: PathLike, revoked_keys: PathLike | None = None) -> Keys:
        """Without `revoked_keys`, the file of that name beside the allowed signers counts, if it is there."""
        allowed = Path(allowed_signers)
        if not allowed.is_file():
            cause = "is missing: it lists who may sign (see ssh-keygen's ALLOWED SIGNERS)"
            raise InputError(cause, file=allowed)
        file = Path(revoked_keys or allowed.with_name(REVOKED_KEYS))
        if revoked_keys is None and not file.exists():
            return cls(_list_in(allowed), allowed.name)
        revoked = _list_in(file)
        if _run("verify", "-I", "probe", s=_PROBE, f=_PROBE_KEY, r=revoked).returncode:
            _require_working()
            cause = "is not a revocation list that OpenSSH reads: a public key on each line, or a KRL"
            raise InputError(cause, file=file)
        return cls(_list_in(allowed), allowed.name, revoked, file.name)

    def objection(self, content: bytes, signature: bytes, identity: str) -> str:
        """Why that identity may not sign with that key today; empty if it may."""
        lists = {"f": self.allowed} | ({} if self.revoked is None else {"r": self.revoked})
        done = _run("verify", "-I", identity, content=content, s=signature, **lists)
        if done.returncode == 0:
            return ""
        key = signing_key(content, signature)
        if "r" in lists and not Keys(self.allowed, self.allowed_name).objection(content, signature, identity):
            return f"the key {key}, or its certificate or authority, is revoked in {self.revoked_name}"
        said = _words(done).replace("<f>", self.allowed_name)
        return f"{self.allowed_name} does not allow {identity} the key {key}" + (
            f"; OpenSSH says: {said}" if said else ""
        )

    def has_authority_for(self, identity: str) -> bool:
        """Whether a certificate authority vouches for that identity."""
        lines = re.findall(r'(?im)^\s*"?([^#\s"]+)"?\s+\S*cert-authority', self.allowed.decode())
        return any(fnmatch.fnmatchcase(identity, pattern) for line in lines for pattern in line.split(","))


def signature_of(file: Path) -> Path:
    return file.with_name(file.name + ".sig")


def sign(content: bytes, key: Path, identity: str, keys: Keys | None = None) -> bytes:
    """The signature, made with the key's certificate where the allowed signers need that."""
    if not key.is_file():
        raise InputError("is not a key file", file=key)
    _require_working()
    if keys is None or key.name.endswith("-cert.pub") or not keys.has_authority_for(identity):
        return _sign(content, key)
    certificate = key.with_name(key.name.removesuffix(".pub") + "-cert.pub")
    causes = []
    for candidate in [certificate, key] if certificate.is_file() else [key]:
        signature = _sign(content, candidate)
        causes.append(keys.objection(content, signature, identity))
        if not causes[-1]:
            return signature
    need = "" if certificate.is_file() else f"; it asks for a certificate, and there is no {certificate}"
    raise Refused(f"nothing was signed, as it would not verify: {causes[0]}{need}")


def signing_key(content: bytes, signature: bytes) -> str:
    """The type and fingerprint of the key that signed this very content."""
    done = _run("check-novalidate", content=content, s=signature)
    key = re.search(r"with (\S+) key (\S+)", done.stdout.decode(errors="replace"))
    if key and done.returncode == 0:
        return f"{key[1]} {key[2]}"
    _require_working()
    raise BadSignature(_words(done))


def _sign(content: bytes, key: Path) -> bytes:
    """ssh-keygen asks for a passphrase itself, on the terminal."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "statement"
        file.write_bytes(content)
        done = _run("sign", "-q", "-f", str(key.absolute()), str(file), content=None)
        if done.returncode or not signature_of(file).is_file():
            raise InputError(f"ssh-keygen could not sign with it: {_words(done)}", file=key)
        return signature_of(file).read_bytes().replace(b"\r\n", b"\n")


def _list_in(file: Path) -> bytes:
    data = read_bytes(file, _MAX_BYTES)
    try:
        return data if data.startswith(b"SSHKRL\n") else decode(data).encode()
    except InputError as error:
        raise InputError(error.cause, file=file) from None


def _require_working() -> None:
    done = _run("check-novalidate", s=_PROBE)
    if done.returncode:
        raise TriboError(
            f"{shutil.which('ssh-keygen')} cannot check signatures; sign-offs need OpenSSH 8.2 or later. "
            f"It says: {_words(done) or f'nothing, and exits {done.returncode}'}"
        )


def _words(done: subprocess.CompletedProcess[bytes]) -> str:
    """What ssh-keygen said, without its usage and its banner."""
    text = done.stderr.decode(errors="replace").partition("usage:")[0]
    text = re.sub(r"(?m)^.*tribo-ssh-\w+[\\/]+(\w)\b", r"<\1>", text)
    lines = (" ".join(line.strip("@ ").split()) for line in text.splitlines())
    return "; ".join(dict.fromkeys(filter(None, lines)))[:1000]


def _run(
    action: str, *options: str, content: bytes | None = b"", **files: bytes
) -> subprocess.CompletedProcess[bytes]:
    """`files` gives the content of the file for each one-letter option."""
    program = shutil.which("ssh-keygen")
    if program is None:
        raise TriboError("sign-offs need ssh-keygen, from OpenSSH 8.2 or later")
    with tempfile.TemporaryDirectory(prefix="tribo-ssh-") as scratch:
        command = [program, "-Y", action, "-n", NAMESPACE]
        for letter, data in files.items():
            (Path(scratch) / letter).write_bytes(data)
            command += [f"-{letter}", str(Path(scratch) / letter)]
        try:
            return subprocess.run([*command, *options], input=content, capture_output=True)
        except OSError as error:
            raise TriboError(f"{program} cannot be started: {error.strerror}") from None
