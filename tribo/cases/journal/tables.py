"""Reference tables, for the checks that build on their rows."""

from __future__ import annotations

import functools
from typing import Any

from tribo.harness.datasets.dataset import load_dataset
from tribo.resources import REFERENCE
from tribo.solvers.catalogue import model_named


@functools.cache
def rows_of(name: str) -> list[tuple[dict[str, str], Any, dict[str, float]]]:
    """Each row as printed, its inputs, and its results in SI with errata corrected. Callers share them."""
    return [
        (
            row.printed,
            row.inputs,
            {column: check.expected for column, check in row.checks.items() if check.expected is not None},
        )
        for row in load_dataset(REFERENCE / name, model_named).rows
    ]
