"""Signatures made and checked by OpenSSH's own ssh-keygen, so that agents and hardware keys work too."""

from __future__ import annotations

import re
import shutil
import subprocess
from pathlib import Path

from tribo.errors import InputError, TriboError

NAMESPACE = "tribo-signoff"


def signature_of(file: Path) -> Path:
    return file.with_name(file.name + ".sig")


def sign(file: Path, key: Path) -> None:
    """Write the signature beside the file. ssh-keygen asks for a passphrase itself, on the terminal."""
    if not key.is_file():
        raise InputError("is not a key file", file=key)
    done = _run("sign", "-f", str(key.absolute()), str(file.absolute()))
    if done.returncode or not signature_of(file).is_file():
        cause = " ".join(done.stderr.decode(errors="replace").replace("@", "").split())
        raise InputError(f"ssh-keygen could not sign with it: {cause}", file=key)


def signing_key(content: bytes, signature: Path) -> str | None:
    """The type and fingerprint of the key that signed this very content, or None if none did."""
    done = _run("check-novalidate", "-s", str(signature.absolute()), content=content)
    key = re.search(r"with (\S+) key (\S+)", done.stdout.decode(errors="replace"))
    return f"{key[1]} {key[2]}" if key and done.returncode == 0 else None


def is_allowed(content: bytes, signature: Path, identity: str, allowed_signers: Path) -> bool:
    """Whether the allowed-signers file lets that identity sign with that key, today."""
    options = ("-f", str(allowed_signers.absolute()), "-I", identity, "-s", str(signature.absolute()))
    return _run("verify", *options, content=content).returncode == 0


def _run(action: str, *options: str, content: bytes | None = None) -> subprocess.CompletedProcess[bytes]:
    program = shutil.which("ssh-keygen")
    if program is None:
        raise TriboError("sign-offs need ssh-keygen, from OpenSSH 8.2 or later")
    return subprocess.run(
        [program, "-Y", action, "-n", NAMESPACE, *options], input=content, capture_output=True
    )
