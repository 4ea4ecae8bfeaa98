"""A model's PDF dossier: what its solver may be used for, the evidence, and the signatures."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from tribo.harness.calling.owners import INSTALLED
from tribo.harness.records.check import Check, count
from tribo.harness.records.page import Page
from tribo.harness.records.record import ModelInfo, RunRecord
from tribo.harness.records.stored import now
from tribo.harness.signoff.open_findings import unseen_sentence
from tribo.harness.signoff.statement import Signoff, bindings
from tribo.harness.signoff.store import SignoffState
from tribo.harness.trust import coverage
from tribo.harness.trust.accuracy import left_out
from tribo.harness.trust.checked import spans_of
from tribo.harness.trust.findings import findings
from tribo.harness.trust.origins import by_origin
from tribo.model.fields import shown
from tribo.model.sampling import rounded
from tribo.report import wording
from tribo.report.accuracy_plots import error_chart, measured_plots
from tribo.report.overview import Overview, overview, range_words, scatter_words, tone, worst_words
from tribo.report.svg import svg
from tribo.report.typeset import typeset

_ALARMS, _ALARM_LETTERS = 3, 200  # on the first page
_CHANGES, _REASONS = 100, 20  # the most that are listed


def dossier_pdf(
    record: RunRecord,
    record_hash: str,
    model: ModelInfo,
    standings: Sequence[SignoffState],
    warn: Callable[[str], None] = warnings.warn,
) -> bytes:
    view = overview(record, model)
    figures = {"errors": error_chart(record, [view]), "parity": measured_plots(view)}
    content = _first_page(record, view) | _content(record, record_hash, model, standings)
    content["figures"] = {name: figure.caption for name, figure in figures.items() if figure}
    files = {f"{name}.svg": svg(figure) for name, figure in figures.items() if figure}
    return typeset("dossier.typ", content, files, warn)


def _first_page(record: RunRecord, view: Overview) -> dict[str, Any]:
    failures = [found for found in view.alarms if found.verdict == "fail"]
    alarms = [[f"{found.dataset} fails", found.text[:_ALARM_LETTERS]] for found in failures[:_ALARMS]]
    alarms += [[label, f"against measurements, {words}"] for label, words in view.flattering]
    alarms += [
        [found.dataset, found.size or found.cause[:_ALARM_LETTERS]]
        for found in view.alarms[len(failures) :][:_ALARMS]
    ]
    measured = [
        (view.model.output(one.output).label, one.method, one.measured)
        for one in view.accuracies
        if one.measured
    ]
    return {
        "tone": tone(record),
        "outcome": wording.outcome(record),
        "missing": record.missing,
        "asked": wording.scope_lines(record.scope, record.drawn) if record.scope else [],
        "use": f"{view.use} {view.unmeasured}",
        "alarms": alarms,
        "measured_on": view.measured_on if view.rigs else "",
        "lines": view.errors,
        "drawn": [wording.drawn_words(record.drawn), record.shows] if record.drawn else [],
        "verified": [
            [view.model.output(one.output).label, one.method, *map(worst_words, sides)]
            for one in view.accuracies
            if any(sides := (one.drawn, one.exact, one.others))
        ],
        "bias": [
            [
                *names,
                bias.words,
                scatter_words(bias),
                range_words(bias),
                "; ".join(f"{rig[:30]}: {held} of {total}" for rig, _, held, total in left_out(bias))
                or "one rig",
            ]
            for *names, bias in measured
        ],
    }


def _content(
    record: RunRecord, record_hash: str, model: ModelInfo, standings: Sequence[SignoffState]
) -> dict[str, Any]:
    checks = coverage.evidence_for(record, model)
    names = (model.name, *model.rests_on)
    pages = [page for name in names for page in record.pages if page.model == name]
    bound = bindings([m for m in record.models if m.name in names], pages, record.solver.code, record.harness)
    designs = spans_of(record, model)
    own = [s for s in standings if s.signoff is None or s.signoff.model == model.name]
    valid = [s for s in own if s.status == "valid" and s.signoff and s.signoff.run == record_hash]
    return {
        "title": model.title,
        "model": model.name,
        "solver": next(
            (s.signoff.title for s in valid if s.signoff),
            f"{record.solver.name} {record.solver.version}".strip(),
        ),
        "signed": bool(valid) and record.passed,
        "why_not": [f"{s.name} is {s.status}: {''.join(s.reasons[:1])}" for s in own if s.status != "valid"][
            -_ALARMS:
        ],
        "approvals": [_approval(found.signoff) for found in valid if found.signoff],
        "run": record_hash,
        "scope": _run_facts(record, model, checks),
        "counts": [
            [wording.ORIGIN_WORDS[kind], *map(str, totals)] for kind, totals in by_origin(checks).items()
        ],
        "pages": [_page(page, [check for check in checks if check.dataset == page.name]) for page in pages],
        "findings": [
            [
                item.id,
                wording.counted(item.verdict, len(item.checks)),
                item.dataset,
                _impersonal(item.text),
                _example(item.checks),
            ]
            for item in findings(checks)
        ],
        "changes": [[c.id, c.what, c.detail] for c in record.changes if c.fails][:_CHANGES],
        "corrections": [
            [page.name, e.title, e.printed, e.corrected, _impersonal(e.evidence)]
            for page in pages
            for e in page.errata
        ],
        "inferred": [
            [page.name, i.name, i.value, _impersonal(i.evidence)] for page in pages for i in page.inferred
        ],
        "inputs": _inputs_checked(model, checks),
        "groups": [
            [name.replace("_", " "), meaning]
            for name, meaning in model.groups.items()
            if any(name in spans for *_, spans in designs)
        ],
        "envelope": [
            [
                method,
                str(total),
                "; ".join(f"{name.replace('_', ' ')} {_span(span)}" for name, span in spans.items()),
            ]
            for method, total, spans in designs
        ],
        "traces": [
            [t.requirement.id, t.requirement.text, "\n".join(_by_dataset(t.checks)) or "none", t.status]
            for t in coverage.traces(record, model)
        ],
        "sensitivity": [
            [
                model.output(s.output).label,
                "unchecked" if s.threshold is None else wording.noticed(s.threshold),
                s.check.partition("/")[0],
                s.why,
            ]
            for s in coverage.sensitivities(record, model)
        ],
        "excerpt": record.solver.excerpt,
        "signatures": [_signature(found, record_hash) for found in own],
        "hashes": {
            "Solver code": _grouped_hashes(
                bound.code if record.solver.kind == "built-in" else record.solver.code
            ),
            "Reference data": list(bound.data.items()),
            "Tolerances": list(bound.tolerances.items()),
        },
    }


def _approval(signoff: Signoff) -> list[list[str]]:
    rows = [["Caution", unseen_sentence(signoff.unseen)]] if signoff.unseen else []
    rows.append(["Intended use", signoff.intended_use])
    if (scope := signoff.scope) and not scope.given:
        rows.append(["Covers only", f"{wording.shortened(', '.join(scope.outputs), 12)}, near their checks"])
    return [*rows, ["By", f"{signoff.signer.name}, {signoff.signer.role}, on {signoff.signed[:10]}"]]


def _inputs_checked(model: ModelInfo, checks: Sequence[Check]) -> list[list[str]]:
    """The least and greatest of each input over the checks that agree, or the choices that they took."""
    taken: dict[str, list[Any]] = {}
    for check in (check for check in checks if check.model == model.name and check.anchored and check.agrees):
        for name, value in check.inputs.items():
            taken.setdefault(name, []).extend(value if isinstance(value, list | tuple) else [value])
    rows = []
    for name, values in taken.items():
        if values and (kind := model.input_kinds.get(name)):
            rows.append(
                [
                    name,
                    " to ".join(
                        dict.fromkeys(shown(rounded(end, kind), kind) for end in (min(values), max(values)))
                    ),
                ]
            )
        elif all(isinstance(value, str | bool) for value in values):
            rows.append([name, wording.shortened(", ".join(sorted(set(map(str, values)))), 12)])
    return [[name.replace("_", " "), span] for name, span in rows]


def _impersonal(text: str) -> str:
    """A dataset's words are its authors', and this may be another firm's document."""
    return re.sub(r"\b[Oo]ur(?: own)?\b", "its authors'", text)


def _grouped_hashes(code: dict[str, str]) -> list[tuple[str, str]]:
    """An installed package may have hundreds of files, which the sign-off itself lists."""
    own = [(name, digest) for name, digest in code.items() if not name.startswith(INSTALLED)]
    return own + (
        [(f"and {len(code) - len(own)} files of installed packages", "")] if code.keys() - dict(own) else []
    )


def _run_facts(record: RunRecord, model: ModelInfo, checks: list[Check]) -> list[list[str]]:
    solver, moved = record.solver, sum(change.fails for change in record.changes)
    whole = "the scope" if record.scope else "all checks of the model"
    extent = f"partial, of {', '.join(record.only)} only" if record.only else whole
    failing = "".join(f"; the run fails: {cause}" for cause in record.problems)
    regression = f"{moved} changes against the baseline ({record.baseline})"
    return [
        ["Model", model.name + (f", resting on {' and '.join(model.rests_on)}" if model.rests_on else "")],
        ["Solver", solver.name + ("" if solver.kind == "built-in" else f" ({solver.kind})")],
        ["Run", f"{record.created}; {extent}"],
        ["Result", wording.tally(count(checks)) + failing],
        ["Regression", regression if record.baseline else "no baseline was compared"],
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
        kinds = wording.origins(found)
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
    return {
        "name": page.name,
        "title": _impersonal(page.title),
        "source": _impersonal(cited) + second_hand,
        "rows": rows,
    }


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


def _signature(found: SignoffState, record_hash: str) -> dict[str, Any]:
    rows = [["Status", "; ".join([found.status, *found.reasons[:_REASONS]])]]
    if signoff := found.signoff:
        rows += [
            ["Signer", f"{signoff.signer.name}, {signoff.signer.role}"],
            ["Identity", signoff.signer.identity],
            ["Key", found.key],
            ["Signed", signoff.signed],
            ["Solver", signoff.title],
            ["Intended use", signoff.intended_use],
            [
                "Evidence",
                "the run of this dossier"
                if signoff.run == record_hash
                else f"ANOTHER run: {signoff.run[:16]}",
            ],
            ["Acknowledged", ", ".join(item.id for item in signoff.acknowledged) or "there were no findings"],
            *([item.id, item.text] for item in signoff.acknowledged if not item.checks),
            *([["Renews", signoff.renews]] if signoff.renews else []),
            *(["Note", note] for note in found.notes[:_REASONS]),
        ]
    return {"name": found.name, "rows": rows}
