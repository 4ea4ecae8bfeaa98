"""What a sign-off states, and what a run must be to support one."""

from __future__ import annotations

import shlex
from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import StringConstraints

from tribo.errors import InputError, Refused, quoted
from tribo.files import sha256
from tribo.harness.judging.compare import judge
from tribo.harness.records.record import ModelInfo, Page, RunRecord, SolverInfo, Verdict
from tribo.harness.records.stored import Stored, Text
from tribo.harness.trust import coverage
from tribo.harness.trust.envelope import Envelope, vouched_ranges
from tribo.harness.trust.findings import findings

_PARTS = {
    "code": "solver code",
    "data": "reference data",
    "tolerances": "tolerances of",
    "checks": "checking code",
}


class Signer(Stored):
    """Only `identity` is verified, against the allowed signers; name and role are the signer's own word."""

    name: Text
    role: Text
    identity: Annotated[str, StringConstraints(pattern=r"^[^\s\x00-\x1f,*?!]{1,200}$")]


class Bindings(Stored):
    """The hashes that a sign-off stands or falls with."""

    code: dict[str, str]
    data: dict[str, str]
    tolerances: dict[str, str]
    checks: dict[str, str]

    def differences(self, now: Bindings) -> list[str]:
        """What is no longer as it was, by name."""
        found = []
        for part, noun in _PARTS.items():
            before, after = getattr(self, part), getattr(now, part)
            for name in sorted(before.keys() | after.keys()):
                if before.get(name) != after.get(name):
                    how = "added" if name not in before else "missing" if name not in after else "changed"
                    found.append(f"{noun} {name}: {how}")
        return found


class OpenFinding(Stored):
    id: str
    kind: str  # a verdict, "gap" for a requirement with no check, or "warning"
    where: str
    checks: int
    text: str


class Signoff(Stored):
    format: Literal[1] = 1
    type: Literal["tribo-signoff"] = "tribo-signoff"
    model: str
    rests_on: list[str]
    solver: SolverInfo
    intended_use: Text
    signer: Signer
    signed: str
    run: str  # the hash of the run record, of which a copy lies beside the sign-off
    counts: dict[Verdict, int]
    acknowledged: list[OpenFinding]
    envelope: Envelope
    bindings: Bindings

    @property
    def unseen(self) -> list[str]:
        """What the sign-off does not bind, as it could not be watched."""
        return []


class Revocation(Stored):
    format: Literal[1] = 1
    type: Literal["tribo-revocation"] = "tribo-revocation"
    signoff: str  # the hash of the sign-off's statement
    reason: Text
    signer: Signer
    signed: str


def bindings(
    models: Iterable[ModelInfo], pages: Iterable[Page], solver_code: dict[str, str], harness: dict[str, str]
) -> Bindings:
    """The hashes behind these models' evidence, and none of any other model's."""
    models = list(models)
    own = [page for page in pages if page.model in {model.name for model in models}]
    return Bindings(
        code=solver_code | {name: digest for model in models for name, digest in model.code.items()},
        data={name: digest for page in own for name, digest in page.data.items()},
        tolerances={page.name: page.tolerances for page in own if page.tolerances},
        checks=harness
        | {name: digest for page in own for name, digest in page.code.items()}
        | {f"requirements of {model.name}": model.requirements_hash for model in models},
    )


def model_in(record: RunRecord, name: str) -> ModelInfo:
    for model in record.models:
        if model.name == name:
            return model
    raise InputError(f"the run did not check {quoted(name)}", field="model")


def open_findings(record: RunRecord, model: ModelInfo) -> list[OpenFinding]:
    """All that a signer must acknowledge: each finding, each requirement that nothing checks, each warning of
    the run, and the files that an outside solver is taken to consist of.
    """
    found = [
        OpenFinding(
            id=item.id, kind=item.verdict, where=item.dataset, checks=len(item.checks), text=item.text
        )
        for item in findings(coverage.evidence_for(record, model))
    ]
    gaps = [trace.requirement for trace in coverage.traces(record, model) if trace.status == "gap"]
    found += [
        OpenFinding(id=gap.id, kind="gap", where="requirements", checks=0, text=gap.text) for gap in gaps
    ]
    remarks = list(record.warnings)
    if record.solver.code:
        remarks.append(
            f"Only a change to these files of the solver will be seen: {', '.join(record.solver.code)}"
        )
    return found + [
        OpenFinding(id=sha256(text)[:6], kind="warning", where="the run", checks=0, text=text)
        for text in remarks
    ]


def require_support(record: RunRecord, model: ModelInfo) -> None:
    """Refuse a run that fails, is partial, or whose verdicts do not follow from its own numbers."""
    if not record.passed:
        raise Refused(f"a failing run cannot be signed off: {'; '.join(record.problems)}")
    if record.only:
        raise Refused(f"a partial run cannot be signed off: run tribo validate --model {model.name}")
    for check in coverage.evidence_for(record, model):
        if check.expected is not None and (check.verdict != "not-checkable" or check.computed is not None):
            built_in = record.solver.kind == "built-in"
            if (
                check.computed is None
                or judge(check, check.computed, built_in=built_in).verdict != check.verdict
            ):
                raise Refused(
                    f"the run record has been edited: the verdict of {check.id} does not follow from it"
                )
    if not vouched_ranges(coverage.envelope(record.checks, model.name)):
        raise Refused(
            f"no check of {model.name} against an independent value passed: there is nothing to sign"
        )
    solver = record.solver
    # A program with arguments, none of them a file, may be only an interpreter: python -m solver.
    launcher = solver.kind == "executable" and len(solver.code) == 1 and len(shlex.split(solver.name)) > 1
    if solver.kind != "built-in" and (not solver.code or (launcher and not solver.named_files)):
        raise Refused("the run may have no hash of the solver's own code: name its files with --solver-file")
