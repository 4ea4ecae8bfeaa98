"""How far apart two answers are, and how far they may be."""

from __future__ import annotations

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tribo.errors import InputError, located, quoted, suggestion
from tribo.harness.calling.solver import Run
from tribo.harness.trust.sizes import NEAR_ZERO
from tribo.model import Model
from tribo.units import to_si
from tribo.units.convert import split
from tribo.units.kinds import difference_kind

Within = str | Sequence[str] | Mapping[str, str] | None
_ROUND_OFF = 1e-12  # of the largest output of the same kind: below that, a value is a zero
_MIXED = ("number", "integer")  # kinds whose outputs have nothing in common


@dataclass(frozen=True)
class DifferenceLimit:
    """A ratio, or else a difference in coherent SI."""

    size: float
    relative: bool
    text: str
    named: bool  # it is this output's own


def read_limits(within: Within, model: Model, kinds: Mapping[str, str]) -> dict[str, DifferenceLimit]:
    """Each output's limit, from "2 %" for all of them, and "NAME=0.5 deg" for one."""
    if isinstance(within, Mapping):
        within = [f"{name}={size}" if name else size for name, size in within.items()]
    found: dict[str, DifferenceLimit] = {}
    for text in [within] if isinstance(within, str) else within or ():
        name, _, size = (part.strip() for part in str(text).rpartition("="))
        with located(field="within"):
            if name and name not in kinds:
                raise InputError(
                    f"{quoted(name)} is not an output of {model.name}; {suggestion(name, kinds)}"
                )
            if name in found:
                raise InputError(f"{name or 'the limit for all outputs'} is given twice")
            relative = split(size)[1] in ("%", "percent", "ppm")
            if not relative and not name:
                raise InputError(f'give a percentage such as "2 %", or NAME=DIFFERENCE, not {quoted(size)}')
            value = to_si(size, "number" if relative else difference_kind(kinds[name]))
            if value < 0:
                raise InputError("must not be negative")
            found[name] = DifferenceLimit(value, relative, size, bool(name))
    return {name: limit for name in kinds if (limit := found.get(name) or found.get(""))}


class DifferenceScale:
    """Measures a difference against the reference's value; a temperature's, against its rise.

    Near a change of sign that ratio is unbounded. So an output that passes through zero among the reference's
    `runs` is measured against at least a tenth of the largest output of its kind in the same design (the
    largest stiffness, say), or else of its own usual size.
    """

    def __init__(self, runs: Sequence[Run], kinds: Mapping[str, str]):
        self.usual: dict[str, float] = {}  # of each output that passes through zero
        self._same_kind = {
            name: [other for other in kinds if other != name and kinds[other] == kind and kind not in _MIXED]
            for name, kind in kinds.items()
        }
        for name in kinds:
            values = [_measured(run, name) for run in runs if name in run.outputs]
            if values and min(values) <= 0 <= max(values) and (sizes := [abs(v) for v in values if v]):
                self.usual[name] = statistics.median(sizes)

    def ratio(self, name: str, run: Run, reference: Run) -> float:
        """The signed difference, as a share of the reference. It is 1 where that is zero throughout."""
        gap = run.outputs[name] - reference.outputs[name]
        others = (
            abs(_measured(reference, other)) for other in self._same_kind[name] if other in reference.outputs
        )
        largest, scale = max(others, default=0.0), abs(_measured(reference, name))
        if name in self.usual:
            scale = max(scale, NEAR_ZERO * (largest or self.usual[name]))
        noise = _ROUND_OFF * max(largest, abs(reference.outputs[name]))
        if scale <= noise:
            return math.copysign(1.0, gap) if abs(gap) > noise else 0.0
        if name not in self.usual:
            scale = math.copysign(scale, _measured(reference, name))  # so that "above" is "larger in size"
        return max(-1e300, min(gap / scale, 1e300))


def _measured(run: Run, name: str) -> float:
    datum = run.model.output_fields[name].datum
    return run.outputs[name] - ((getattr(run.inputs, datum) or 0.0) if datum else 0.0)
