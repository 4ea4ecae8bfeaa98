"""A program that reads a deck and prints a listing. Each call has a fresh folder: nothing is stale."""

from __future__ import annotations

import itertools
import os
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from tribo.errors import InputError, located, quoted, suggestion
from tribo.files import MAX_TOML_BYTES, decode, read_bytes
from tribo.harness.calling.channels import FLOODED, Channel, Reply, not_started
from tribo.harness.calling.listing.fields import Unread
from tribo.harness.calling.listing.marks import marked
from tribo.harness.calling.listing.read import Listing, ListingReading
from tribo.harness.calling.process import Child, Launch, flooded, tail, text_of
from tribo.harness.calling.protocol import Message
from tribo.harness.calling.solver import NotOffered
from tribo.harness.calling.solver_file import SolverFile
from tribo.harness.calling.watch import Watch

MAX_LISTING_BYTES = 20_000_000
MAX_KEPT = 50  # folders of failed calls: a sweep may fail a million times
_PLACE = re.compile(r"\{\{([^{}\n]*)\}\}")
_LEAST_DIGITS = 1e-4  # a fixed field that rounds a value by more than this would pose another case
_CLOCK_SLACK = 2.0  # seconds: the step of the coarsest file system's times
_STDIN = "tribo-stdin.txt"
_LONGEST_EXCERPT = 4000
_PRINTED = {"stdout": "tribo-stdout.txt", "stderr": "tribo-stderr.txt"}


class Deck:
    """What every call of one deck solver shares. A template holds only names: nothing in it is run."""

    def __init__(self, spec: SolverFile, home: Path, command: Sequence[str]):
        assert spec.deck is not None
        self.spec, self.settings, self.command = spec, spec.deck, command
        self.needs = [Path(os.path.normpath(home / name)) for name in spec.deck.needs]
        self.files = list(self.needs)
        self.failures = itertools.count(1)
        self.excerpt = ""  # of the first listing that was read whole
        self.written: dict[str, str] = {}  # this and `printed` are the last call's
        self.printed: tuple[dict[str, Listing], dict[str, dict[str, ListingReading]]] = {}, {}
        self.templates, used = {spec.deck.file or _STDIN: ""}, set[str]()
        sources = {(spec.deck.file or _STDIN, "deck.template"): spec.deck.template}
        sources |= {(name, f"deck.templates.{name}"): source for name, source in spec.deck.templates.items()}
        for (name, key), source in sources.items():
            if not source:
                continue
            self.files.append(path := home / source)
            try:
                self.templates[name] = decode(read_bytes(path, MAX_TOML_BYTES))
            except InputError as error:
                raise InputError(f"{path} {error.cause}", field=key) from None
            for number, line in enumerate(self.templates[name].split("\n"), 1):
                with located(field=f"{key}, line {number} of {path.name}"):
                    used |= self._names_in(line)
        with located(field="command"):
            used = used.union(*map(self._names_in, command[1:]))
        for name in spec.inputs:
            if name not in used:
                cause = f"never reaches the program: put {{{{ {name} }}}} in the template"
                raise InputError(cause, field=f"inputs.{name}")

    def fill(self, values: Mapping[str, Any]) -> tuple[dict[str, str], list[str]]:
        """Each input file, and the command. `NotOffered` if a value does not fit its field."""
        texts = {name: _written(name, value, self.spec.inputs[name].width) for name, value in values.items()}

        def argument(place: re.Match[str]) -> str:
            text = texts[place[1].strip()].strip()
            if not re.fullmatch(r"[\w.+ -]*", text):  # a batch file would obey & and |
                raise NotOffered(f"{quoted(text)} cannot be passed as an argument")
            return text

        decks = {
            name: _PLACE.sub(lambda place: texts[place[1].strip()], template)
            for name, template in self.templates.items()
        }
        return decks, [self.command[0], *(_PLACE.sub(argument, word) for word in self.command[1:])]

    def transcript(self) -> str:
        """The last call's input files, and what it printed, with each number that was taken marked."""
        listings, readings = self.printed
        parts = {name: text for name, text in self.written.items() if text.strip()}
        parts |= {
            name: marked(one.text, readings.get(name, {}))
            for name, one in listings.items()
            if one.text.strip()
        }
        titles = {
            _STDIN: "standard input",
            _PRINTED["stdout"]: "standard output",
            _PRINTED["stderr"]: "standard error",
        }
        return "\n".join(f"--- {titles.get(name, name)}\n{text.rstrip()}" for name, text in parts.items())

    def _names_in(self, text: str) -> set[str]:
        names = {name.strip() for name in _PLACE.findall(text)}
        for name in sorted(names - self.spec.inputs.keys()):
            hint = suggestion(name, self.spec.inputs)
            raise InputError(f"{quoted(name)} is not a name in [inputs], where arithmetic goes; {hint}")
        if re.search(r"\{\{|\{%", _PLACE.sub("", text)):
            raise InputError("only {{ NAME }} can stand in a template, and its braces must be closed")
        return names


class DeckChannel(Channel):
    def __init__(self, deck: Deck, watch: Watch):
        self._deck, self._watch = deck, watch

    def ask(self, message: Message, timeout: float) -> Reply:
        decks, command = self._deck.fill(message["inputs"])
        self._deck.written = decks
        folder, keep = Path(tempfile.mkdtemp(prefix="tribo-deck-")), False
        try:
            try:
                reply, stderr = self._call(folder, decks, command, timeout)
            except OSError as error:
                reply, stderr = not_started(error), ""
            failed = reply is None or reply.keys() & {"crashed", "error"} or reply.get("unread")
            keep = bool(failed) and next(self._deck.failures) <= MAX_KEPT
            return Reply(reply, stderr, folder if keep else None)
        finally:
            if not keep:
                shutil.rmtree(folder, ignore_errors=True)

    def _call(
        self, folder: Path, decks: Mapping[str, str], command: list[str], timeout: float
    ) -> tuple[Message | None, str]:
        settings = self._deck.settings
        for source in self._deck.needs:
            (shutil.copytree if source.is_dir() else shutil.copy)(source, folder / source.name)
        for name in filter(None, (taken.file for taken in self._deck.spec.outputs.values())):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).unlink(missing_ok=True)  # an old listing may have been copied in
        for name, deck in decks.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(deck if deck.endswith("\n") else deck + "\n", "utf-8")
        written = folder / (settings.file or _STDIN)
        started = written.stat().st_mtime
        with (
            tempfile.TemporaryFile() if settings.file else written.open("rb") as stdin,
            (folder / _PRINTED["stdout"]).open("w+b") as stdout,
            (folder / _PRINTED["stderr"]).open("w+b") as stderr,
        ):
            child, status = (
                Child(Launch(command, self._watch, folder, fresh=True), stdin, stdout, stderr),
                None,
            )
            self.child = child
            try:
                status = child.wait(timeout, stdout, stderr)
            finally:
                self.child = None
                child.end(daemons=True)
            if status is None:
                return FLOODED if flooded(stdout, stderr) else None, tail(stderr)
            return self._read(folder, status, started), tail(stderr)

    def _read(self, folder: Path, status: int, started: float) -> Message:
        outputs, settings = self._deck.spec.outputs, self._deck.settings
        names = {name: taken.file or _PRINTED["stdout"] for name, taken in outputs.items()}
        listings = {file: _listing(folder, file, started) for file in {*names.values(), *_PRINTED.values()}}
        printed = {file: text for file, text in sorted(listings.items()) if isinstance(text, Listing)}
        self._deck.printed = printed, {}
        for key, phrases in (("error", settings.no_solution), ("unsupported", settings.not_offered)):
            for phrase in phrases:
                if any(text.has(phrase) for text in printed.values()):
                    return {key: f"it printed {quoted(phrase)}"}
        if status not in settings.statuses:
            return {"crashed": f"exit status {status}"}
        readings: dict[str, dict[str, ListingReading]] = {file: {} for file in listings}
        unread = {}
        for name, taken in outputs.items():
            listing = listings[names[name]]
            try:
                if isinstance(listing, Unread):
                    raise listing
                readings[names[name]][name] = listing.read(taken)
            except Unread as error:
                if not (error.absent and taken.optional):
                    unread[name] = f"{taken.file or 'standard output'}: {error}"
        numbers = {name: one.value for taken in readings.values() for name, one in taken.items()}
        if not self._deck.excerpt and not unread:
            marks = (
                marked(text.text, readings[file], near=1) for file, text in printed.items() if readings[file]
            )
            self._deck.excerpt = "\n".join(marks)[:_LONGEST_EXCERPT]
        self._deck.printed = printed, readings
        return {"outputs": numbers, "unread": unread}


def _listing(folder: Path, name: str, started: float) -> Listing | Unread:
    path = folder / name
    if not path.is_file():
        return Unread("the program wrote no such file", absent=True)
    found = path.stat()
    if found.st_mtime < started - _CLOCK_SLACK or not path.resolve().is_relative_to(folder.resolve()):
        return Unread("it is stale: this call did not write it")
    if found.st_size > MAX_LISTING_BYTES:
        return Unread(f"it is larger than the limit of {MAX_LISTING_BYTES / 1e6:g} MB")
    return Listing(text_of(path.read_bytes()).replace("\r", "\n"))


def _written(name: str, value: Any, width: int | None) -> str:
    """A real number always has its point, as Fortran would put one in where it is missing.

    >>> _written("c", 1e-05, None), _written("c", 2 / 3, 8), _written("n", 12, 5)
    ('1.0E-05', '.6666667', '   12')
    """
    if isinstance(value, list):
        return ("" if width else " ").join(_written(name, item, width) for item in value)
    if isinstance(value, float):
        text = _fitted(value, width) if width else _with_point(f"{value:.15G}")
        if not text or abs(float(text) - value) > _LEAST_DIGITS * abs(value):
            raise NotOffered(f"{name} = {value:.6g} does not fit {width} columns")
    else:
        text = str(int(value) if isinstance(value, bool) else value)
        if len(text) > (width or len(text)) or not text.isprintable():
            raise NotOffered(f"{name} = {quoted(text)} does not fit its field")
    return text.ljust(width or 0) if isinstance(value, str) else text.rjust(width or 0)


def _with_point(text: str) -> str:
    return text if "." in text else re.sub(r"(?=E)|$", ".0", text, count=1)


def _fitted(value: float, width: int) -> str:
    """The form that keeps the most digits in `width` columns, if any fits."""
    forms = [_with_point(f"{value:.15G}"), *(f"{value:#.{n}{style}}" for n in range(15) for style in "FE")]
    forms += [re.sub(r"^(-?)0(?=\.\d)|(E)\+?(-?)0?(?=\d)", r"\1\2\3", form) for form in forms]
    fitting = (form for form in forms if len(form) <= width)
    return min(fitting, key=lambda form: abs(float(form) - value), default="")
