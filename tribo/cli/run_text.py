"""A run for the eye: its scope, its counts, its failures, and how far the solver can be trusted."""

from __future__ import annotations

from collections import defaultdict

from tribo.cli.console import print_steps, print_table, say, say_wrapped, warn
from tribo.harness.records.check import VERDICTS, Check, count
from tribo.harness.records.plan import is_drawn
from tribo.harness.records.record import RunRecord
from tribo.report.overview import overviews
from tribo.report.validation import explanations, model_error_table
from tribo.report.wording import account, drawn_words, next_steps, scope_lines

_SHOWN = 12  # failures, and changes against the baseline
_STDERR_LINES = 8


def print_run(record: RunRecord) -> None:
    for name, text in scope_lines(record.scope, record.drawn) if record.scope else ():
        say_wrapped(f"{name}: {text}")
    for sentence in record.solver.read:
        say(sentence)
    _print_counts(record)
    alike: dict[tuple[str, str, str], list[Check]] = defaultdict(list)
    # A law's failure names its likely cause, so those come first.
    for check in sorted(record.checks, key=lambda check: not (is_drawn(check.id) and check.output is None)):
        if check.verdict == "fail":
            alike[check.dataset, check.section, check.note].append(check)
    moved = [change for change in record.changes if change.fails]
    for first, *others in list(alike.values())[:_SHOWN]:
        say(f"FAIL {first.id}" + (f" (and {len(others)} more like it)" if others else ""))
        say(f"     {account(first)}")
    for change in moved[:_SHOWN]:
        say(f"{change.what.upper()} {change.id}\n     {change.detail}")
    if max(len(alike), len(moved)) > _SHOWN:
        say("There are more; --json lists them all.")
    if stderr := next((check.stderr.strip() for check in record.checks if check.stderr.strip()), ""):
        last = stderr.split("\n")[-_STDERR_LINES:]
        say("\n  ".join(["The solver's standard error, at the first failure:", *last]))
    warn(record.warnings)
    _print_trust(record)
    own = {page.name for page in record.pages if page.users or record.only}
    for model in record.models if own else ():
        checks = [check for check in record.checks if check.dataset in own]
        if rows := model_error_table(checks, model):
            print_table(rows[0], rows[1:])
            for sentence in [*explanations(checks, model), ""]:
                say_wrapped(sentence)
    if record.drawn:
        say_wrapped(drawn_words(record.drawn))
    if record.scope and record.outcome == "passed":
        say_wrapped(record.shows)
    if record.missing and record.outcome != "failed":
        print_steps(next_steps(record))
    if new := len(record.changes) - len(moved):
        say(f"New or tightened since the baseline: {new}.")


def _print_counts(record: RunRecord) -> None:
    """By column, by dataset or by model: the finest that the run has several of."""
    level = "section" if len(record.pages) == 1 else "model" if len(overviews(record)) > 1 else "dataset"
    rows = []
    for name in dict.fromkeys(getattr(check, level) for check in record.checks):
        counts = count(check for check in record.checks if getattr(check, level) == name)
        rows.append((name, *(total or "" for total in counts.values())))
    print_table((record.pages[0].name if level == "section" else level, *VERDICTS), rows, right=range(1, 6))
    say()


def _print_trust(record: RunRecord) -> None:
    views = [view for view in overviews(record) if any(line.checked for line in view.lines)]
    if views[1:]:
        rows = [(v.model.name, v.worst("exact") or "-", v.measured_on, v.use) for v in views]
        print_table(("solver", "solved right to", "compared with", "may be used for"), rows, right=(1,))
    elif views:
        headings, *errors = views[0].errors
        numbers = [place for place, name in enumerate(headings) if place and name != "measurements"]
        print_table(headings, errors, right=numbers)
        say(f"\nMay be used for: {views[0].use}")
        if views[0].unmeasured:
            say_wrapped(views[0].unmeasured, "yellow" if views[0].elsewhere else None)
    for view in views:
        for label, words in view.flattering:
            say_wrapped(f"UNSAFE {view.model.name}, against measurements: {label} {words}.", "yellow")
    say()
