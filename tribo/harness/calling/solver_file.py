"""A solver file: how to run a program as it is, in its own names and units. See docs/solver-files.md."""

from __future__ import annotations

import os
import re
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, StrictBool, StrictInt, StringConstraints

from tribo.errors import InputError, quoted
from tribo.files import PathLike, read_toml
from tribo.harness.records.fingerprint import portable_name
from tribo.harness.records.stored import Stored, parse

FUNCTION = re.compile(r"(.+\.py|[\w.]+):\w+")


def _inside(name: str) -> str:
    path = PureWindowsPath(name)
    if path.anchor or ".." in path.parts or not path.parts or re.search(r"[\x00-\x1f:]", name):
        raise ValueError(f"{quoted(name)} must be a file in the call's own folder, where nothing is stale")
    return PurePosixPath(*path.parts).as_posix()


Words = Annotated[str, StringConstraints(strip_whitespace=True, pattern=r"^[^\x00]+$", max_length=1000)]
Argument = Annotated[str, StringConstraints(pattern=r"^[^\x00]*$")]
Counted = Annotated[StrictInt, Field(ge=1)]
_PLACES = ("file", "after", "before", "occurrence", "heading", "until", "characters", "row", "column")
InFolder = Annotated[Words, AfterValidator(_inside)]


class ProgramInput(Stored):
    """One of the program's inputs."""

    value: Words  # an expression of the model's inputs
    unit: str = ""
    default: StrictInt | float | str | None = None  # as the program takes it, where an input is left out
    choices: dict[str, StrictInt | float | str] = {}
    integer: StrictBool = False
    width: Annotated[StrictInt, Field(ge=1, le=200)] | None = None  # of a deck's fixed field


class ProgramOutput(Stored):
    """Where one of the model's outputs is found, and what is made of it."""

    name: Words | None = None  # in a reply, or at the head of a spreadsheet's column
    file: InFolder | None = None
    after: Words | None = None
    before: Words | None = None
    occurrence: Literal["first", "last"] | StrictInt | None = None
    heading: Words | None = None
    until: Words | None = None
    characters: tuple[Counted, Counted] | None = None
    decimal: Literal[".", ","] = "."
    row: StrictInt | Words | None = None
    column: Counted | None = None
    unit: str = ""
    value: Words | None = None  # an expression of `read` and the model's inputs
    optional: StrictBool = False


class DeckSpec(Stored):
    template: Words | None = None
    file: InFolder | None = None  # standard input if there is none
    needs: list[Words] = []
    statuses: list[StrictInt] = [0]
    no_solution: list[Words] = []
    not_offered: list[Words] = []
    templates: dict[InFolder, Words] = {}  # more input files, by the name that the program reads

    @property
    def written(self) -> list[str]:
        return [*filter(None, [self.file]), *self.templates]


class SolverFile(Stored):
    format: Literal[1] = 1
    name: Words
    version: Words | StrictInt = ""
    model: Words
    command: Annotated[list[Argument], Field(min_length=1)] | None = None
    function: Words | None = None
    stay_alive: StrictBool = False
    startup: Annotated[float, Field(ge=0, le=86_400)] = 0.0
    parallel: StrictBool | None = None
    files: list[Words] = []
    covers: list[Words] = []
    ignores: list[Words] = []
    deck: DeckSpec | None = None
    inputs: dict[str, ProgramInput] = {}
    outputs: dict[str, ProgramOutput] = {}


def is_solver_file(solver: Any) -> bool:
    """A command that ends in a file's name, such as ``python run.py settings.toml``, is not one."""
    if not isinstance(solver, str | os.PathLike) or not (text := os.fspath(solver)).lower().endswith(".toml"):
        return False
    return " " not in text or os.path.isfile(text)  # noqa: PTH113 - a command may be too long for a path


def model_of(solver: Any) -> str | None:
    """The model that `solver` names, if it is a solver file."""
    return read_solver_file(solver).model if is_solver_file(solver) else None


def read_solver_file(path: PathLike) -> SolverFile:
    """The file's keys, checked against each other. `Renaming` checks them against the model."""
    spec = parse(read_toml(path), SolverFile, "solver file", path)
    if mistake := _mistake(spec):
        raise InputError(mistake[1], field=mistake[0], file=path)
    named = {"files": spec.files, "deck.needs": spec.deck.needs if spec.deck else []}
    for key, names in named.items():
        for name in names:
            if not os.path.exists(Path(path).parent / name):  # noqa: PTH110
                raise InputError(f"{quoted(name)} does not exist", field=key, file=path)
    return spec


def _mistake(spec: SolverFile) -> tuple[str, str] | None:
    """The first key that does not go with the others, and why."""
    deck = spec.deck
    rules = [
        (spec.command and spec.function, "function", "cannot go with `command`: keep one"),
        (
            spec.function and not FUNCTION.fullmatch(spec.function),
            "function",
            "must be FILE.py:FUNCTION or MODULE:FUNCTION",
        ),
        (deck and not spec.command, "command", "is missing: a deck needs a program to read it"),
        (spec.stay_alive and (deck or not spec.command), "stay_alive", "is for a `command` with no [deck]"),
        (spec.startup and not spec.stay_alive, "startup", "goes with stay_alive = true"),
        (deck and not spec.inputs, "inputs", "is missing: say what the deck's names stand for"),
        (deck and not spec.outputs, "outputs", "is missing: say where the results are printed"),
        (deck and deck.file in deck.templates, "deck.templates", "names the deck's own `file` again"),
        (deck and deck.file and not deck.template, "deck.template", "is missing"),
    ]
    for name, taken in spec.outputs.items():
        key = f"outputs.{name}"
        places = [part for part in _PLACES if getattr(taken, part)]
        label, in_table = taken.after or taken.before or taken.heading, taken.row or taken.heading
        columns = [part for part in ("column", "heading", "characters") if getattr(taken, part)]
        start, end = taken.characters or (1, 1)
        rules += [
            (
                not deck and places,
                f"{key}.{''.join(places[:1])}",
                "needs a [deck]; a reply is read by `name`",
            ),
            (deck and taken.name, f"{key}.name", "is for a reply; a listing is read by `after` or `row`"),
            (taken.row == 0, f"{key}.row", "counts from 1, or back from -1"),
            (deck and not (label or taken.row), f"{key}.after", "is missing: give a label, or a `row`"),
            (taken.occurrence and not label, f"{key}.occurrence", "goes with `after`"),
            (taken.occurrence == 0, f"{key}.occurrence", "counts from 1, or back from -1"),
            (
                taken.before and (taken.after or in_table),
                f"{key}.before",
                "is for a value on its label's line",
            ),
            (taken.until and not in_table, f"{key}.until", "goes with `row` or `heading`"),
            (columns[1:], f"{key}.{''.join(columns[:1])}", f"cannot go with `{''.join(columns[-1:])}`"),
            (start > end, f"{key}.characters", "must be [first, last]"),
            (deck and taken.file and taken.file in deck.written, f"{key}.file", "is the deck itself"),
        ]
    rules += [
        (given.width and not deck, f"inputs.{name}.width", "is for a [deck]")
        for name, given in spec.inputs.items()
    ]
    return next(((key, cause) for broken, key, cause in rules if broken), None)


def from_working_folder(solver: str, named_in: PathLike | None) -> str:
    """A solver that a file names from its own folder, as it is named from the working one."""
    file, colon, function = solver.rpartition(":") if FUNCTION.fullmatch(solver) else (solver, "", "")
    beside = Path(named_in).parent / file if named_in and file else None
    return portable_name(beside) + colon + function if beside and os.path.isfile(beside) else solver  # noqa: PTH113
