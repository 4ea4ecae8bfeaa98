"""All that a release offered is still offered: names, arguments, flags, routes, JSON keys and datasets.

`samples/surface-N.json` is never edited. To pin a new release: python tests/test_surface.py NEW_FILE
"""

import ast
import contextlib
import importlib
import inspect
import io
import json
import sys
import tempfile
import tomllib
from collections import Counter
from pathlib import Path

import pytest
import typer

import tribo
from tribo.cli import COMMANDS, main
from tribo.resources import EXAMPLES, REFERENCE
from tribo.tables import read_table

SAMPLES = Path(__file__).parent / "samples"
FIRST = SAMPLES / "format-1"


def arguments(function):
    """Each argument's default, and its place if it can be given by position."""
    found = {}
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        default = "required" if one.default is one.empty else repr(one.default)
        found[one.name] = f"{place if one.kind < one.VAR_POSITIONAL else one.kind.name}: {default}"
    return found


def python_names():
    found = {}
    for module in map(importlib.import_module, ("tribo", "tribo.gear", "tribo.testing")):
        for name in module.__all__:
            thing = getattr(module, name)
            if not inspect.isclass(thing):
                found[f"{module.__name__}.{name}"] = arguments(thing)
                continue
            own = {
                key for key in (*vars(thing), *thing.__annotations__) if not key.startswith(("_", "model_"))
            }
            found[f"{module.__name__}.{name}"] = {
                key: arguments(member) if inspect.isfunction(member := vars(thing).get(key)) else {}
                for key in sorted(own)
            }
    return found


def flags():
    def of(command):
        named = {flag: {} for one in command.params for flag in one.opts if flag.startswith("-")}
        return named | {name: of(inner) for name, inner in getattr(command, "commands", {}).items()}

    found = {}
    for name, (target, _) in COMMANDS.items():
        module, _, attribute = target.partition(":")
        app = getattr(importlib.import_module(f"tribo.cli.{module}"), attribute)
        if not isinstance(app, typer.Typer):
            function, app = app, typer.Typer(add_completion=False)
            app.command()(function)
        found[name] = of(typer.main.get_command(app))
    return found


def routes():
    from tribo.service.app import create_app
    from tribo.service.settings import Settings

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        app = create_app(Settings(records=folder, reports=folder, allowed_signers=folder / "signers"))
        return {
            f"{verb} {path}": {one["name"]: one["in"] for one in route.get("parameters", ())}
            for path, verbs in app.openapi()["paths"].items()
            for verb, route in verbs.items()
        }


def printed(*words):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main([*map(str, words), "--json"])
    return json.loads(out.getvalue())


def keys(value):
    """The keys at every depth; of a list, those of its first item."""
    if isinstance(value, list) and value:
        return keys(value[0])
    return {key: keys(item) for key, item in value.items()} if isinstance(value, dict) else {}


def json_keys():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(EXAMPLES):
        commands = [
            *(
                ("solve", EXAMPLES / f"{name}.toml")
                for name in ("journal", "squeeze-film", "gear", "face-seal")
            ),
            ("validate", "--only", "gci-examples", "--no-site", "--out", folder),
            ("check", "journal-isoviscous-iterations", Path("iterations.csv")),
            ("converge", EXAMPLES / "grid-study.csv"),
            ("fit", EXAMPLES / "relaxation.csv"),
            (
                "export",
                EXAMPLES / "journal.toml",
                "--speeds",
                "1000 rpm:2000 rpm:2",
                "--out",
                f"{folder}/k.csv",
            ),
            ("diff", FIRST / "run.json", FIRST / "baseline.json"),
        ]
        return {f"{words[0]} {Path(words[1]).name}": keys(printed(*words)) for words in commands}


def models():
    def of(field):
        return {name: {} for name in (*field["units"], *field.get("choices", ()))}

    return {
        model["name"]: {
            side: {name: of(field) for name, field in model[side].items()} for side in ("inputs", "outputs")
        }
        for model in printed("list")["models"]
    }


def datasets():
    found = {}
    for file in sorted(REFERENCE.glob("*/table.csv")):
        columns = tomllib.loads(file.with_name("dataset.toml").read_text("utf-8"))["columns"]
        found[file.parent.name] = {
            "rows": len(read_table(file, columns)),
            "columns": keys(dict.fromkeys(columns)),
        }
    return found


PARTS = (python_names, flags, routes, json_keys, models, datasets)


def lost(released, now, place=""):
    if not isinstance(released, dict):
        optional = isinstance(now, str) and now.startswith(str(released).removesuffix("required"))
        return (
            []
            if released == now or (str(released).endswith(": required") and optional)
            else [f"{place}: {released} is now {now}"]
        )
    return [
        fault
        for key, value in released.items()
        for fault in (lost(value, now[key], f"{place}/{key}") if key in now else [f"{place}/{key} is gone"])
    ]


@pytest.mark.parametrize("part", PARTS)
def test_nothing_released_is_lost(part):
    now = part()
    for file in SAMPLES.glob("surface-*.json"):
        assert lost(json.loads(file.read_bytes())[part.__name__], now) == []


def test_a_loss_would_be_seen():
    released = {"solve": {"design": "0: None", "gone": {}}}
    assert len(lost(released, {"solve": {"design": "1: None", "new": {}}})) == 2
    assert tribo.solve.__name__ in {name.partition(".")[2] for name in python_names()}


if __name__ == "__main__":
    lines = (
        f'"{part.__name__}": {{\n'
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in part().items())
        + "\n}"
        for part in PARTS
    )
    Path(sys.argv[1]).write_text("{" + ",\n".join(lines) + "}\n", "utf-8")


def test_no_two_classes_share_a_name():
    modules = (ast.parse(file.read_text("utf-8")) for file in Path(tribo.__file__).parent.rglob("*.py"))
    names = Counter(n.name.lstrip("_") for one in modules for n in one.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
