"""What a plan leaves unshown of a user's own model, properties and requirements."""

from __future__ import annotations

import fnmatch
from collections.abc import Sequence

from tribo.harness.planning.plan import PagePlan
from tribo.harness.records.check import NEXT
from tribo.harness.records.record import ModelInfo
from tribo.harness.trust.coverage import pattern_of


def requirement_gaps(pages: Sequence[PagePlan], model: ModelInfo) -> list[str]:
    """Each of the user's requirements that names no check, or has a pattern that matches none.

    A check that the plan leaves out for a stated reason, such as the scope's range, still matches.
    """
    own = [one for one in model.requirements if one.id not in model.shipped]
    ids = [name for page in pages for name in (*(c.id for c in page.checks), *page.omitted)] if own else []
    found = []
    for requirement in own:
        if not requirement.checks:
            found.append(f"the requirement {requirement.id} names no check{NEXT}give it its `checks`")
        elif lost := [text for text in requirement.checks if not _matches(text, ids)]:
            found.append(
                f"no check matches {', '.join(lost)}, which the requirement {requirement.id} names"
                + NEXT
                + "mend that pattern, or add its dataset"
            )
    return found


def unanchored_gaps(pages: Sequence[PagePlan], model: ModelInfo) -> list[str]:
    """The outputs of a user's model that only properties speak of: those hold for a wrong solver too."""
    checks = [check for page in pages for check in page.checks if check.model == model.name]
    spoken = {name for check in checks for name in check.uses} | {
        name for name in model.outputs if model.output(name).main
    }
    lacking = spoken - {check.output for check in checks if check.anchored} - model.unchecked.keys()
    names = ", ".join(name for name in model.outputs if name in lacking)
    return [f"no check holds {names} against an independent value{NEXT}add a dataset"] if names else []


def _matches(text: str, ids: Sequence[str]) -> bool:
    """An id that ends in / stands for a whole case or page, whose own ids are not known."""
    pattern, parts = pattern_of(text), text.split("/")
    return any(
        all(map(fnmatch.fnmatchcase, name.split("/")[:-1], parts))
        if name.endswith("/")
        else pattern.match(name)
        for name in ids
    )
