"""``tribo init``: a project that runs at once, made of the files here and the shipped examples."""

from __future__ import annotations

import difflib
import json
import os
from collections.abc import Iterable
from pathlib import Path

import tomli_w

from tribo.errors import InputError, quoted
from tribo.files import PathLike, read_toml, write_file
from tribo.harness.datasets.dataset import NAME, SPEC, TABLE
from tribo.names import fold
from tribo.resources import EXAMPLES
from tribo.solvers.catalogue import MODULES
from tribo.studies.design import read_design
from tribo.studies.solve import solve_design
from tribo.tables import csv_line, heading
from tribo.units import display_unit, from_si

Files = dict[str, tuple[str, str]]  # by path: the content, and what it is for
_FILES = Path(__file__).parent / "files"
_SLIDER = EXAMPLES / "own-model"


def start_project(folder: PathLike, model: str) -> dict[str, str]:
    """Write a project for one of our models, or a new one of that name. Gives each file, and its purpose."""
    ours = next((name for name in MODULES if fold(name) == fold(model)), None)
    name = ours or model
    files = {
        "tribo.toml": (_text("tribo.toml"), "supplies --solver, --reference and --scope"),
        **(_for_ours(name) if ours else _for_a_new_one(name)),
        ".github/workflows/tribo.yml": (_text("workflow.yml"), "validates each push"),
    }
    _refuse_taken(Path(folder, file) for file in files)
    if not os.path.lexists(Path(folder, ".gitignore")):
        files[".gitignore"] = _text("gitignore"), "keeps reports, but for the baseline, out of git"
    for file, (content, _) in files.items():
        write_file(Path(folder, file), content)
    return {file: purpose for file, (_, purpose) in files.items()}


def copy_examples(folder: PathLike) -> int:
    """Write the manual's example files to the folder's `examples`. Gives their number."""
    target = Path(folder, "examples")
    _refuse_taken([target])
    files = [path for path in sorted(EXAMPLES.rglob("*")) if path.is_file() and _is_example(path)]
    for path in files:
        write_file(target / path.relative_to(EXAMPLES), path.read_bytes())
    return len(files)


def _is_example(path: Path) -> bool:
    """A checkout's folder may also hold caches, compiled programs and the environment for ROSS."""
    return path.suffix not in ("", ".exe", ".pyc") and "ross-env" not in path.relative_to(EXAMPLES).parts


def _refuse_taken(paths: Iterable[Path]) -> None:
    for path in paths:
        if os.path.lexists(path):
            raise InputError("already exists, so nothing is written; start in another folder", file=path)


def _for_a_new_one(name: str) -> Files:
    """The plane slider, under the new name."""
    if not NAME.fullmatch(name) or len(name) > 60:
        raise InputError(f"{quoted(name)}: a name has up to 60 letters, digits and hyphens", field="model")
    if close := difflib.get_close_matches(name.lower(), MODULES, n=1, cutoff=0.85):
        raise InputError(
            f"did you mean {close[0]!r}? A model of your own needs a name less like it", field="model"
        )

    def renamed(path: Path) -> str:
        return path.read_text("utf-8").replace('"slider', f'"{name}')

    declaration = "format = 1" + renamed(_SLIDER / "slider/model.toml").partition("\nformat = 1")[2]
    declaration = declaration.replace(
        "The legacy program prints six digits.", "Allows for six printed digits."
    )
    return {
        "solver.py": (_text("solver-own.txt"), "your solver; for now, a plane slider's closed form"),
        "scope.toml": (_scope(name, "slider"), "what the solver must show, for which use"),
        "design.toml": (renamed(_FILES / "design.toml"), "an input file, for `tribo solve design.toml`"),
        f"reference/{name}/model.toml": (declaration, "inputs, outputs, properties and requirements"),
        f"reference/{name}-exact/{SPEC}": (
            renamed(_SLIDER / "slider-exact" / SPEC),
            "a dataset's source and tolerances",
        ),
        f"reference/{name}-exact/{TABLE}": (renamed(_SLIDER / "slider-exact" / TABLE), "its numbers"),
    }


def _for_ours(name: str) -> Files:
    """Our solver stands in for the user's, and its answer for their data, which is labelled as such."""
    starts = read_toml(_FILES / "scopes.toml")
    if name not in starts:
        offered = ", ".join(model for model in MODULES if model in starts)
        raise InputError(f"{name} only supports other models; choose from {offered}", field="model")
    example = EXAMPLES / f"{name}.toml"
    design = read_design(example)
    result = solve_design(design).document()["outputs"]
    headings, cells, columns = ["case"], ["example"], ""
    for output in starts[name]["outputs"]:
        kind = design.model.kind_of(design.model.output_fields[output], design.values)
        headings.append(heading(output, display_unit(kind, "si")))
        cells.append(f"{from_si(result[output]['value'], kind, display_unit(kind, 'si')):.5g}")
        columns += _text("column.txt").format(name=output)
    dataset = _text("dataset.txt").format(
        model=name, inputs=tomli_w.dumps(dict(design.given)), columns=columns
    )
    return {
        "solver.py": (_text("solver-ours.txt").format(model=name), "your solver; for now, it calls tribo's"),
        "scope.toml": (_scope(name, name), "what the solver must show, for which use"),
        "design.toml": (example.read_text("utf-8"), "an input file, for `tribo solve design.toml`"),
        f"reference/my-{name}/{SPEC}": (dataset, "a dataset's source and tolerances"),
        f"reference/my-{name}/{TABLE}": (
            csv_line(headings) + csv_line(cells),
            "its numbers; for now, tribo's",
        ),
    }


def _scope(model: str, start: str) -> str:
    given = read_toml(_FILES / "scopes.toml")[start]
    outputs, ranges = (
        "\n".join(f"{key} = {json.dumps(value)}" for key, value in given[part].items())
        for part in ("outputs", "range")
    )
    return _text("scope.txt").format(model=model, use=given["use"], outputs=outputs, ranges=ranges)


def _text(name: str) -> str:
    return (_FILES / name).read_text("utf-8")
