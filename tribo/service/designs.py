"""A design as the design page shows it: its calculation sheet, and the signed scopes that hold it."""

from __future__ import annotations

import functools
from pathlib import Path
from typing import Any

from tribo.errors import InputError
from tribo.harness.trust.scope import beyond
from tribo.model import Field, Model
from tribo.names import fold
from tribo.report.manual import field_text
from tribo.service.documents import Document
from tribo.service.settings import Settings
from tribo.service.signoffs import states_in
from tribo.solvers.catalogue import model_named
from tribo.studies.assess.run import assess_design
from tribo.studies.assess.tables import sheet_additions
from tribo.studies.calculation import sheet_of
from tribo.studies.design import Design, read_design
from tribo.studies.evidence import BuiltInEvidence
from tribo.studies.opening import built_in_evidence
from tribo.studies.solve import Result, solve_design
from tribo.units import KINDS, System

_CALLS = 600  # for one assessment


def form(model: Model) -> Document:
    """What the page needs to ask for each input, and for a limit on each output."""

    def entry(field: Field) -> Document:
        kinds = [KINDS[kind] for kind in field.kinds] if field.numeric else []
        choices = ("true", "false") if field.kinds == ("flag",) else field.choices
        units = {"si": kinds[0].si, "us": kinds[0].us} if len(kinds) == 1 else {"si": "", "us": ""}
        return {"name": field.name, "label": field.words, "meaning": field.meaning, "choices": choices} | {
            "units": units, "numeric": field.numeric, "many": field.many, "main": field.main,
        }  # fmt: skip

    inputs = [
        entry(field) | {"required": field.required, "default": field_text(field).default}
        for field in model.input_fields.values()
    ]
    outputs = [entry(field) for field in model.output_fields.values()]
    return {"name": model.name, "title": model.title, "inputs": inputs, "outputs": outputs}


def read(settings: Settings, keys: dict[str, Any]) -> Design:
    design = read_design(keys, reference=settings.reference)
    banded = isinstance(design.tolerances, dict) and "refinement" in map(fold, design.tolerances)
    if design.values.get("refinement", 1) > settings.max_refinement or banded:
        raise InputError(f"is past the service's limit of {settings.max_refinement:g}", field="refinement")
    return design


def evidence_for(settings: Settings, design: Design) -> BuiltInEvidence:
    """The team's own rigs count, as they do for ``tribo solve --reference``."""
    design.model.require_solver()
    return _evidence(design.model.name, settings.reference)


@functools.cache  # it solves the rigs' rows
def _evidence(model: str, reference: tuple[Path, ...]) -> BuiltInEvidence:
    return built_in_evidence(model_named(model), reference=reference)


def sheet(settings: Settings, keys: dict[str, Any], units: System, form: str) -> Document | bytes:
    """It is assessed if it has tolerances or limits. `form` is "pdf", "html", or "json" for the page."""
    design = read(settings, keys)
    if design.tolerances or design.limits:
        found = assess_design(design, evidence_for(settings, design), _CALLS, jobs=1)
        result, more = found.nominal, sheet_additions(found, units)
    else:
        result, more = solve_design(design, evidence_for(settings, design)), None
    made = sheet_of(result, more, units)
    if form == "json":
        return made.document() | {"held_by": _held_by(settings, result)}
    return made.pdf() if form == "pdf" else made.html()


def _held_by(settings: Settings, result: Result) -> list[Document]:
    """The valid sign-offs whose scopes hold the nominal design. Their solvers are not run."""
    model, found = result._design.model, []
    for state in states_in(settings, wanted=lambda signoff: signoff.model == model.name):
        scope = state.signoff.scope if state.signoff and state.status == "valid" else None
        if state.signoff and scope and scope.given and result.trust.standing != "invalid":
            outside = beyond(
                scope.given, model, result._design.inputs(), result._solved.outputs, scope.unsaid
            )
            line = {"name": state.name, "solver": state.signoff.title, "use": state.signoff.intended_use}
            found += [] if outside else [line]
    return found
