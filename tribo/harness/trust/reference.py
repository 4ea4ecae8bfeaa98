"""The reference solver: what a drawn design should give, and how well that is known."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from tribo.errors import InputError, TriboError
from tribo.harness.calling.solver import Solver
from tribo.harness.records.solver_info import SolverInfo
from tribo.harness.trust.grids import STEP, Outputs, grid_errors, has_grid, on_grid, regridded
from tribo.harness.trust.options import unchecked_options
from tribo.harness.trust.place import built_in_answer
from tribo.harness.trust.shipped import shipped_options
from tribo.model import Model

NO_ANSWER = "had no answer"
BREAKS_MODEL = "broke an assumption of the model"
NOT_CONVERGED = "could not be solved to a third of the accuracy asked"
_FINER_GRIDS = 4  # up to four times the default's refinement


class Unusable(Exception):
    """A design that cannot be a case. `cause` is one of a few, and `detail` is this design's own."""

    def __init__(self, cause: str, detail: str = ""):
        super().__init__(cause, detail)
        self.cause, self.detail = cause, detail


class Unverified(Unusable):
    """tribo's solver cannot be the reference here: `detail` names what has no independent check."""


@dataclass(frozen=True)
class Reference:
    """The built-in solver, unless a user names another `solver`. Ours still says where its model holds."""

    model: Model
    solver: Solver | None = None

    @property
    def info(self) -> SolverInfo:
        return self.solver.info if self.solver else SolverInfo()

    def outputs(self, inputs: Any) -> Outputs:
        """On the design's own grid. Raises `Unusable` if there are none, or the model does not hold."""
        ours = built_in_answer(self.model, inputs)
        if ours.refusal and not self.solver:
            raise Unusable(NO_ANSWER, ours.refusal)
        for warning in ours.warnings:
            if getattr(warning, "limit", "invalid") and not (self.solver and _is_numerics(warning)):
                raise Unusable(NOT_CONVERGED if _is_numerics(warning) else BREAKS_MODEL, str(warning))
        return self.solved(inputs) if self.solver else ours.outputs

    def solved(self, inputs: Any) -> Outputs:
        """The outputs, whether or not the model holds there."""
        if self.solver is None:
            ours = built_in_answer(self.model, inputs)
            outputs, message = ours.outputs, ours.refusal
        else:
            run = self.solver(self.model, inputs)
            outputs, message = run.outputs, run.message
        if not outputs:
            raise Unusable(NO_ANSWER, message)
        return outputs

    def require_verified(self, inputs: Any, outputs: Outputs) -> None:
        if self.solver is None:
            options = self.model.options_of(inputs, self.model.groups_at(inputs, outputs))
            if lacking := unchecked_options(options, shipped_options(self.model.name)):
                raise Unverified("used physics that has no independent check", lacking[0])

    def converged(
        self, inputs: Any, wanted: Callable[[Outputs], Mapping[str, float]], *, must: bool = True
    ) -> tuple[Outputs, dict[str, float]]:
        """The outputs and their errors, on the first grid finer than the default that is good enough.

        `wanted` gives the largest error that will do, for each output that matters. Unless it `must` be
        met, the finest grid that answers is taken.
        """
        if not has_grid(self.model, inputs):
            found = self.solved(inputs)
            return found, dict.fromkeys(found, 0.0)
        refinement, short, best = 1.0, "", None
        try:
            grids = [self._on_grid(inputs, STEP), self._on_grid(inputs, 1.0)]
            for _ in range(_FINER_GRIDS):
                refinement /= STEP
                grids.append(self._on_grid(inputs, refinement))
                errors = grid_errors(self.model, inputs, refinement, *grids[:-4:-1])
                best = grids[-1], errors
                poor = [
                    name for name, most in wanted(grids[-1]).items() if not errors.get(name, 1e300) <= most
                ]
                if not (short := ", ".join(poor)):
                    return best
        except InputError:
            pass  # the model allows no finer grid
        except TriboError as error:
            short = str(error)
        if best and not must:
            return best
        raise Unusable(NOT_CONVERGED, short)

    def _on_grid(self, inputs: Any, refinement: float) -> Outputs:
        if self.solver or refinement == inputs.refinement:
            return self.solved(inputs if refinement == inputs.refinement else regridded(inputs, refinement))
        return on_grid(self.model, inputs, refinement)


def _is_numerics(warning: str) -> bool:
    return getattr(warning, "topic", "") == "numerics"
