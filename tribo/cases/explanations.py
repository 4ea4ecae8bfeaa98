"""Finding a model's candidate explanations of a failing dataset: `EXPLANATIONS` in its cases' folder."""

from __future__ import annotations

import importlib
from collections.abc import Sequence

from tribo.harness.datasets.dataset import Dataset
from tribo.harness.judging.explain import explain
from tribo.harness.records.check import Check
from tribo.resources import PACKAGE


def explained(dataset: Dataset, checks: Sequence[Check]) -> list[Check]:
    """An outside solver's checks, with a hint where a usual modelling difference explains the failures."""
    folder = dataset.model.name.replace("-", "_")
    if not dataset.model.solver or not (PACKAGE / "cases" / folder / "explanations.py").is_file():
        return list(checks)
    return explain(
        dataset, checks, importlib.import_module(f"tribo.cases.{folder}.explanations").EXPLANATIONS
    )
