"""Named tokens. The file holds only their hashes, so reading it lets nobody in."""

from __future__ import annotations

import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from pydantic import StringConstraints

from tribo.errors import InputError, quoted, suggestion
from tribo.files import read_toml, sha256, write_file
from tribo.harness.records.stored import Stored, now, parse

VARIABLE = "TRIBO_TOKEN"  # also the sender's name in the history, for the token that it holds
_NAME = re.compile(r"\w[\w .@+-]{0,63}(?<! )")


class Token(Stored):
    sha256: Annotated[str, StringConstraints(pattern="^[0-9a-f]{64}$")]
    read_only: bool = False
    made: str = ""


class _TokenFile(Stored):
    format: Literal[1] = 1
    tokens: dict[str, Token] = {}  # noqa: RUF012


@dataclass(frozen=True)
class User:
    """Whom a request comes from. A service without tokens knows no name."""

    name: str = ""
    read_only: bool = False


def read_tokens(path: Path) -> dict[str, Token]:
    return dict(parse(read_toml(path), _TokenFile, "file of tokens", path).tokens)


def add_token(path: Path, name: str, *, read_only: bool) -> str:
    """Return the new secret, which is stored nowhere."""
    if not _NAME.fullmatch(name) or name == VARIABLE:
        cause = f"{quoted(name)} cannot name a token: use up to 64 letters, digits, spaces and . @ + - _"
        raise InputError(cause, field="name")
    secret = f"tribo_{secrets.token_hex(24)}"
    with _editing(path) as tokens:
        if name.casefold() in map(str.casefold, tokens):
            raise InputError(f"has a token named {quoted(name)}: remove it first, to replace it", file=path)
        tokens[name] = Token(sha256=sha256(secret), read_only=read_only, made=now())
    return secret


def remove_token(path: Path, name: str) -> None:
    read_tokens(path)
    with _editing(path) as tokens:
        if tokens.pop(name, None) is None:
            hint = suggestion(name, tokens) if tokens else "it is empty"
            raise InputError(f"has no token named {quoted(name)}; {hint}", file=path)


@contextmanager
def _editing(path: Path) -> Iterator[dict[str, Token]]:
    import tomli_w
    from filelock import FileLock

    try:
        with FileLock(path.with_name(f".{path.name}.lock"), timeout=10):
            tokens = read_tokens(path) if path.exists() else {}
            yield tokens
            write_file(path, tomli_w.dumps(_TokenFile(tokens=tokens).model_dump()), overwrite=True)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", file=path) from None


class Gate:
    """Tells who holds a secret. The file is read again when it changes, so a removal takes effect at once."""

    def __init__(self, file: Path | None, shared: str | None):
        self._file, self._seen = file, (0, 0, 0)
        self._shared = {sha256(shared): User(VARIABLE)} if shared else {}
        self._named: dict[str, User] = {}
        self._closed = bool(shared)
        self._refresh()

    def user(self, secret: bytes) -> User | None:
        """Only hashes are compared, so the time taken says nothing of a secret."""
        self._refresh()
        return (self._shared | self._named).get(sha256(secret)) if self._closed else User()

    def _refresh(self) -> None:
        """Once there has been a file, neither its loss nor damage to it opens the service."""
        try:
            stat = self._file.stat() if self._file else None
        except OSError:
            stat = None
        seen = (stat.st_ino, stat.st_size, stat.st_mtime_ns) if stat else (0, 0, 0)
        if seen != self._seen:
            self._closed, self._named = True, {}
            tokens = read_tokens(self._file) if self._file and stat else {}
            self._named = {token.sha256: User(name, token.read_only) for name, token in tokens.items()}
            self._seen = seen
