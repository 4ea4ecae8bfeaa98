"""Opening an outside solver: a Python function, an executable, or what a solver file describes."""

from __future__ import annotations

import functools
import os
import shlex
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from tribo.door import Model
from tribo.errors import InputError, located, quoted
from tribo.files import PathLike
from tribo.harness.calling.channels import Function, Hosted, InProcess, Program, Resident
from tribo.harness.calling.command import find_program, split_command
from tribo.harness.calling.deck import Deck, DeckChannel
from tribo.harness.calling.live import Outside
from tribo.harness.calling.protocol import warm_up
from tribo.harness.calling.renaming import Renaming
from tribo.harness.calling.solver_file import FUNCTION, SolverFile, is_solver_file, read_solver_file
from tribo.harness.calling.worker import source_files
from tribo.harness.records.fingerprint import files_under, portable_name
from tribo.parallel import workers

SolverSource = Function | PathLike | Sequence[str]


def open_solver(
    solver: SolverSource,
    timeout: float,
    files: Sequence[PathLike],
    *,
    jobs: int | None = None,
    models: Callable[[str], Model] | None = None,
) -> Outside:
    """The solver that a user means. `files` are more files or folders to hash as part of it.

    It takes one call at a time, unless `jobs` or its solver file allows more. `models` finds the model that a
    solver file names.
    """
    if not 0 < timeout <= 86_400:
        raise InputError("must be above 0 and at most 86400 seconds", field="timeout")
    for path in files:
        if not Path(path).exists():
            raise InputError("does not exist", file=path)
    count = 1 if jobs is None else workers(jobs)
    if callable(solver):
        opened = _function_object(solver, timeout, count)
    elif not isinstance(solver, str | os.PathLike):
        opened = _command([str(part) for part in solver], timeout, count)
    elif is_solver_file(text := os.fspath(solver)):
        spec = read_solver_file(text)
        count = {True: workers(jobs), False: 1, None: count}[spec.parallel]
        with located(file=text):
            opened = _described(spec, Path(text), timeout, count, models)
        files = [*files, *(Path(text).parent / name for name in spec.files)]
    elif FUNCTION.fullmatch(text):
        opened = Outside("python", text, timeout, count)
        _host(opened, text, None, "solver")
    else:
        opened = _command(split_command(text), timeout, count)
    opened.described["named_files"] = [portable_name(path) for path in files]
    opened.note_files(files_under(files))
    if count > 1:
        warm_up()  # pint must not be loaded by two threads at once
    return opened


def _function_object(function: Function, timeout: float, jobs: int) -> Outside:
    module = sys.modules.get(getattr(function, "__module__", ""))
    name = f"{getattr(module, '__name__', '')}:{getattr(function, '__qualname__', type(function).__name__)}"
    opened = Outside("python", name, timeout, jobs)
    opened.connect = functools.partial(InProcess, function)
    opened.loaded_files = functools.partial(source_files, module)
    warm_up()
    opened.note_files(opened.loaded_files())
    return opened


def _host(opened: Outside, function: str, folder: Path | None, field: str) -> None:
    """Import the function now, so that one which cannot be loaded is bad input and no failed check."""
    opened.connect = functools.partial(Hosted, function, folder, opened.timeout, opened.note_files)
    with opened.channel() as channel:
        failure = channel.start()
    if failure:
        raise InputError(f"{quoted(function, 200)} cannot be loaded: {failure['crashed']}", field=field)


def _command(words: Sequence[str], timeout: float, jobs: int) -> Outside:
    opened = Outside("executable", shlex.join(words), timeout, jobs)
    program = find_program(words[0]) if words else None
    if program is None:
        raise InputError(
            f"{quoted(shlex.join(words))} is not an executable that can be found; "
            "a Python function is named as FILE.py:FUNCTION or MODULE:FUNCTION",
            field="solver",
        )
    opened.connect = functools.partial(Program, [program, *words[1:]])
    opened.note_files([program, *words[1:]])
    return opened


def _described(
    spec: SolverFile, path: Path, timeout: float, jobs: int, models: Callable[[str], Model] | None
) -> Outside:
    if models is None:
        raise InputError("a solver file cannot be used here")
    home = path.absolute().parent
    opened = Outside("python" if spec.function else "executable", spec.name, timeout, jobs)
    opened.described |= {"version": str(spec.version), "solver_file": portable_name(path)}
    opened.renaming = Renaming(spec, models(spec.model))
    opened.note_files([path])
    if spec.function:
        _host(opened, spec.function, home, "function")
        return opened
    if not spec.command:
        cause = "is missing; a file with no `command` or `function` only renames a spreadsheet's columns"
        raise InputError(cause, field="command")
    program = find_program(spec.command[0], home)
    if program is None:
        cause = f"{quoted(spec.command[0])} is not an executable that can be found from {home}"
        raise InputError(cause, field="command")
    # An argument that names a file beside the solver file means that file, unless each call has its own.
    own = {taken.file for taken in spec.outputs.values()}
    own |= {spec.deck.file, *(Path(name).name for name in spec.deck.needs)} if spec.deck else set()
    words = (word for word in spec.command[1:] if Path(word).as_posix() not in own)
    beside = {word for word in words if os.path.isfile(home / word)}  # noqa: PTH113 - it may be any text
    command = [program, *(str(home / word) if word in beside else word for word in spec.command[1:])]
    opened.note_files([program, *(home / word for word in beside)])
    if spec.deck:
        deck = Deck(spec, home, command)
        opened.note_files(files_under(deck.files))
        opened.connect = functools.partial(DeckChannel, deck)
    elif spec.stay_alive:
        opened.connect = functools.partial(Resident, command, home, spec.startup)
    else:
        opened.connect = functools.partial(Program, command, home)
    return opened
