"""Whether a valid sign-off covers a design, and on what terms."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from tribo.api.signoff.verifying import verify
from tribo.errors import first_few
from tribo.files import PathLike
from tribo.harness.records.record import RunRecord, SolverInfo
from tribo.harness.signoff.changes import identity
from tribo.harness.signoff.cover import Cover, NotCovered, SignedDesigns
from tribo.harness.signoff.statement import Signoff
from tribo.harness.trust.standing import Trust
from tribo.model import Model
from tribo.studies.evidence import NoValidSignoff


class Approvals:
    """The valid sign-offs of one solver for one model, verified once. With none, it raises `Refused`."""

    def __init__(
        self,
        model: Model,
        signoffs: PathLike,
        allowed_signers: PathLike,
        reference: Sequence[PathLike] = (),
        solver: SolverInfo | None = None,
        runs: Sequence[PathLike] = (),
    ):
        solver = solver or SolverInfo()

        def is_its(signoff: Signoff) -> bool:
            return signoff.model == model.name and identity(signoff.solver) == identity(solver)

        self._valid: list[SignedDesigns] = []
        self._causes: list[str] = []
        standings = verify(signoffs, allowed_signers, reference, wanted=is_its, runs=runs)
        for found in (found for found in standings if found.status != "replaced"):
            if found.signoff is None or found.status != "valid":
                self._causes.append(f"{found.name} is {found.status} ({first_few(found.reasons, 3, '; ')})")
            elif unbound := sorted(solver.code.keys() - found.signoff.solver.code.keys()):
                self._causes.append(
                    f"{found.name} does not bind {first_few(unbound, 5)}, which the solver used"
                )
            else:
                self._valid.append(SignedDesigns(found, model))
        self._valid.sort(key=lambda designs: designs.signoff.signed, reverse=True)
        if not self._valid:
            whose = "the built-in solver" if solver.kind == "built-in" else solver.name
            ended = [
                f"The sign-off {found.name} is {found.status}: {found.reasons[0].rstrip('.')}."
                for found in standings
                if found.status in ("revoked", "withdrawn")
            ]
            raise _refusal(self._causes or [f"{signoffs} has none for {model.name} by {whose}"], ended)

    @property
    def records(self) -> list[tuple[str, RunRecord]]:
        """Each one's name and run, the newest first."""
        return [(designs.name, designs.record) for designs in self._valid]

    def covering(
        self, inputs: Any, outputs: Mapping[str, float], trust_by: Callable[[str], Trust]
    ) -> tuple[Cover, Trust]:
        """The newest that covers this solved design. `trust_by` gives its trust by each one's name."""
        causes = []
        for designs in self._valid:
            try:
                trust = trust_by(designs.name)
                return designs.cover(inputs, outputs, trust), trust
            except NotCovered as cause:
                causes.append(str(cause))
        raise _refusal(list(dict.fromkeys(causes)) + self._causes)


def _refusal(causes: Sequence[str], ended: Sequence[str] = ()) -> NoValidSignoff:
    return NoValidSignoff(f"no valid sign-off covers this design: {'; '.join(causes)}", ended)
