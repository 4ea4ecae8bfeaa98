"""Giving each check of a plan its one result, whoever answered, and gathering the results into a record."""

from __future__ import annotations

import math
import platform
from collections.abc import Iterable, Mapping, Sequence
from importlib import metadata
from typing import Any, NamedTuple

from tribo.harness.answering.live import Answers
from tribo.harness.answering.uncertainty import Uncertainty
from tribo.harness.calling.answer import Answer
from tribo.harness.judging.advice import how_to_narrow, where_it_fails
from tribo.harness.judging.describe import describe
from tribo.harness.judging.diagnose import diagnose
from tribo.harness.judging.laws import law_answer
from tribo.harness.judging.verdict import failed, judge, not_checkable
from tribo.harness.planning.plan import OwedCase, PagePlan, Plan
from tribo.harness.planning.suite import CaseRun
from tribo.harness.records.check import NEXT, Check, Point, Validation
from tribo.harness.records.fingerprint import harness_hashes
from tribo.harness.records.page import Page
from tribo.harness.records.plan import LeftOut, PlanSummary, digest_of
from tribo.harness.records.record import ModelInfo, RunRecord, SolverInfo
from tribo.harness.records.stored import now
from tribo.harness.trust.origins import mark_weak
from tribo.harness.trust.place import placing
from tribo.harness.trust.rigs import likeness
from tribo.model.declaration import groups_at

_PACKAGES = ("tribo", "numpy", "scipy", "pint", "numba")


class JudgedPage(NamedTuple):
    """A page's results, with what its plan `owed` and left out. It can be sent to another process."""

    page: Page
    checks: list[Check]
    owed: list[str]
    left_out: list[LeftOut]


def judge_page(plan: PagePlan, answers: Answers) -> JudgedPage:
    """A check that the answers do not reach stays as the plan lists it: unanswered."""
    offered = {name for answer in answers.values.values() for name in answer.outputs}
    points: dict[Any, list[Point]] = {}
    checks = []
    for owed in plan.values:
        check, answer = owed.check, answers.values.get(owed.check.id)
        if answer and check.unanswered:
            if answer.state == "omitted" and check.output in offered:
                note = f"{check.output} is missing here, though other rows have it"
                answer = Answer("fault", note=note, stderr=answer.stderr, outputs=answer.outputs)
            at = owed.inputs, check.origin == "measurement"
            if at not in points:
                points[at] = _points(plan, owed.inputs, answer, answers.built_in, owed.references, at[1])
            check = _result(check.model_copy(update={"points": points[at]}), answer, answers.built_in)
        checks.append(_with_uncertainty(check, answers.uncertainties.get(check.id)))
    results = {check.id: check for check in checks} if plan.laws else {}
    for law in plan.laws:
        answer = law_answer(law, results[law.first], results[law.second], plan.model)
        check = _result(law.check, answer, answers.built_in)
        checks.append(failed(check, answer.note) if check.verdict == "fail" else check)
    sections = list(plan.sections)
    for case in plan.cases:
        made = answers.cases.get(case.case.name) or CaseRun(case.rehearsal.section)
        checks += _case_results(plan, case, made, answers.built_in)
        sections.append(made.section)
    checks = diagnose(checks, answers.units)
    if not answers.built_in and plan.shipped:
        # A shipped discrepancy's account is of the built-in solver, and says nothing of another.
        checks = [c if c.pinned is None else c.model_copy(update={"finding": ""}) for c in checks]
    page = describe(plan.page.model_copy(update={"answers": answers.calls}), plan, sections, checks)
    return JudgedPage(page, checks, [check.id for check in plan.checks], plan.left_out)


def _result(check: Check, answer: Answer, built_in: bool) -> Check:
    if answer.state == "value":
        waiting = check.model_copy(update={"note": ""}) if check.unanswered else check
        check = judge(waiting, answer.value, built_in=built_in)
        check = failed(check, check.note, answer.stderr) if check.verdict == "fail" else check
    elif answer.state == "refused" and check.expected is None:
        check = check.model_copy(update={"verdict": "pass", "note": answer.note, "unanswered": False})
    elif answer.state in ("declined", "omitted"):
        return not_checkable(check, answer.note, unanswered=True)
    else:
        check = failed(check, answer.note, answer.stderr)
    if check.past_end and check.verdict == "fail":
        note = "this row lies past an end of the range, and is missed, so that end is not shown"
        return not_checkable(check, note, unanswered=True)
    return check


def _with_uncertainty(check: Check, parts: Uncertainty | None) -> Check:
    """It comes after the verdict, and never changes it."""
    if parts is None or check.origin != "measurement" or check.error is None:
        return check
    measurement = (check.uncertainty or 0.0) / 2
    validation = Validation(
        error=check.error, numerical=parts.numerical, input=parts.input, measurement=measurement,
        combined=math.hypot(parts.numerical, parts.input, measurement),
    )  # fmt: skip
    return check.model_copy(
        update={"validation": validation, "shared_inputs": parts.shared, "unknown_inputs": parts.unknown}
    )


def _case_results(plan: PagePlan, owed: OwedCase, made: CaseRun, built_in: bool) -> list[Check]:
    """What stopped the case answers each check that it did not reach. No failure in it is lost."""
    results = {}
    for name, check in made.checks.items():
        answer = made.answers.get(name)
        if answer and name in made.designs:
            check = check.model_copy(update={"points": _points(plan, made.designs[name], answer, built_in)})
        results[name] = _result(check, answer, built_in) if answer else check
    checks = []
    for check in owed.checks:
        answer = made.answers.get(check.id) or made.stop or owed.rehearsal.stop
        if check.id not in results and answer and check.unanswered:
            check = _result(check, answer, built_in)
        checks.append(results.pop(check.id, check))
    faults = [
        f"{check.name}: {check.note or 'it fails'}" for check in results.values() if check.verdict == "fail"
    ]
    faults += [made.stop.note] if made.stop and made.stop.state == "fault" else []
    if faults and checks and all(check.verdict != "fail" for check in checks):
        checks[-1] = failed(checks[-1], f"the case went on to fail: {faults[0]}")
    return checks


def _points(
    plan: PagePlan,
    inputs: Any,
    answer: Answer,
    built_in: bool,
    references: Mapping[str, float] | None = None,
    measured: bool = False,
) -> list[Point]:
    """Where a check lies. An outside solver's own outputs place it only where nothing else can."""
    outputs = answer.outputs
    if outputs and not built_in:
        outputs, _ = placing(plan.model, inputs, outputs, references)
    point = Point.of(plan.model, inputs, outputs)
    like = groups_at(likeness(plan.model), inputs, outputs) if measured else None
    return [point.model_copy(update={"like": like})]


def make_record(
    plan: Plan,
    judged: Iterable[JudgedPage],
    models: Sequence[ModelInfo],
    solver: SolverInfo,
    only: Sequence[str] = (),
    warnings: Sequence[str] = (),
) -> RunRecord:
    """The record of a run, with its pages in the order of the models, and datasets first."""
    rank = {model.name: index for index, model in enumerate(models)}
    pages = sorted(judged, key=lambda one: (rank.get(one.page.model, 0), not one.page.data, one.page.name))
    owed = sorted(name for one in pages for name in one.owed)
    checks = mark_weak([check for one in pages for check in one.checks])
    if owed != sorted(check.id for check in checks) or not {c.id for c in plan.checks} <= set(owed):
        raise AssertionError("the results are not those of the plan")
    left_out = [part for one in pages for part in one.left_out]
    shown = [one.page for one in pages if one.checks or (not plan.scope and not one.left_out)]
    warnings = [*warnings, *(f"{page.name}: {text}" for page in shown for text in page.warnings)]
    gaps = plan.gaps + _known_discrepancies(plan, checks) + _not_validated(plan, checks)
    if plan.scope and plan.drawn:
        gaps += how_to_narrow(plan.scope, plan.drawn, checks)
        warnings += where_it_fails(plan.scope, plan.drawn, checks)
    elif coarse := sum(check.too_coarse for check in checks):
        warnings.append(f"references too coarse to show the scope's accuracy, and so not counted: {coarse}")
    versions = {"python": platform.python_version(), "platform": f"{platform.system()} {platform.machine()}"}
    return RunRecord(
        created=now(),
        solver=solver,
        versions=versions | {name: metadata.version(name) for name in _PACKAGES},
        only=list(only),
        models=list(models),
        harness=harness_hashes(),
        pages=shown,
        checks=checks,
        scope=plan.scope,
        gaps=gaps,
        warnings=warnings,
        plan=PlanSummary(owed=digest_of(owed), left_out=left_out, drawn=plan.drawn, earlier=plan.earlier),
    )


def joined(records: Sequence[RunRecord]) -> RunRecord:
    """One record, from those that one solver has for several models."""
    parts = {
        part: [item for record in records for item in getattr(record, part)]
        for part in ("models", "pages", "checks", "gaps")
    }
    plans = [record.plan for record in records if record.plan]
    summary = {
        "owed": digest_of(check.id for check in parts["checks"]),
        "left_out": [part for plan in plans for part in plan.left_out],
    }
    return records[0].model_copy(update=parts | {"plan": plans[0].model_copy(update=summary)})


def _not_validated(plan: Plan, checks: Sequence[Check]) -> list[str]:
    """What the scope's [measured] asks and the rigs do not show. A vague rig shows nothing."""
    found = []
    for output, allowance in plan.scope.measured.items() if plan.scope else ():
        own = [
            c for c in checks if c.output == output and c.origin == "measurement" and c.computed is not None
        ]
        if known := dict.fromkeys(check.dataset for check in own if check.verdict == "discrepancy"):
            where = ", ".join(known)
            found.append(
                f"{output} misses the measurements of {where} by over {allowance.text}{NEXT}ask for less"
            )
        counted = (check for check in own if check.agrees)
        if vague := dict.fromkeys(
            c.dataset for c in counted if not c.validation or 2 * c.validation.combined > (c.allowed or 0.0)
        ):
            found.append(
                f"the uncertainties of {', '.join(vague)} are too large, or not known, to show {output} to "
                f"{allowance.text}{NEXT}pin the rig's inputs down, or ask for less"
            )
    return found


def _known_discrepancies(plan: Plan, checks: Sequence[Check]) -> list[str]:
    """A table that is known to disagree leaves a gap, unless it is tribo's and cases are drawn."""
    ours = {page.page.name for page in plan.pages if plan.drawn and page.shipped}
    checks, found = [check for check in checks if check.dataset not in ours], []
    for output, allowance in plan.scope.outputs.items() if plan.scope else ():
        if known := dict.fromkeys(
            c.dataset for c in checks if c.output == output and c.verdict == "discrepancy"
        ):
            found.append(
                f"{output} is further off than {allowance.text} in known discrepancies of {', '.join(known)}"
            )
    return found
