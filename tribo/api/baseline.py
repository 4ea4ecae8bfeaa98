"""Comparing runs, and accepting one as the regression baseline."""

from __future__ import annotations

import getpass
import subprocess
from pathlib import Path

from tribo.errors import InputError, Refused
from tribo.files import PathLike, write_file
from tribo.harness.records.baseline import (
    Acceptance,
    Baseline,
    accept,
    is_shipped,
    load_baseline,
    regressions,
    scope_changes,
)
from tribo.harness.records.check import problems
from tribo.harness.records.folder import RUN, records_in
from tribo.harness.records.record import BUILT_IN, Change, RunRecord, load_record
from tribo.harness.records.stored import load_json
from tribo.harness.trust.checked import checked, checked_text
from tribo.harness.trust.options import checked_options
from tribo.report.pages import SUMMARY_MARK, summary
from tribo.resources import BASELINE, CHECKED


def run_file(path: PathLike) -> Path:
    """A run record's path, given it or the folder that a run was published in."""
    folder, found = Path(path), records_in(path)
    if folder.is_dir() and folder / RUN not in found and found:
        names = ", ".join(file.parent.as_posix() for file in found)
        raise InputError(f"holds the runs of several scopes: name one of {names}", file=folder)
    return folder / RUN if folder.is_dir() else folder


def diff(old: PathLike, new: PathLike) -> list[Change]:
    """What moved between two run records or baselines."""
    before, after = load_baseline(run_file(old)), load_baseline(run_file(new))
    earlier = bool(before.scope and before.format < 3)
    return scope_changes(before.scope, after.scope) or regressions(
        before.checks, after.checks, earlier=earlier
    )


def accept_run(run: PathLike, path: PathLike | None, reason: str, who: str | None) -> tuple[Path, Acceptance]:
    """Write the run's values to the baseline at `path`, or else beside the run."""
    record = load_record(run_file(run))
    if causes := problems(record.checks):
        raise Refused(f"{run_file(run)}: a failing run cannot be a baseline: {'; '.join(causes)}")
    if record.scope and record.missing:
        raise Refused(f"{run_file(run)}: it does not meet its scope: {'; '.join(record.missing)}")
    target = Path(path) if path else run_file(run).with_name("baseline.json")
    built_in = record.solver.kind == "built-in"
    old = load_json(target, Baseline, "baseline") if target.exists() else None
    if old and (old.solver == BUILT_IN) != built_in:
        raise InputError(f"is the baseline of another solver ({old.solver}); name another file", file=target)
    if record.scope and is_shipped(target):
        raise InputError("is tribo's own, and has no scope; name another file", file=target)
    if old is None and built_in and not record.scope and BASELINE.is_file():
        old = load_baseline(BASELINE)  # what the run was compared with, so a partial run drops nothing
    baseline = accept(record, old, _user() if who is None else who, reason)
    write_file(target, baseline.text(), overwrite=True)
    if built_in and not record.only and not record.scope:
        _write_digests(record, target.parent)
    return target, baseline.accepted[-1]


def _write_digests(record: RunRecord, folder: Path) -> None:
    """The short summary that git keeps and, in tribo's own checkout, the checked designs that ship."""
    page = folder / "summary.md"
    if record.all_models and (not page.exists() or page.read_bytes().startswith(SUMMARY_MARK.encode())):
        accepted = record.model_copy(update={"changes": []})  # it is the baseline now
        write_file(page, summary(accepted), overwrite=True)
    if folder.resolve() == BASELINE.parent:
        for model in record.models:
            options = checked_options(check for check in record.checks if check.model == model.name)
            text = checked_text(checked(record, model), options)
            write_file(CHECKED / f"{model.name}.json", text, overwrite=True)


def _user() -> str:
    try:
        name = subprocess.run(["git", "config", "user.name"], capture_output=True, timeout=10).stdout.decode(
            errors="replace"
        )  # git writes UTF-8, whatever the code page
    except (OSError, subprocess.TimeoutExpired):
        name = ""
    return name.strip() or getpass.getuser()
