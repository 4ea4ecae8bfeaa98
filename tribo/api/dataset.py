"""Starting and linting a user's own dataset."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import tomli_w

from tribo.door import Field, Model
from tribo.errors import InputError, quoted, suggestion
from tribo.files import PathLike, read_toml, refuse_existing, write_file
from tribo.harness.datasets.dataset import NAME, SPEC, TABLE, dataset_folders, load_dataset
from tribo.harness.records.record import EVIDENCE
from tribo.solvers.catalogue import model_named
from tribo.studies.design import read_design
from tribo.tables import csv_line, heading
from tribo.units import System, display_unit

_HEAD = """\
# Fill in every empty text here, and the rows of table.csv. `tribo dataset lint` names what is left.
format = 1
title = ""
model = "{model}"
evidence = ""  # {evidence}
description = ""
keys = ["case"]

[source]
citation = ""
obtained = ""  # how the numbers came to be in table.csv

[inputs]  # the same for every row; `tribo list {model}` shows them all
{inputs}
[columns.case]
role = "label"
"""
_INPUT = '\n[columns.{name}]\nrole = "input"\n'
_RESULT = """
[columns.{column}]  # {meaning}
role = "result"{field}
tolerance = {{ {size} = "", reason = "" }}
"""


def new_dataset(
    folder: PathLike, model_or_file: str, vary: Sequence[str], results: Sequence[str], system: System
) -> None:
    """Write a dataset to be filled in. It has no tolerance and no source, so it cannot pass as it is."""
    folder = Path(folder)
    if not NAME.fullmatch(folder.name):
        raise InputError("a dataset's folder is named with letters, digits and hyphens only", file=folder)
    design = read_design(model_or_file if Path(model_or_file).suffix else {"model": model_or_file})
    model = design.model
    columns = [model.input_named(name) for name in vary]
    if design.file is None:
        columns += [field for field in model.input_fields.values() if field.required and field not in columns]
    given = read_toml(design.file) if design.file else {}
    fixed = {
        k: v
        for k, v in given.items()
        if k.lower() not in ("model", "format") and model.input_named(k) not in columns
    }
    outputs = [_output(model, name) for name in results or model.output_fields]

    def kind(field: Field) -> str:
        return model.kind_of(field, design.values)

    def unit(field: Field) -> str:
        return display_unit(kind(field), system) if field.numeric else ""

    text = _HEAD.format(model=model.name, evidence=", ".join(EVIDENCE), inputs=tomli_w.dumps(fixed))
    text += "".join(_INPUT.format(name=field.name) for field in columns)
    headings = ["case", *(heading(field.name, unit(field)) for field in columns)]
    for field in outputs:
        shared = field.name in design.values or field.name in (column.name for column in columns)
        column = f"{field.name}_result" if shared else field.name
        size = "absolute" if kind(field) == "temperature" else "relative"
        named = f'\nfield = "{field.name}"' if shared else ""
        text += _RESULT.format(column=column, meaning=field.meaning, field=named, size=size)
        headings.append(heading(column, unit(field)))
    for name in (SPEC, TABLE):
        refuse_existing(folder / name)
    write_file(folder / TABLE, csv_line(headings))
    write_file(folder / SPEC, text)


def lint(root: PathLike) -> dict[str, int | InputError]:
    """Each dataset in the folder, with its number of checks, or else what is wrong with it."""
    found: dict[str, int | InputError] = {}
    for name, folder in dataset_folders(Path(root)).items():
        try:
            found[name] = sum(len(row.checks) for row in load_dataset(folder, model_named).rows)
        except InputError as error:
            found[name] = error
    return found


def _output(model: Model, name: str) -> Field:
    if name not in model.output_fields:
        cause = f"{quoted(name)} is not an output of {model.name}; {suggestion(name, model.output_fields)}"
        raise InputError(cause, field="result")
    return model.output_fields[name]
