"""The project file, tribo.toml, which spares repeating a solver, reference folders and a scope."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from pydantic import Field

from tribo.errors import InputError
from tribo.files import read_toml
from tribo.harness.models.schema import Names
from tribo.harness.records.stored import Stored, Text, parse

PROJECT = Path("tribo.toml")


class Project(Stored):
    """`solver`, its files and its time limit, and `scope` are of `model`, and are not used for another."""

    format: Literal[1] = 1
    model: Text | None = None
    solver: Text | None = None
    solver_files: Names = []  # noqa: RUF012
    timeout: float | None = Field(None, gt=0)
    reference: Names = []  # noqa: RUF012
    scope: Names = []  # noqa: RUF012


def read_project() -> Project:
    """The working folder's project. Where it names no model, that of its scope or its solver's file."""
    project = parse(read_toml(PROJECT), Project, "project file", PROJECT)
    paths = {"reference": project.reference, "solver_files": project.solver_files, "scope": project.scope}
    for key, names in paths.items():
        for name in names:
            if not Path(name).exists():
                hint = "; write a path with /, not \\" if "\\" in name or not name.isprintable() else ""
                shown = name if name.isprintable() else repr(name)
                raise InputError(f"{shown} does not exist{hint}", field=key, file=PROJECT)
    named = (model_in(file) for file in (*project.scope, project.solver) if file)
    return project.model_copy(update={"model": project.model or next(filter(None, named), None)})


def model_in(file: str) -> str | None:
    """The model that an input file, a scope or a solver's file names. Its mistakes are left to its reader."""
    try:
        name = read_toml(file).get("model") if file.lower().endswith(".toml") else None
    except InputError:
        return None
    return name if isinstance(name, str) else None


def models_of(names: Sequence[str], reference: Sequence[str]) -> list[str]:
    """The model of each name that is a dataset's, a suite's or a model's."""
    if not names:
        return []
    from tribo.cases.library import Library

    library = Library(reference)
    owners = {name: entry.model for name, entry in library.entries.items()}
    owners |= {name: name for name in library.model_names}
    return [owners[name] for name in names if name in owners]
