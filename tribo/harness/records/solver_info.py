"""What a record says of a solver: enough to tell it from another, and to see when it has changed."""

from __future__ import annotations

from typing import Literal

from tribo.harness.records.stored import Stored

BUILT_IN = "built-in"


class SolverInfo(Stored):
    kind: Literal["built-in", "python", "executable", "file"] = "built-in"
    name: str = BUILT_IN
    code: dict[str, str] = {}  # hash of each of an outside solver's files
    named_files: list[str] = []  # the files and folders that its user named as part of it
    version: str = ""
    solver_file: str = ""  # the solver.toml that describes it, if any
    libraries: dict[str, str] = {}  # the version of each library that it loaded; recorded, and not bound
    read: list[str] = []  # for a file of results, the columns and units that were taken
    unseen: list[str] = []  # what could not be watched
    excerpt: str = ""  # of a listing that it printed, with the numbers that were taken marked
    renamed: str = ""  # the name that it was run under, if a service shows it under another
    units: dict[str, str] = {}  # for a file of results: the unit of each dataset/column
