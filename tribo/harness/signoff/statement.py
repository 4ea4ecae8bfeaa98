"""What a sign-off and a revocation state."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import StringConstraints

from tribo.errors import InputError, quoted
from tribo.harness.records.check import Verdict
from tribo.harness.records.page import Page
from tribo.harness.records.record import ModelInfo, RunRecord, SolverInfo
from tribo.harness.records.scope import Scope
from tribo.harness.records.stored import Stored, Text
from tribo.harness.signoff.terms import Envelope, SignedScope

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
    """The hashes of the solver, and of all that judged it."""

    code: dict[str, str]
    data: dict[str, str]
    tolerances: dict[str, str]
    checks: dict[str, str]

    def differences(self, now: Bindings) -> list[str]:
        """What is no longer as it was, by name."""
        return [sentence for part in _PARTS for sentence in self.changes(part, now).values()]

    def changes(self, part: str, now: Bindings) -> dict[str, str]:
        """A sentence for each name in one part, such as "code", whose hash differs."""
        before, after, found = getattr(self, part), getattr(now, part), {}
        for name in sorted(before.keys() | after.keys()):
            if before.get(name) != after.get(name):
                how = "added" if name not in before else "missing" if name not in after else "changed"
                found[name] = f"{_PARTS[part]} {name}: {how}"
        return found


class OpenFinding(Stored):
    id: str
    # A verdict, or "unseen", "change", "incomplete", "warning", or "gap" for a requirement that lacks checks.
    kind: str
    where: str
    checks: int
    text: str


class Signoff(Stored):
    format: Literal[1, 2, 3] = 3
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
    scope: SignedScope | None = None  # format 1 has none
    versions: dict[str, str] = {}  # of Python and the libraries, in the run
    renews: str = ""  # the name of the sign-off that this one takes the place of
    after: list[str] = []  # the hashes of the sign-offs of this solver and scope that stood revoked by then
    solver_name: Annotated[str, StringConstraints(max_length=200)] = ""  # these two are the signer's words
    solver_version: Annotated[str, StringConstraints(max_length=200)] = ""
    run_created: str = ""
    reference_solver: SolverInfo | None = None  # if that was not tribo's own

    @property
    def title(self) -> str:
        """The solver's name and version, for people."""
        return f"{self.solver_name or self.solver.name} {self.solver_version or self.solver.version}".strip()

    @property
    def given_scope(self) -> Scope | None:
        return self.scope.given if self.scope else None

    @property
    def unseen(self) -> list[str]:
        """What the sign-off does not bind, as it could not be watched."""
        if self.format == 1 and self.solver.kind != "built-in":
            return [
                "the data files, compiled libraries and packages that it used: format 1 did not record them"
            ]
        return self.solver.unseen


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
