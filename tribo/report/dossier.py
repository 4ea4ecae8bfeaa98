"""A model's PDF dossier. Typst gets the content as JSON strings, which it never reads as markup."""

from __future__ import annotations

import json
import re
import tempfile
from collections.abc import Sequence
from importlib import resources
from pathlib import Path
from typing import Any

from tribo.errors import extra
from tribo.harness.judging.runner import now
from tribo.harness.records.record import EVIDENCE, VERDICTS, Check, ModelInfo, Page, RunRecord, count
from tribo.harness.signoff.statement import bindings
from tribo.harness.signoff.store import Standing
from tribo.harness.trust import coverage
from tribo.harness.trust.envelope import vouched_ranges
from tribo.harness.trust.findings import findings
from tribo.report import wording


def dossier_pdf(
    record: RunRecord, record_hash: str, model: ModelInfo, standings: Sequence[Standing]
) -> bytes:
    with extra("pdf"):
        import typst

    content = json.dumps(_content(record, record_hash, model, standings))
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "dossier.typ"
        source.write_bytes((resources.files("tribo.report") / "templates" / "dossier.typ").read_bytes())
        (Path(scratch) / "content.json").write_text(re.sub(r"(?<!\\)\\u00[01][0-9a-f]", " ", content))
        pdf: bytes = typst.compile(str(source))
    return pdf


def _content(
    record: RunRecord, record_hash: str, model: ModelInfo, standings: Sequence[Standing]
) -> dict[str, Any]:
    checks = coverage.evidence_for(record, model)
    names = (model.name, *model.rests_on)
    pages = [page for name in names for page in record.pages if page.model == name]
    bound = bindings([m for m in record.models if m.name in names], pages, record.solver.code, record.harness)
    own = [s for s in standings if s.signoff is None or s.signoff.model == model.name]
    valid = [s for s in own if s.status == "valid" and s.signoff and s.signoff.run == record_hash]
    by_evidence = {kind: [check for check in checks if check.evidence == kind] for kind in EVIDENCE}
    envelope = coverage.envelope(record.checks, model.name)
    return {
        "title": model.title,
        "model": model.name,
        "signed": bool(valid) and record.passed,
        "failing": not record.passed,
        "measured": any(check.computed is not None for check in by_evidence["experiment"]),
        "approvals": [
            [f"{s.signer.name}, {s.signer.role}, on {s.signed[:10]}", s.intended_use]
            for s in (found.signoff for found in valid)
            if s
        ],
        "run": record_hash,
        "scope": _scope(record, model, checks),
        "verdicts": list(VERDICTS),
        "counts": [[kind, *map(str, count(found).values())] for kind, found in by_evidence.items() if found]
        + [["all", *map(str, count(checks).values())]],
        "pages": [_page(page, [check for check in checks if check.dataset == page.name]) for page in pages],
        "findings": [
            [
                item.id,
                wording.counted(item.verdict, len(item.checks)),
                item.dataset,
                item.text,
                _example(item.checks),
            ]
            for item in findings(checks)
        ],
        "changes": [[change.id, change.what, change.detail] for change in record.changes if change.fails][
            :100
        ],
        "corrections": [
            [page.name, e.title, e.printed, e.corrected, e.evidence] for page in pages for e in page.errata
        ],
        "inferred": [[page.name, i.name, i.value, i.evidence] for page in pages for i in page.inferred],
        "groups": [list(item) for item in model.groups.items()],
        "envelope": [
            {
                "method": method,
                "rows": [
                    [
                        group,
                        _span(span),
                        "; ".join(
                            f"{kind} {_span(r[group])}" for kind, r in envelope[method].items() if group in r
                        ),
                    ]
                    for group, span in ranges.items()
                ],
            }
            for method, ranges in vouched_ranges(envelope).items()
        ],
        "traces": [
            [t.requirement.id, t.requirement.text, "\n".join(_by_dataset(t.checks)) or "none", t.status]
            for t in coverage.traces(record, model)
        ],
        "sensitivity": [
            [
                s.output,
                model.outputs[s.output],
                "unchecked" if s.threshold is None else wording.noticed(s.threshold),
                model.unchecked.get(s.output) or s.check.partition("/")[0],
            ]
            for s in coverage.sensitivities(record, model)
        ],
        "signatures": [_signature(found, record_hash) for found in own],
        "hashes": {
            "Solver code": list(bound.code.items()),
            "Reference data": list(bound.data.items()),
            "Tolerances": list(bound.tolerances.items()),
            "Checking code": list(bound.checks.items()),
        },
    }


def _scope(record: RunRecord, model: ModelInfo, checks: list[Check]) -> list[list[str]]:
    moved = sum(change.fails for change in record.changes)
    return [
        ["Model", model.name + (f", resting on {' and '.join(model.rests_on)}" if model.rests_on else "")],
        [
            "Solver",
            record.solver.name + ("" if record.solver.kind == "built-in" else f" ({record.solver.kind})"),
        ],
        [
            "Run",
            f"{record.created}; "
            + (f"partial, of {', '.join(record.only)} only" if record.only else "all checks of the model"),
        ],
        [
            "Result",
            wording.tally(count(checks)) + "".join(f"; the run fails: {cause}" for cause in record.problems),
        ],
        [
            "Regression",
            f"{moved} changes against the baseline ({record.baseline})"
            if record.baseline
            else "no baseline was compared",
        ],
        *(["Warning", warning] for warning in record.warnings),
        ["Software", ", ".join(f"{name} {version}" for name, version in record.versions.items())],
        ["Dossier made", now()],
    ]


def _page(page: Page, checks: list[Check]) -> dict[str, Any]:
    rows = []
    for section in page.sections:
        found = [check for check in checks if check.section == section.name]
        measured = [check for check in found if check.tolerance and check.error is not None]
        worst = max(measured, key=lambda check: abs(check.error or 0) / (check.tolerance or 1), default=None)
        numbers = wording.shown(worst) if worst else None
        sizes = [numbers.error, numbers.tolerance] if numbers else ["", ""]
        sizes = [
            size if size.endswith("%") or not numbers else f"{size} {numbers.unit}".strip() for size in sizes
        ]
        kinds = ", ".join(dict.fromkeys(check.evidence for check in found))
        circular = sum(bool(check.circular) for check in found)
        verdicts = wording.tally(count(found)) + (f" ({circular} circular)" if circular else "")
        rows += (
            [[section.name if section.is_column else section.title, kinds, verdicts, *sizes]] if found else []
        )
    source = page.source
    cited = (
        f"{source.citation} {source.table}".strip().rstrip(".")
        + f". Obtained: {source.obtained.rstrip('.')}."
        if source
        else ""
    )
    second_hand = " Second-hand: the original was not opened." if source and source.second_hand else ""
    return {"name": page.name, "title": page.title, "source": cited + second_hand, "rows": rows}


def _example(checks: list[Check]) -> str:
    check = checks[0]
    numbers = wording.account(check.model_copy(update={"note": ""}))
    example = f"{check.section}, {check.name}" + (f": {numbers}" if numbers else "")
    return ("For example " if checks[1:] else "In ") + example + "."


def _by_dataset(checks: list[Check]) -> list[str]:
    names = dict.fromkeys(check.dataset for check in checks)
    return [
        f"{name}: {wording.tally(count(check for check in checks if check.dataset == name))}"
        for name in names
    ]


def _span(span: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(wording.number(value, 4) for value in span))


def _signature(found: Standing, record_hash: str) -> dict[str, Any]:
    rows = [["Standing", "; ".join([found.status, *found.reasons[:20]])]]
    if signoff := found.signoff:
        rows += [
            ["Signer", f"{signoff.signer.name}, {signoff.signer.role}"],
            ["Identity", signoff.signer.identity],
            ["Key", found.key],
            ["Signed", signoff.signed],
            ["Solver", signoff.solver.name],
            ["Intended use", signoff.intended_use],
            [
                "Evidence",
                "the run of this dossier"
                if signoff.run == record_hash
                else f"ANOTHER run: {signoff.run[:16]}",
            ],
            ["Acknowledged", ", ".join(item.id for item in signoff.acknowledged) or "there were no findings"],
        ]
    return {"name": found.name, "rows": rows}
