"""Which of an outside solver's checks are near a design, where no reference solver's drawn cases span it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tribo.harness.trust.rigs import reach
from tribo.model import Group

_ROUNDING = 1e-5  # groups are stored to six digits


class NearChecks:
    """One method's checked designs, as arrays. A check that lacks a group is near any value of it."""

    def __init__(self, groups: Sequence[Group], points: Sequence[Mapping[str, Any]]):
        self._groups = {group.name: group for group in groups}
        self._at = {g.name: np.array([p["at"].get(g.name, np.nan) for p in points]) for g in groups}
        self._failed = np.array(["failed" in point["is"] for point in points], bool)
        self._errors = {
            name: np.array([point["errors"].get(name, (np.nan,) * 3) for point in points], float).T
            for name in {name for point in points for name in point["errors"]}
        }
        verified = np.array(["verified" in point["is"] for point in points], bool)
        self._has = {name: verified & ~np.isnan(errors[0]) for name, errors in self._errors.items()}
        self._spans = {
            (output, name): (known.min(), known.max())
            for output, has in self._has.items()
            for name, at in self._at.items()
            if (known := at[has & ~np.isnan(at)]).size
        }

    @property
    def outputs(self) -> set[str]:
        """Those that were checked somewhere."""
        return {name for name, has in self._has.items() if has.any()}

    def widths(self, design: Mapping[str, float]) -> tuple[dict[str, tuple[float, bool]], dict[str, str]]:
        """Each checked output's error, and whether that is a difference; and why the others have none.

        It is the worst error of the near checks, plus the middle one of their references' accuracies.
        """
        near = np.ones(self._failed.size, bool)
        for name, value in design.items():
            low, high = reach(self._groups[name], value)
            near &= ~((self._at[name] < low) | (self._at[name] > high))
        if (near & self._failed).any():
            return {}, dict.fromkeys(self._has, "a check near this design failed")
        widths, lacks = {}, {}
        for output, has in self._has.items():
            if cause := self._beyond(output, design):
                lacks[output] = cause
            elif (own := near & has).any():
                error, accuracy, additive = self._errors[output][:, own]
                widths[output] = float(error.max() + np.median(accuracy)), bool(additive[0])
            else:
                lacks[output] = "no check is near it in all of its groups together"
        return widths, lacks

    def _beyond(self, output: str, design: Mapping[str, float]) -> str:
        for name, value in design.items():
            low, high = self._spans.get((output, name), (0.0, 0.0))  # 0 is an effect that is off
            if not low - _ROUNDING * abs(low) <= value <= high + _ROUNDING * abs(high):
                span = " to ".join(dict.fromkeys(f"{end:.4g}" for end in (low, high)))
                covered = (
                    f"the checks cover {span}" if (output, name) in self._spans else "no check covers it"
                )
                return f"its {name.replace('_', ' ')} is {value:.4g}, and {covered}"
        return ""
