"""A team's view: each solver and version against each scope, with who has signed and what is needed next."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from tribo.files import sha256
from tribo.harness.records.record import RunRecord
from tribo.harness.signoff.store import SignoffState

Line = dict[str, Any]
_NEXT = {
    "valid": "Nothing: it is signed off.",
    "awaiting": "Sign it: {reason}.",
    "suspended": "Explain the failure: {reason}.",
    "untrusted": "Have an allowed signer sign it.",
    "withdrawn": "Do not use it: {reason}",
    "revoked": "Do not use it: {reason}",
    "stale": "Validate today's version, and renew: {reason}.",
    "replaced": "Nothing: a later sign-off has replaced it.",
    "tampered": "Restore the sign-off from its history: {reason}.",
}  # of several sign-offs of one line, the first status here speaks for it


def run_line(record: RunRecord) -> Line:
    """What the team's view, and a service's history, need of a run. `code` tells two builds apart."""
    solver = record.solver
    code = solver.code or {name: digest for model in record.models for name, digest in model.code.items()}
    return {
        "created": record.created,
        "solver": solver.name,
        "renamed": solver.renamed,
        "version": record.versions.get("tribo", "") if solver.kind == "built-in" else solver.version,
        "code": sha256("".join(sorted(code.values())))[:8] if code else "",
        "models": [model.name for model in record.models],
        "partial": bool(record.only),
        "use": record.scope.use if record.scope else "",
        "outcome": record.outcome,
        "problems": record.problems,
        "missing": record.missing,
    }


def team_lines(states: Sequence[SignoffState], runs: Iterable[Mapping[str, Any]]) -> list[Line]:
    """One for each build and scope, the newest first. `runs` are `run_line`s, each with an `id`."""
    newest: dict[tuple[str, ...], Line] = {}
    signed: dict[tuple[str, ...], list[SignoffState]] = {}
    lines = [dict(run) for run in runs if run.get("solver") and not run["partial"]]
    for state in states:
        if state.signoff and state.status != "tampered":
            lines.append(line := run_line(state.record()) | {"id": ""})
            signed.setdefault(_key(line), []).append(state)
    for line in sorted(lines, key=lambda line: (line["created"], line["id"])):
        newest[_key(line)] = line
    found = [_line(run, signed.get(key, [])) for key, run in newest.items()]
    blank: Line = dict.fromkeys(("created", "version", "code", "use", "outcome", "id"), "") | {"models": []}
    damaged = [_line(blank | {"solver": s.name}, [s]) for s in states if s.status == "tampered"]
    return damaged + sorted(found, key=lambda line: line["created"], reverse=True)


def _key(line: Mapping[str, Any]) -> tuple[str, ...]:
    return (
        line.get("renamed") or line["solver"],
        line["code"] or line["version"],
        line["use"],
        *line["models"],
    )


def _line(run: Line, states: Sequence[SignoffState]) -> Line:
    best = min(states, key=lambda state: list(_NEXT).index(state.status), default=None)
    if best:
        step = _NEXT[best.status].format(reason="".join(best.reasons[:1]).rstrip("."))
    elif run["outcome"] == "passed":
        step = "Sign it off." if run["use"] else "Write a scope, or sign off what was checked."
    elif run["outcome"] == "incomplete":
        step = f"Complete it: {''.join(run['missing'][:1])}."
    else:
        step = f"Mend the solver, or explain the change: {''.join(run['problems'][:1])}."
    named = best.signoff if best and best.status != "tampered" else None
    signoffs = [
        {"name": s.name, "status": s.status, "signer": f"{s.signoff.signer.name} ({s.signoff.signer.role})"}
        for s in states
        if s.signoff and s.status != "tampered"
    ]
    return {key: run[key] for key in ("created", "code", "models", "use", "outcome")} | {
        "solver": (named and named.solver_name) or run["solver"],
        "version": (named and named.solver_version) or run["version"],
        "run": run["id"],
        "status": best.status if best else "unsigned",
        "signoffs": signoffs,
        "next": step,
    }
