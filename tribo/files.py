"""Reading users' text and TOML files, and writing files so that nothing is lost."""

from __future__ import annotations

import codecs
import errno
import hashlib
import itertools
import os
import re
import secrets
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tribo.errors import InputError, NotWritten, quoted

PathLike = str | os.PathLike[str]
MAX_TOML_BYTES = 1_000_000

_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.EINVAL)
_MOST_DEPTH = 100  # of tables and lists inside each other
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What a line that is not TOML looks like, and what to do about it. The first that matches is said.
_TOML_SLIPS = (
    ("[“”‘’„]", "use straight quotes, not curly ones"),
    (r'"[^"]*\\', "a backslash needs single quotes round its text; in a path, / will do in its place"),
    (r'=\s*"[^"]+""', 'write inches as "1.5 in"'),
    (r"(?i:=\s*(?:true|false|yes|no)\s*(?:#|$))", "write true or false, in lower case"),
    (
        r"[=\[,]\s*[+-]?(?:\.[0-9]+|[0-9]+\.)\s*(?:[,\]#]|$)",
        "a decimal point needs a digit on each side: 0.5",
    ),
    (r"""^[^=]*=\s*[^\s"'\[{]""", 'put text, and numbers with units or commas, in quotes: "40 mm"'),
    (r"^\s*\w+\s*:", "write key = value, with no colon"),
    (r"^\s*(?:[;%!]|//)", "a comment starts with #"),
)


def listed(value: Any) -> list[Any]:
    """One name or path, or several, as a list."""
    return [value] if isinstance(value, str | os.PathLike) else list(value)


def read_bytes(path: PathLike, limit: int) -> bytes:
    """A file's content, refusing one of more than `limit` bytes before it is all read."""
    try:
        with Path(path).open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size  # zero for a pipe
            data = stream.read(min(size or limit, limit) + 1)
    except OSError as error:
        cause = "is a folder, not a file" if Path(path).is_dir() else f"cannot be read: {error.strerror}"
        raise InputError(cause, file=path) from None
    if len(data) > limit:
        raise InputError(f"is larger than the limit of {limit / 1e6:g} MB", file=path)
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text from UTF-8, UTF-16 or a legacy code page, which is guessed unless `encoding` names it."""
    marked = _marked_encoding(data)
    try:
        text = data.decode(marked or encoding or "utf-8")
    except LookupError:
        cause = f"{quoted(encoding)} is not known; give one such as utf-8, cp1251 or gbk"
        raise InputError(cause, field="encoding") from None
    except UnicodeError:
        if marked not in (None, "utf-8-sig") or (encoding and not marked):
            raise InputError(f"is damaged, or is not {marked or encoding} text") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode(encoding or _code_page(data), errors="replace")
    text = text.rstrip("\x1a\0").lstrip("\ufeff")
    if "\0" in text:
        raise InputError("is not a text file")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def guessed_code_page(data: bytes) -> str | None:
    """The page that `decode` takes, where that is a guess between scripts."""
    try:
        data.decode(_marked_encoding(data) or "utf-8")
    except UnicodeError:
        from tribo.code_pages import WESTERN

        return None if (page := _code_page(data)) in (*WESTERN, "utf-8") else page
    return None


def _marked_encoding(data: bytes) -> str | None:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[0:400:2], data[1:400:2]
    if encoding is None and 2 * max(even.count(0), odd.count(0)) > len(even):
        return "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    return encoding


def _code_page(data: bytes) -> str:
    from tribo.code_pages import code_page

    lines = (line for line in data.removeprefix(codecs.BOM_UTF8).splitlines() if not line.isascii())
    sample = b"\n".join(itertools.islice(lines, 1000))[:100_000]
    signs = re.findall(r"[^\x00-\x7f]", sample.decode("utf-8", "replace"))
    if (
        len(signs) > 3 and signs.count("\ufffd") <= 1 + len(signs) // 50
    ):  # a stray byte in what is otherwise UTF-8
        return "utf-8"
    return code_page(sample)


def read_toml(path: PathLike) -> dict[str, Any]:
    """A TOML file, in any encoding that Notepad saves."""
    return parse_toml(read_bytes(path, MAX_TOML_BYTES), path)


def parse_toml(data: bytes, path: PathLike) -> dict[str, Any]:
    try:
        text = decode(data)
    except InputError as error:
        raise InputError(error.cause, file=path) from None
    text = re.sub(r"(?s)\A(\s*)```\w*(\n.*\n)```\s*\Z", r"\1\2", text)  # copied with its Markdown fence
    try:
        if re.search(rf"^[ \t\[]*(?:[\w\"' -]{{1,200}}\.){{{_MOST_DEPTH}}}", text, re.MULTILINE):
            raise RecursionError  # a key of very many dots takes the parser minutes
        return not_too_deep(tomllib.loads(text.replace("\xa0", " ")))  # pasted text brings no-break spaces
    except RecursionError:
        raise InputError("is nested too deeply", file=path) from None
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.rstrip().split("\n")[int(place[1]) - 1 if place else -1 :][:1] or [""]
        key, equals, _ = (part.strip() for part in line[0].partition("="))
        hint = next((f"; {say}" for slip, say in _TOML_SLIPS if re.search(slip, line[0][:1000])), "")
        hint = "; give each key once" if "overwrite" in str(error) else hint
        field = key[:60] if equals else None
        raise InputError(f"is not valid TOML: {error}{hint}", field=field, file=path) from None


def not_too_deep(content: Any) -> Any:
    """Parsed TOML or JSON, or `RecursionError` if it is nested too deep for the code that walks it."""
    level = [content] if isinstance(content, dict | list) else []
    for _ in range(_MOST_DEPTH):
        inner = (item.values() if isinstance(item, dict) else item for item in level)
        if not (level := [item for items in inner for item in items if isinstance(item, dict | list)]):
            return content
    raise RecursionError(f"it is nested more than {_MOST_DEPTH} deep")


@contextmanager
def replacing(path: PathLike, *, overwrite: bool = False) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path`, whole, once the block ends without error."""
    target = Path(path)
    refuse_existing(target, overwrite=overwrite)
    scratch = target.with_name(f".{secrets.token_hex(6)}.partial{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        with scratch.open("r+b") as stream:
            os.fsync(stream.fileno())
        if overwrite or not _link(scratch, target):
            scratch.replace(target)
        _sync_folder(target.parent)
    except OSError as error:
        raise NotWritten(f"cannot be written: {error.strerror or error}", file=target) from None
    finally:
        if scratch.exists():
            scratch.unlink()


@contextmanager
def locked(path: Path, busy: str) -> Iterator[None]:
    """Hold a lock beside `path`, or refuse with the cause `busy`. A killed process loses its lock."""
    import filelock

    lock = filelock.FileLock(path.with_name(f".{path.name}.lock"), blocking=False)
    try:
        lock.acquire()
    except filelock.Timeout:
        raise InputError(busy, file=path) from None
    except NotImplementedError:
        pass  # a file system without locks
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise InputError(f"cannot be written: {error.strerror or error}", file=path) from None
    try:
        yield
    finally:
        lock.release()


def refuse_existing(path: PathLike, *, overwrite: bool = False) -> None:
    """Refuse a target that is taken, before any work is spent on it."""
    if Path(path).is_dir():
        raise InputError("is a folder, not a file", file=path)
    if not overwrite and os.path.lexists(path):
        raise InputError(
            "already exists and is left as it is; choose another name, or give --overwrite", file=path
        )


def write_file(path: PathLike, content: str | bytes, *, overwrite: bool = False) -> None:
    """Write a whole file atomically; text is UTF-8."""
    with replacing(path, overwrite=overwrite) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def sha256(content: str | bytes | Path) -> str:
    """The hash of a text, of bytes, or of a file's content."""
    if isinstance(content, Path):
        with content.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def _link(scratch: Path, target: Path) -> bool:
    """Claim a new name in one step, so that of two writers one fails. False where links are not offered."""
    try:
        os.link(scratch, target)
    except OSError:
        refuse_existing(target)
        return False
    return True


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        except OSError:
            pass  # some network file systems cannot sync a folder
        finally:
            os.close(handle)
