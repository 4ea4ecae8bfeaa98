"""``tribo list``."""

from __future__ import annotations

from dataclasses import astuple
from typing import Annotated

import typer

from tribo.api.catalogue import describe_datasets, describe_model
from tribo.cases.library import Library
from tribo.cli.console import print_json, print_table, say, warn
from tribo.cli.options import Json, Reference
from tribo.report.manual import field_text


def listing(
    model: Annotated[
        str | None, typer.Argument(metavar="[MODEL]", help="Show this model's inputs and outputs.")
    ] = None,
    reference: Reference = None,
    as_json: Json = False,
) -> None:
    """Show the models and datasets, or one model's inputs."""
    library = Library(reference or ())
    models = [library.model(name) for name in ([model] if model else library.model_names)]
    everything = describe_datasets(reference or ())
    datasets = [found for owner in models for found in everything if found["model"] == owner.name]
    warn(library.warnings)
    if as_json:
        return print_json({"models": [describe_model(found) for found in models], "datasets": datasets})
    if model:
        say(f"{models[0].title}\n")
        inputs = map(field_text, models[0].input_fields.values())
        rows = [(t.name, t.unit, t.default, t.meaning + (f" [{t.range}]" if t.range else "")) for t in inputs]
        print_table(("input", "such as", "default", "meaning"), rows)
        say()
        outputs = map(astuple, map(field_text, models[0].output_fields.values()))
        print_table(
            ("output", "shown in", "meaning"), [(name, unit, meaning) for name, unit, *_, meaning in outputs]
        )
    else:
        print_table(("model", "title"), [(found.name, found.title) for found in models])
    say()
    print_table(
        ("name", "model", "form", "title"),
        [(found["name"], found["model"], found["form"], found["title"]) for found in datasets],
    )
    say("\nA dataset works with `template`, `check` and `validate`; a suite only with `validate`.")
