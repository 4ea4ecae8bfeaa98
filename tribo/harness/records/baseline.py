"""The regression baseline: every computed value of an accepted run, and what has moved since."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Literal

from tribo.errors import InputError
from tribo.files import PathLike, read_bytes
from tribo.harness.records.check import WHOLE_CASE, Check, Evidence, Relation, Verdict, problems
from tribo.harness.records.fingerprint import content_hash
from tribo.harness.records.plan import is_drawn
from tribo.harness.records.record import Change, RunRecord
from tribo.harness.records.scope import Scope
from tribo.harness.records.stored import MAX_JSON_BYTES, Stored, decode_json, now, parse
from tribo.resources import BASELINE


class BaselineEntry(Stored):
    """What a baseline keeps of one check."""

    model: str
    evidence: Evidence
    verdict: Verdict
    unit: str = ""
    computed: float | None = None
    drift: float | None = None
    expected: float | None = None
    as_printed: str | None = None
    printed: float | None = None
    pinned: float | None = None
    relation: Relation = "within"
    tolerance: float | None = None
    pin_tolerance: float | None = None


class Acceptance(Stored):
    who: str
    when: str
    reason: str
    changes: dict[str, int]
    largest_drift: str = ""


class Baseline(Stored):
    format: Literal[1, 2, 3] = 3
    type: Literal["tribo-baseline"] = "tribo-baseline"
    solver: str
    scope: Scope | None = None
    accepted: list[Acceptance] = []
    checks: dict[str, BaselineEntry] = {}

    def text(self) -> str:
        """JSON with one check a line, so that a review shows what moved."""
        head = json.dumps(self.model_dump(exclude={"checks"}, exclude_none=True), indent=1).removesuffix(
            "\n}"
        )
        lines = (
            f"  {json.dumps(name)}: {entry.model_dump_json(exclude_defaults=True)}"
            for name, entry in sorted(self.checks.items())
        )
        return head + ',\n "checks": {\n' + ",\n".join(lines) + "\n }\n}\n"


def entries(record: RunRecord) -> dict[str, BaselineEntry]:
    return {check.id: _entry(check) for check in record.checks}


def load_baseline(path: PathLike) -> Baseline:
    """A baseline file, or a run record used as one."""
    content = decode_json(read_bytes(path, MAX_JSON_BYTES), "baseline or run record", path)
    if isinstance(content, dict) and content.get("type") == "tribo-run":
        record = parse(content, RunRecord, "run record", path)
        return Baseline(
            format=record.format, solver=record.solver.name, scope=record.scope, checks=entries(record)
        )
    return parse(content, Baseline, "baseline or run record", path)


def is_shipped(path: Path) -> bool:
    """Whether it is tribo's own baseline. A checkout holds a copy of the one that was installed from it."""
    if path.resolve() == BASELINE:
        return True
    return path.is_file() and BASELINE.is_file() and content_hash(path) == content_hash(BASELINE)


def _due(baseline: Baseline, record: RunRecord) -> dict[str, BaselineEntry]:
    """The baseline's checks that this run should have: all of its models, or of the datasets it names."""
    models = {model.name for model in record.models}
    return {
        name: entry
        for name, entry in baseline.checks.items()
        if (
            name.partition("/")[0] in record.only
            if record.only
            else record.all_models or entry.model in models
        )
    }


def moved_since(baseline: Baseline, record: RunRecord) -> list[Change]:
    """What differs in this run. Under another scope no check is comparable, and that alone is reported."""
    if other_scope := scope_changes(baseline.scope, record.scope):
        return other_scope
    return regressions(
        _due(baseline, record), entries(record), earlier=bool(baseline.scope and baseline.format < 3)
    )


def regressions(
    old: Mapping[str, BaselineEntry], new: Mapping[str, BaselineEntry], *, earlier: bool = False
) -> list[Change]:
    """`changes`, less those that are tribo's doing and say nothing of the solver.

    A drawn case is compared only where both runs have it, and by the solver's value alone. An `earlier`
    scope's tolerances did not yet allow for an output near its zero.
    """

    def counts(change: Change) -> bool:
        if is_drawn(change.id):
            return change.what in ("drift", "verdict", "new")
        return not (earlier and change.what in ("tolerance", "tightened"))

    return list(filter(counts, changes(old, new)))


def scope_changes(old: Scope | None, new: Scope | None) -> list[Change]:
    if old and new:
        details = old.differences(new)
    else:
        details = [f"the baseline has {'a' if old else 'no'} scope, unlike this run"] if old or new else []
    return [Change(id="scope", what="scope", detail=detail) for detail in details]


def changes(old: Mapping[str, BaselineEntry], new: Mapping[str, BaselineEntry]) -> list[Change]:
    """Every difference beyond the old drift limits."""
    # Formats 1 and 2 kept one check in place of all those that a case had left unanswered.
    gone = (name for name in old if name not in new and name.rpartition("/")[2] not in WHOLE_CASE)
    found = [Change(id=name, what="vanished", detail="the check is gone") for name in gone]
    for name, entry in new.items():
        if name in old:
            found += _compare(name, old[name], entry)
        else:
            detail = f"a new check: {entry.verdict}"
            found.append(Change(id=name, what="verdict" if entry.verdict == "fail" else "new", detail=detail))
    return found


def accept(record: RunRecord, old: Baseline | None, who: str, reason: str) -> Baseline:
    """The baseline with this run's values in it. A partial run replaces only what it covers."""
    for field, text in (("reason", reason), ("who", who)):
        if not text.strip():
            raise InputError("cannot be empty", field=field)
    assert not problems(record.checks)
    old = old or Baseline(solver=record.solver.name, scope=record.scope)
    moved = moved_since(old, record)
    worst = max((c for c in moved if c.what == "drift"), key=lambda c: c.relative or math.inf, default=None)
    note = Acceptance(
        who=who.strip(),
        when=now(),
        reason=reason.strip(),
        changes=dict(Counter(change.what for change in moved)),
        largest_drift=f"{worst.id}: {worst.detail}" if worst else "",
    )
    # Values that did not move stay as they were, so that steps below the drift limit cannot add up unseen.
    touched, now_checked = {change.id for change in moved}, {check.id for check in record.checks}
    kept = {name: entry for name, entry in old.checks.items() if not touched & {name, "scope"}}
    kept = {name: entry for name, entry in kept.items() if name in now_checked or not is_drawn(name)}
    return Baseline(
        solver=old.solver, scope=record.scope, accepted=[*old.accepted, note], checks=entries(record) | kept
    )


def _entry(check: Check) -> BaselineEntry:
    return BaselineEntry.model_construct(
        **{name: getattr(check, name) for name in BaselineEntry.model_fields}
    )


def _compare(name: str, old: BaselineEntry, new: BaselineEntry) -> Iterator[Change]:
    def differ(before: float | None, after: float | None, limit: float) -> bool:
        return before != after if before is None or after is None else abs(after - before) > limit

    def from_to(before: float | None, after: float | None) -> str:
        return " to ".join("none" if v is None else f"{v:.9g} {old.unit}".strip() for v in (before, after))

    if old.verdict == "not-checkable" and new.verdict not in ("not-checkable", "fail"):
        yield Change(id=name, what="new", detail=f"now checked: {new.verdict}")
        return
    if old.verdict != new.verdict:
        yield Change(id=name, what="verdict", detail=f"{old.verdict} to {new.verdict}")
    if (
        old.computed is not None
        and new.computed is not None
        and differ(old.computed, new.computed, old.drift or 0)
    ):
        relative = abs(new.computed / old.computed - 1) if old.computed else math.inf
        size = f" ({100 * relative:.3g} %)" if math.isfinite(relative) else ""
        detail = from_to(old.computed, new.computed) + size
        yield Change(id=name, what="drift", detail=detail, relative=relative if size else None)
    # A dataset's values are typed in, so any change counts. A suite computes its own, with round-off.
    typed = old.as_printed is not None
    for part in ("expected", "printed", "pinned"):
        before, after = getattr(old, part), getattr(new, part)
        if differ(before, after, max(1e-12 * abs(before or 0), 0 if typed else old.drift or 0)):
            yield Change(id=name, what="reference", detail=f"{part} value from {from_to(before, after)}")
    if (old.relation, old.evidence) != (new.relation, new.evidence):
        detail = f"{old.evidence}, {old.relation} to {new.evidence}, {new.relation}"
        yield Change(id=name, what="reference", detail=detail)
    for part, slack in (("tolerance", 1e-9 if typed else 1e-4), ("pin_tolerance", 1e-4), ("drift", 1.0)):
        before, after = getattr(old, part), getattr(new, part)
        if before is not None and after is not None and differ(before, after, slack * before + 1e-300):
            if part == "drift" and after <= 2e-6 * abs(new.computed or 0):
                continue  # the usual limit, which follows the value
            detail = f"{'drift limit' if part == 'drift' else part} from {from_to(before, after)}"
            yield Change(id=name, what="tolerance" if after > before else "tightened", detail=detail)
