"""A stored run as the API gives it: a line of the history, each output's error, and the whole."""

from __future__ import annotations

import math
from typing import Any

from tribo.api.signoff.team import run_line
from tribo.harness.records.record import ModelInfo, RunRecord
from tribo.harness.records.scope import Scope
from tribo.harness.trust.accuracy import Accuracy, accuracies
from tribo.harness.trust.findings import findings
from tribo.report import wording
from tribo.report.overview import tone
from tribo.service.store import Receipt, received
from tribo.units import display_unit, from_si, pretty
from tribo.units.kinds import difference_kind

Document = dict[str, Any]


def summary(run_id: str, record: RunRecord, receipt: Receipt) -> Document:
    """`scope` names the datasets or models that were run; `use` is that of the run's scope file, if any."""
    return {
        **_arrival(run_id, receipt),
        **run_line(record),
        "kind": record.solver.kind,
        "scope": record.only or [model.name for model in record.models],
        "scope_lines": scope_lines(record.scope),
        "tone": tone(record),
        "passed": record.passed,
        "missing": [wording.shortened(text) for text in record.missing],
        "counts": record.counts,
    }


def unreadable(run_id: str, cause: str) -> Document:
    """A record that cannot be read is listed as failing, never left out."""
    failure = {"outcome": "failed", "tone": "failed", "passed": False, "missing": []}
    return _arrival(run_id, Receipt()) | failure | {"problems": [f"unreadable: {cause}"]}


def run_document(run_id: str, record: RunRecord, receipt: Receipt) -> Document:
    """The record's document, with each check's numbers also as text in the units that were sent."""
    document = record.document()
    for entry, check in zip(document["checks"], record.checks, strict=True):
        sent = record.solver.units.get(f"{check.dataset}/{check.section}", check.shown_in)
        as_sent = check.model_copy(update={"shown_in": sent, "as_printed": ""})
        entry["shown"] = vars(wording.shown(check if sent == check.shown_in else as_sent))
    found = [
        {
            "dataset": f.dataset,
            "verdict": f.verdict,
            "unsafe": f.unsafe,
            "checks": len(f.checks),
            "text": f.text,
        }
        for f in findings(record.checks)
    ]
    words = {
        "headline": wording.outcome(record),
        "tone": tone(record),
        "scope_lines": wording.scope_lines(record.scope, record.drawn) if record.scope else [],
        "shows": record.shows if record.drawn else "",
    }
    return _arrival(run_id, receipt) | words | {"errors": errors(record), "findings": found} | document


def scope_lines(scope: Scope | None) -> list[tuple[str, str]]:
    return wording.scope_lines(scope) if scope else []


def errors(record: RunRecord) -> list[Document]:
    """Each output's worst error against computed references, and its bias against measurements.

    An error is comparable only with those of runs that were `asked` the same.
    """
    scope = record.scope
    asked = [*sorted(record.only), *(f"{name}: {text}" for name, text in scope_lines(scope))]
    return [
        {"asked": asked} | error
        for model in record.models
        for found in accuracies(record, model)
        for error in _errors(found, model, scope)
    ]


def _errors(found: Accuracy, model: ModelInfo, scope: Scope | None) -> list[Document]:
    sizes = []
    if worst := max(
        filter(None, (found.exact, found.others, found.drawn)), key=lambda w: abs(w.error), default=None
    ):
        checks = sum(part.checks for part in (found.exact, found.others, found.drawn) if part)
        sizes.append(("computed", worst.error, worst.additive, checks))
    if bias := found.measured:
        mean = bias.mean if bias.additive else math.expm1(bias.mean)
        sizes.append(("measured", mean, bias.additive, len(bias.checks)))
    kind, declared = difference_kind(found.kind), model.output(found.output)
    unit = display_unit(kind, "si")
    allowance = scope.outputs.get(found.output) if scope else None

    def shown(size: float | None, additive: bool) -> float | None:
        return None if size is None else from_si(size, kind, unit) if additive else 100 * size

    return [
        {
            "model": model.name,
            "output": found.output,
            "label": declared.label,
            "main": allowance is not None or found.output in model.main_outputs,
            "method": found.method,
            "against": against,
            "unit": pretty(unit) if additive else "%",
            "allowed": allowance and shown(allowance.absolute if additive else allowance.relative, additive),
            "error": shown(size, additive),
            "unsafe": against == "measured" and found.flatters,
            "checks": checks,
        }
        for against, size, additive, checks in sizes
        if math.isfinite(shown(size, additive) or 0.0)
    ]


def _arrival(run_id: str, receipt: Receipt) -> Document:
    return {"id": run_id, "received": received(run_id)} | receipt.model_dump(exclude={"format", "type"})
