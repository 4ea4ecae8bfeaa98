"""The options that a project file gives to every command that takes them."""

from __future__ import annotations

import shlex
import sys
from collections import defaultdict
from typing import Any

import typer

from tribo.api.project import PROJECT, Project, model_in, models_of, read_project
from tribo.cli.console import printable
from tribo.names import fold

_OPTIONS = {"--solver", "--reference", "--scope"}
_BY_NAME = ("template", "check", "signoff")  # whose first argument may be a dataset or a model


def with_project(words: list[str], app: typer.Typer) -> list[str]:
    """The command line with the project's options, but for those that it gives itself. It says which."""
    command: Any = typer.main.get_command(app)
    depth = 0
    while words[depth:] and words[depth] in getattr(command, "commands", ()):
        command, depth = command.commands[words[depth]], depth + 1
    takes = {name: not getattr(option, "is_flag", True) for option in command.params for name in option.opts}
    if not _OPTIONS & takes.keys() or {"-h", "--help"} & set(words):
        return words
    given = _given(words[depth:], takes)
    offered = _offered(read_project(), words[0], given)
    added = [(name, value) for name, values in offered.items() if name in takes for value in values]
    added = [(name, value) for name, value in added if name not in given]
    scopes = offered.get("", [])
    if added:
        print(printable(f"From {PROJECT}: {shlex.join(w for pair in added for w in pair)}"), file=sys.stderr)
    return [*words[:depth], *(f"{name}={value}" for name, value in added), *words[depth:], *scopes]


def _given(words: list[str], takes_a_value: dict[str, bool]) -> dict[str, list[str]]:
    """Each option's values; arguments are under the empty name."""
    given = defaultdict(list)
    remaining = iter(words)
    for word in remaining:
        name, equals, value = word.partition("=")
        if not word.startswith("--"):
            given[""].append(word)
        else:
            given[name].append(value if equals or not takes_a_value.get(name) else next(remaining, ""))
    return dict(given)


def _offered(project: Project, command: str, given: dict[str, list[str]]) -> dict[str, list[Any]]:
    """A solver and a scope are of one model: they are kept from a command about another."""
    offered: dict[str, list[Any]] = {"--reference": project.reference}
    files = [word for name in ("", "--scope", "--solver") for word in given.get(name, ())]
    names = [*given.get("--only", ()), *given.get("", [])[: command in _BY_NAME]]
    subjects = [*given.get("--model", ()), *filter(None, map(model_in, files))]
    subjects += models_of(names, given.get("--reference", project.reference))
    if project.model and any(fold(name) != fold(project.model) for name in subjects):
        return offered
    on_a_table = command == "check" or (command == "converge" and not subjects)
    if project.solver and "--solver" not in given and not on_a_table:
        offered |= {"--solver": [project.solver], "--solver-file": project.solver_files}
        offered["--timeout"] = [f"{project.timeout:g}"] if project.timeout else []
    if project.scope and "--only" not in given:  # a part of the checks could never meet it
        offered["--scope"] = project.scope
        offered[""] = project.scope if command == "plan" and not given.get("") else []
    elif project.model and command == "validate" and "--scope" not in given:
        offered["--model"] = [project.model]
    return offered
