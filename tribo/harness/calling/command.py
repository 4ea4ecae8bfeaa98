"""A command as a user types it: its words, and the program that the first one names."""

from __future__ import annotations

import os
import re
import shlex
import shutil
from pathlib import Path

from tribo.errors import InputError, quoted

WINDOWS = os.name == "nt"
_WORD = re.compile(r"""\s*(?:'([^']*)'(?!\S)|((?:"[^"]*"|[^\s"])+))""")


def split_command(text: str, *, windows: bool = WINDOWS) -> list[str]:
    r"""The words of a command. On Windows a backslash is no escape, and nowhere is a lone apostrophe a quote.

    >>> print(*split_command(r'"C:\My codes\film" -d oils\vg32', windows=True), sep=" | ")
    C:\My codes\film | -d | oils\vg32
    """
    if find_program(text):
        return [text]
    plain = _plain_words(text)
    try:
        words = plain if windows else shlex.split(text)
    except ValueError:
        words = plain
    if words is None:
        raise InputError(f"{quoted(text)} is not a command: a quotation mark is not closed", field="solver")
    # A shell pairs the apostrophes of two paths such as /home/o'neil, and makes one word of them.
    if words and plain and not find_program(words[0]) and find_program(plain[0]):
        return plain
    return words


def find_program(name: str, folder: Path | None = None) -> str | None:
    """The program's full path. It is sought in `folder` before the PATH, or in the working folder after."""
    beside = str((folder or Path.cwd()) / name)
    has_folder = Path(name).name != name
    places = [beside] if has_folder else [beside, name] if folder else [name, beside]
    endings = [""]
    if WINDOWS:  # solver.exe comes before a `solver` that was built on Linux
        known = os.environ.get("PATHEXT", ".COM;.EXE;.BAT;.CMD").lower().split(";")
        endings = [""] if Path(name).suffix.lower() in known else [*known, ""]
    found = (shutil.which(place + ending) for place in places for ending in endings) if name else ()
    return next((str(Path(program).absolute()) for program in found if program), None)


def _plain_words(text: str) -> list[str] | None:
    """Double quotes group, and so do single ones round a whole word. None if one is left open."""
    words, place, text = [], 0, text.strip()
    while place < len(text):
        word = _WORD.match(text, place)
        if word is None:
            return None
        words.append(word[1] if word[2] is None else word[2].replace('"', ""))
        place = word.end()
    return words
