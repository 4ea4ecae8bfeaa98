"""The `tribo` command. Only the module of the command that is asked for is imported."""

from __future__ import annotations

import atexit
import gc
import importlib
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tribo.errors import TriboError

# Each is `module:name` under tribo.cli, where the name is a function or a group of commands.
COMMANDS = {
    "validate": ("validate:validate", "Check solvers against every dataset, and publish the report."),
    "plan": ("plan:plan", "Show what a scope would ask, and what it cannot show."),
    "solve": ("solve:solve", "Solve the design in an input file."),
    "assess": ("assess:command", "Judge a design's limits over its tolerances."),
    "sweep": ("sweep:sweep", "Solve a design over ranges of its inputs."),
    "compare": ("compare:command", "Search for the worst disagreement between two solvers."),
    "case": ("case:command", "Run one design through a program, and show what was read from it."),
    "template": ("validate:template", "Write a dataset's inputs, for you to fill in your results."),
    "check": ("validate:check", "Judge a file of results against a dataset."),
    "list": ("listing:listing", "Show the models and datasets, or one model's inputs."),
    "init": ("init:init", "Start a project: a model, a dataset, a solver, a scope and a CI file."),
    "dataset": ("dataset:app", "Start or lint a dataset of your own."),
    "diff": ("baseline:diff", "Show what moved between two runs."),
    "baseline": ("baseline:app", "Accept a run as the regression baseline."),
    "fit": ("fit:command", "Fit a Prony series to step or frequency data."),
    "converge": ("converge:command", "Estimate the numerical error from three or more grids."),
    "export": ("export:command", "Write a journal bearing's coefficients over a speed range."),
    "gear": ("gear:app", "Branches, jumps, bifurcations and maps of a gear pair."),
    "signoff": ("signoff:signoff", "Sign a solver off for design use."),
    "verify": ("signoff:verify", "Say whether sign-offs still hold."),
    "status": ("status:command", "Show each solver against each scope, and what is needed next."),
    "revoke": ("signoff:revoke", "Withdraw a sign-off."),
    "dossier": ("signoff:dossier", "Write a model's evidence and signatures as a PDF."),
    "serve": ("serve:serve", "Serve the site and the HTTP API."),
    "token": ("token:app", "Add, list or remove the service's named tokens."),
    "submit": ("submit:submit", "Send a run of your solver to a service, which judges it again."),
}
_HELP = """Can I trust this solver for this design?

A tribo.toml in the working folder supplies --solver, --reference and --scope; --no-project passes it over.

Exit status: 0 fine, 1 a check failed, 2 bad input or usage, 3 a solver found no answer."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    if arguments is None:  # the process is ours
        # Imports make many objects and no garbage. Collecting them, and again at exit, costs a quarter more.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
    import typer

    # The systems here are small, and work is spread over processes: BLAS threads only cost start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a Windows code page lacks some signs
    words = _with_plot_name(list(sys.argv[1:] if arguments is None else arguments))
    app = typer.Typer(
        help=_HELP, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False,
        no_args_is_help=True,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )  # fmt: skip

    @app.callback(invoke_without_command=True)
    def root(version: bool = typer.Option(False, "--version", help="Show the version.")) -> None:
        if version:
            from importlib import metadata

            print(f"tribo {metadata.version('tribo')}")
            raise typer.Exit

    for name, (target, summary) in COMMANDS.items():
        module, _, attribute = target.partition(":")
        command = (
            getattr(importlib.import_module(f"tribo.cli.{module}"), attribute)
            if [name] == words[:1]
            else _listed
        )
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, help=summary, no_args_is_help=True)
        else:
            app.command(name, short_help=summary)(command)
    try:
        words = _with_project(words, app)
        with _ending_solvers(words):
            app(words, prog_name="tribo")
    except TriboError as error:
        from tribo.cli.console import printable

        print(f"tribo: {printable(str(error))}", file=sys.stderr)
        sys.exit(error.exit_status)


@contextmanager
def _ending_solvers(words: list[str]) -> Iterator[None]:
    """An outside solver has its own process group, so a cancelled job must unwind to end it."""
    runs_one = any(word.startswith(("--solver", "--against", "--rerun")) for word in words)
    if not runs_one or threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _with_project(words: list[str], app: Any) -> list[str]:
    """The options that the working folder's project file supplies, after the command's name."""
    if "--no-project" in words or not Path("tribo.toml").is_file():
        return [word for word in words if word != "--no-project"]
    from tribo.cli.project import with_project

    return with_project(words, app)


def _with_plot_name(words: list[str]) -> list[str]:
    """A bare ``--plot`` draws a PNG named after the input file, in the working folder."""
    if "--plot" not in words:
        return words
    after = words.index("--plot") + 1
    following = "".join(words[after : after + 1])
    if following and not following.startswith("-") and not following.endswith((".toml", ".csv", ".xlsx")):
        return words
    name = next((Path(word).stem for word in words if not word.startswith("-") and Path(word).suffix), "plot")
    return [*words[:after], f"{name}.png", *words[after:]]


def _listed() -> None:
    """Stands in the list of commands for one that was not asked for, and is reached only after an option."""
    raise TriboError("put the command first, and its options after it")
