"""Finding a model's candidate explanations of a failing dataset: `EXPLANATIONS` in its cases' folder."""

from __future__ import annotations

import importlib

from tribo.harness.answering.live import Answers
from tribo.harness.judging.explain import explain
from tribo.harness.judging.judge import JudgedPage, judge_page
from tribo.harness.planning.plan import PagePlan
from tribo.resources import PACKAGE


def judged(plan: PagePlan, answers: Answers) -> JudgedPage:
    """The page's results, with a hint where a usual modelling difference explains a solver's failures."""
    found, folder = judge_page(plan, answers), plan.model.name.replace("-", "_")
    has_candidates = plan.model.solver and (PACKAGE / "cases" / folder / "explanations.py").is_file()
    if answers.built_in or not plan.dataset or not has_candidates:
        return found
    candidates = importlib.import_module(f"tribo.cases.{folder}.explanations").EXPLANATIONS
    return found._replace(checks=explain(plan.dataset, found.checks, candidates))
