"""What a design's calculation sheet says. An engineer can check it without tribo."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from tribo.errors import InputError
from tribo.files import PathLike, refuse_existing, write_file
from tribo.harness.trust.standing import VOUCHED
from tribo.report.sheet import CalculationSheet, Rows, SheetPart
from tribo.studies.origin import version
from tribo.studies.result_words import result_table, value_words
from tribo.units import System
from tribo.units.rounding import number

if TYPE_CHECKING:
    from tribo.studies.solve import Result

_TONES: dict[str, Literal["passed", "caution", "failed"]] = {
    "met": "passed", "undecided": "caution", "not-met": "failed", "invalid": "failed",
}  # fmt: skip
_KEY = (
    "A verified range holds the numerical error alone. A measured one is where about 95 % of measurements on "
    "such a machine should fall. An unchecked or invalid value has nothing to vouch for it."
)


@dataclass(frozen=True)
class AssessmentParts:
    """What an assessment adds to the sheet. `limited` are the outputs that have limits."""

    headline: str
    outcome: str
    warnings: list[str]
    limited: tuple[str, ...]
    parts: list[SheetPart]


def check_sheet_path(path: PathLike, *, overwrite: bool = False) -> str:
    """The format that the name asks for; call it before the work that the sheet holds."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".pdf", ".html", ".htm"):
        raise InputError("must end in .pdf or .html", file=path)
    refuse_existing(path, overwrite=overwrite)
    return suffix


def save_sheet(
    result: Result,
    assessment: AssessmentParts | None,
    path: PathLike,
    units: System,
    *,
    overwrite: bool = False,
) -> None:
    suffix, sheet = check_sheet_path(path, overwrite=overwrite), sheet_of(result, assessment, units)
    write_file(path, sheet.pdf() if suffix == ".pdf" else sheet.html(), overwrite=overwrite)


def sheet_of(result: Result, assessment: AssessmentParts | None, units: System) -> CalculationSheet:
    design, trust, solved = result._design, result.trust, result._solved
    verdict = f"Standing: {trust.standing}. {solved.solution.headline}".strip()
    tone = _TONES.get(
        trust.standing, "passed" if trust.standing in VOUCHED and not result.warnings else "caution"
    )
    parts: list[SheetPart] = []
    warnings = list(dict.fromkeys([*result.warnings, *trust.warnings]))
    limited = assessment.limited if assessment else ()
    if assessment:
        verdict, tone = f"{assessment.headline} {verdict}", _TONES[assessment.outcome]
        warnings, parts = assessment.warnings, [*assessment.parts]
    elif design.limits or design.tolerances:
        warnings.append(
            "The design's tolerances and limits are not assessed on this sheet: use tribo assess."
        )
    parts += [
        SheetPart(
            "Results of the nominal design" if assessment else "Results",
            [result_table(design, solved.outputs, trust, units, limited)],
            [*trust.reasons, _KEY],
        ),
        SheetPart("Warnings", paragraphs=warnings or ["There are none."]),
        SheetPart("Inputs", [_inputs(result, units)]),
        SheetPart("Method and assumptions", [_groups(result)], _assumptions(result)),
        SheetPart("Figures", figures=solved.solution.figures()),
        SheetPart("All outputs", [_outputs(result, units)]),
        SheetPart(
            "Sign-off", paragraphs=[line.strip() for line in solved.cover.lines()] if solved.cover else ()
        ),
    ]
    return CalculationSheet(
        design.model.title, result._origin.stamp, verdict, tone, parts, units, _facts(result)
    )


def _facts(result: Result) -> Rows:
    origin, cover = result._origin, result._solved.cover
    return [
        ["Design", origin.design.file or "given without a file"],
        [
            "Solver",
            f"{origin.solver}, run by tribo {version()}"
            if origin.solver
            else f"built into tribo {version()}",
        ],
        ["Solver's hash", origin.solver_hash or "none of its files is known"],
        [
            "Sign-off",
            f"{cover.name}, for: {cover.use}" if cover else "none that covers this design was found",
        ],
        ["Made", datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC")],
    ]


def _inputs(result: Result, units: System) -> Rows:
    """Those that were given, and then each that the solver took for granted."""
    design = result._design
    model, rows = design.model, [["input", "as typed", "as understood", "meaning"]]
    typed = {model.input_named(str(key)).name: value for key, value in design.given.items()}
    values = design.values | {
        n: v for n, v in model.understood(design.inputs()).items() if n not in design.values
    }
    for name in sorted(values, key=lambda name: name not in design.values):
        field = model.input_fields[name]
        understood = value_words(values[name], model.kind_of(field, design.values), units, 6)
        rows.append(
            [
                name,
                _as_typed(typed[name]) if name in design.values and name in typed else "left out",
                understood,
                field.meaning,
            ]
        )
    return rows


def _as_typed(value: Any) -> str:
    if isinstance(value, list | tuple):
        return "; ".join(map(_as_typed, value))
    if isinstance(value, dict) and set(value) == {"value", "unit"}:
        return f"{_as_typed(value['value'])} {value['unit']}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _assumptions(result: Result) -> list[str]:
    design = result._design
    model, inputs = design.model, design.inputs()
    options = model.options_of(inputs, model.groups_at(inputs, result._solved.outputs))
    return [
        *([f"This design uses: {'; '.join(options)}."] if options != ["default"] else []),
        *model.assumptions,
    ]


def _groups(result: Result) -> Rows:
    """The governing groups, by which the results can be looked up in a design chart."""
    model = result._design.model
    values = model.groups_at(result._design.inputs(), result._solved.outputs)
    rows = [
        [g.name.replace("_", " "), number(values[g.name], 4), g.meaning]
        for g in model.groups
        if values.get(g.name)
    ]
    return [["group", "value", "meaning"], *rows] if rows else []


def _outputs(result: Result, units: System) -> Rows:
    fields = result._design.model.output_fields
    return [["output", "value", "standing", "meaning"]] + [
        [name, value_words(value, kind, units), result.trust.standings[name], fields[name].meaning]
        for name, (value, kind) in result._values.items()
    ]
