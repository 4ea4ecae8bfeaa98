"""Opening an outside solver: a Python function, an executable, or what a solver file describes."""

from __future__ import annotations

import functools
import os
import shlex
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Literal

from tribo.errors import InputError, located, quoted
from tribo.files import PathLike
from tribo.harness.calling.channels import FunctionProcess, InProcess, Program, StayAlive
from tribo.harness.calling.command import find_program, split_command
from tribo.harness.calling.deck import Deck, DeckChannel
from tribo.harness.calling.function import Function, warm_up
from tribo.harness.calling.live import OutsideSolver
from tribo.harness.calling.process import Launch
from tribo.harness.calling.renaming import Renaming
from tribo.harness.calling.solver_file import FUNCTION, SolverFile, is_solver_file, read_solver_file
from tribo.harness.calling.watch import Watch
from tribo.harness.records.fingerprint import files_under, portable_name
from tribo.model import Model
from tribo.parallel import workers

SolverSource = Function | PathLike | Sequence[str]


def open_solver(
    solver: SolverSource,
    timeout: float,
    files: Sequence[PathLike],
    *,
    jobs: int | None = None,
    models: Callable[[str], Model] | None = None,
    trace: bool = False,
) -> OutsideSolver:
    """The solver that a user means. `files` are more files or folders to hash as part of it.

    It takes one call at a time, unless `jobs` or its solver file allows more. `models` finds the model that a
    solver file names. With `trace`, all that it opens is watched, where the system allows.
    """
    if not 0 < timeout <= 86_400:
        raise InputError("must be above 0 and at most 86400 seconds", field="timeout")
    for path in files:
        if not Path(path).exists():
            raise InputError("does not exist", file=path)
    count = 1 if jobs is None else workers(jobs)

    def blank(kind: Literal["python", "executable"], name: str) -> OutsideSolver:
        return OutsideSolver(kind, name, timeout, count, Watch(name, trace=trace))

    if callable(solver):
        module = getattr(solver, "__module__", "") or ""
        opened = blank("python", f"{module}:{getattr(solver, '__qualname__', type(solver).__name__)}")
        opened.connect = functools.partial(InProcess, solver, opened.watch)
        opened.watch.add_files(filter(None, [getattr(sys.modules.get(module), "__file__", None)]))
    elif not isinstance(solver, str | os.PathLike):
        opened = _command(blank, [str(part) for part in solver])
    elif is_solver_file(text := os.fspath(solver)):
        spec = read_solver_file(text)
        count = {True: workers(jobs), False: 1, None: count}[spec.parallel]
        watch = Watch(spec.function or " ".join(spec.command or ()), trace=trace)
        opened = OutsideSolver("python" if spec.function else "executable", spec.name, timeout, count, watch)
        with located(file=text):
            if models is None:
                raise InputError("a solver file cannot be used here")
            _describe(opened, spec, Path(text), models(spec.model))
        files = [*files, *(Path(text).parent / name for name in spec.files)]
    elif FUNCTION.fullmatch(text):
        opened = blank("python", text.replace(os.sep, "/"))  # a run on Windows may be repeated on Linux
        _host(opened, text, None, "solver")
    else:
        opened = _command(blank, split_command(text))
    opened.watch.add_named(files)
    if count > 1 or callable(solver):
        warm_up()  # neither on a solver's clock, nor by two threads at once
    return opened


def solver_for(
    model: Model, solver: SolverSource, timeout: float, jobs: int | None
) -> closing[OutsideSolver]:
    """The solver of one design, for a `with` block. A solver file must be one for the design's model."""

    def named(name: str) -> Model:
        if name != model.name:
            raise InputError(f"is {quoted(name)}, but the design is of {model.name}", field="model")
        return model

    return closing(open_solver(solver, timeout, (), jobs=jobs, models=named))


def _host(opened: OutsideSolver, function: str, folder: Path | None, field: str) -> None:
    """Import the function now, so that one which cannot be loaded is bad input and no failed check."""
    file = function.rpartition(":")[0]
    if file.endswith(".py") and not os.path.isfile(Path(folder or "", file)):  # noqa: PTH113
        raise InputError(f"{quoted(function, 200)} cannot be loaded: {file} does not exist", field=field)
    opened.connect = functools.partial(FunctionProcess, function, folder, opened.timeout, opened.watch)
    with opened.channel() as channel:
        failure = channel.start()
    if failure:
        raise InputError(f"{quoted(function, 200)} cannot be loaded: {failure['crashed']}", field=field)


def _command(
    blank: Callable[[Literal["executable"], str], OutsideSolver], words: Sequence[str]
) -> OutsideSolver:
    program = find_program(words[0]) if words else None
    if program is None:
        raise InputError(
            f"{quoted(' '.join(words))} is not an executable that can be found; "
            "a Python function is named as FILE.py:FUNCTION or MODULE:FUNCTION",
            field="solver",
        )
    opened = blank("executable", shlex.join(words))
    opened.connect = functools.partial(Program, Launch([program, *words[1:]], opened.watch))
    opened.watch.add_files([program, *words[1:]])
    return opened


def _describe(opened: OutsideSolver, spec: SolverFile, path: Path, model: Model) -> None:
    """Set the solver up as its file says."""
    home, watch = path.absolute().parent, opened.watch
    opened.described |= {"version": str(spec.version), "solver_file": portable_name(path)}
    opened.renaming = Renaming(spec, model)
    watch.add_files([path])
    if spec.function:
        return _host(opened, spec.function, home, "function")
    if not spec.command:
        cause = "is missing; a file with no `command` or `function` only renames a spreadsheet's columns"
        raise InputError(cause, field="command")
    program = find_program(spec.command[0], home)
    if program is None:
        cause = f"{quoted(spec.command[0])} is not an executable that can be found from {home}"
        raise InputError(cause, field="command")
    # An argument that names a file beside the solver file means that file, unless each call has its own.
    own = {taken.file for taken in spec.outputs.values()}
    own |= {*spec.deck.written, *(Path(name).name for name in spec.deck.needs)} if spec.deck else set()
    words = (word for word in spec.command[1:] if Path(word).as_posix() not in own)
    beside = {word for word in words if os.path.isfile(home / word)}  # noqa: PTH113 - it may be any text
    command = [program, *(str(home / word) if word in beside else word for word in spec.command[1:])]
    watch.add_files([program, *(home / word for word in beside)])
    if spec.deck:
        deck = opened.deck = Deck(spec, home, command)
        watch.add_files(files_under(deck.files))
        opened.connect = functools.partial(DeckChannel, deck, watch)
    elif spec.stay_alive:
        opened.connect = functools.partial(StayAlive, Launch(command, watch, home), spec.startup)
    else:
        opened.connect = functools.partial(Program, Launch(command, watch, home))
