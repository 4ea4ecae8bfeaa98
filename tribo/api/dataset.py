"""Starting and linting a user's own dataset."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

import tomli_w

from tribo.cases.library import Library
from tribo.errors import InputError, located
from tribo.files import PathLike, read_toml, refuse_existing, write_file
from tribo.harness.datasets.dataset import NAME, SPEC, TABLE, dataset_folders, load_dataset
from tribo.harness.models.folder import holds_a_model
from tribo.harness.records.check import EVIDENCE
from tribo.model import Field
from tribo.names import fold
from tribo.solvers.catalogue import MODULES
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
    folder: PathLike,
    model_or_file: str,
    vary: Sequence[str],
    results: Sequence[str],
    system: System,
    reference: Sequence[PathLike] = (),
) -> None:
    """Write a dataset to be filled in. It has no tolerance and no source, so it cannot pass as it is."""
    folder = Path(folder)
    if not NAME.fullmatch(folder.name):
        raise InputError("a dataset's folder is named with letters, digits and hyphens only", file=folder)
    source = model_or_file if Path(model_or_file).suffix else {"model": model_or_file}
    name = str(read_toml(source).get("model")) if isinstance(source, str) else model_or_file
    design = read_design(source, reference=_with_models(reference, name, folder))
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
    with located(field="result"):
        outputs = [model.output_named(name) for name in results or model.output_fields]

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
        text += _RESULT.format(column=column, meaning=_one_line(field.meaning), field=named, size=size)
        headings.append(heading(column, unit(field)))
    for name in (SPEC, TABLE):
        refuse_existing(folder / name)
    write_file(folder / TABLE, csv_line(headings))
    write_file(folder / SPEC, text)


def lint_datasets(root: PathLike, reference: Sequence[PathLike] = ()) -> dict[str, int | InputError]:
    """Each dataset in the folder, with its number of checks, or else what is wrong with it."""
    root = Path(root)
    name = str(read_toml(root / SPEC).get("model")) if (root / SPEC).is_file() else None
    library = Library([*(_with_models(reference, name, root) if name else reference), root])
    found: dict[str, int | InputError] = {}
    has_datasets = (root / SPEC).is_file() or any(root.glob(f"*/{SPEC}"))
    for name, folder in dataset_folders(root).items() if has_datasets else ():
        try:
            found[name] = sum(len(row.checks) for row in load_dataset(folder, library.model).rows)
        except InputError as error:
            found[name] = error
    return found


def lint_models(root: PathLike, reference: Sequence[PathLike] = ()) -> tuple[list[str], list[str]]:
    """A line on each model and list of requirements in the folder, and warnings. A mistake is raised."""
    alone = (Path(root) / SPEC).is_file()
    library = Library([root] if alone else [*reference, root])
    lines, warnings = [], library.unread_in(root)
    for name in () if alone else library.model_names:
        for found in library.demands(name):
            if found.file.resolve().is_relative_to(Path(root).resolve()):
                sizes = {"properties": len(found.properties), "requirements": len(found.spec.requirements)}
                lines.append(
                    f"{found.file.as_posix()}: fine; " + ", ".join(f"{k}: {n}" for k, n in sizes.items())
                )
    return lines, warnings


def _with_models(reference: Sequence[PathLike], model: str, dataset: Path) -> list[PathLike]:
    """With no `reference`, a user's model is looked for beside its dataset."""
    beside = Path(os.path.normpath(dataset / ".."))
    is_ours = fold(model) in map(fold, MODULES)
    return [beside] if not (reference or is_ours) and holds_a_model(beside) else list(reference)


def _one_line(text: str) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in text).split())
