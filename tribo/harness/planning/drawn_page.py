"""The checks that a scope's drawn cases and laws owe. The cases are a dataset, for workbooks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from tribo.harness.datasets.dataset import Dataset, Row
from tribo.harness.datasets.expectation import declared_side
from tribo.harness.datasets.schema import ColumnSpec, DatasetSpec
from tribo.harness.planning.plan import OwedLaw, OwedValue, PagePlan, unanswered
from tribo.harness.planning.suite import key_of
from tribo.harness.records.check import Check
from tribo.harness.records.page import Page, Section, Source
from tribo.harness.records.plan import Drawn, DrawnCase, DrawnLaw, drawn_page
from tribo.harness.records.scope import Scope
from tribo.harness.records.stored import alike
from tribo.harness.trust.scope import held_to
from tribo.model import Model
from tribo.tables import TableColumn, UserTable
from tribo.units import KINDS
from tribo.units.kinds import difference_kind

_TITLE = "Drawn cases and laws"
_DRIFT = 1e-5  # of an output's size, by which it may move from a baseline
_REPEAT = 0.02  # of the scope's accuracy: room for an iteration that starts from the last answer
_REPEATED_ROWS = 3
_LAWS = {
    "repeat": ("A repeated call gives the same answer", "A fiftieth of the scope's accuracy."),
    "response": ("One input alone changes it as the reference", "The scope's accuracy at both designs."),
    "symmetry": ("The model's symmetries hold", "The scope's accuracy."),
}


def plan_drawn(drawn: Drawn, scope: Scope, model: Model) -> PagePlan:
    """Each case owes each of the scope's outputs that it has, and each law likewise."""
    name, plan_values, rows = drawn_page(model.name), [], []
    kinds = {(output, _kind(model, case, output)) for case in drawn.cases for output in case.expected}
    for case in drawn.cases:
        inputs = model.build(case.inputs)
        checks = {}
        for output in case.expected:
            kind = _kind(model, case, output)
            # A column has one unit, so an output whose unit depends on a choice has a column for each.
            column = output if sum(output == other for other, _ in kinds) == 1 else f"{output}_{kind}"
            checks[column] = held_to(scope, _check(model, case, inputs, output, column))
            plan_values.append(
                OwedValue(unanswered(checks[column]), inputs, case.expected, case.place, _turn(case))
            )
        values = {
            key: tuple(value) if isinstance(value, list) else value for key, value in case.inputs.items()
        }
        rows.append(Row(case.name, {"case": case.name}, values, inputs, checks))
    by_case = {row.name: {str(check.output): check for check in row.checks.values()} for row in rows}
    laws = [owed for law in drawn.laws for owed in _owed(law, by_case[law.first], by_case[law.second])]
    page = Page(name=name, title=_TITLE, model=model.name)
    dataset = _dataset(name, model, drawn, rows)
    return PagePlan(page, model, dataset, None, scope, plan_values, laws=laws, sections=_sections(laws))


def plan_repeats(
    pages: Sequence[PagePlan], scope: Scope, model: Model, recorded: Sequence[Check] = ()
) -> PagePlan:
    """With no reference solver, the one law that can be asked: some of the tables' rows, each twice more.

    When a run is judged again, the rows that it `recorded` come first, so that a new dataset moves none.
    """
    name = drawn_page(model.name)
    before = [(check.inputs, check.expected) for check in recorded if check.dataset == name]

    def rank(one: OwedValue) -> int:
        row = one.check.inputs, one.check.expected
        return next((place for place, other in enumerate(before) if alike(row, other)), len(before))

    owed = sorted((one for page in pages for one in page.values if not one.check.past_end), key=rank)
    designs = list(dict.fromkeys(one.inputs for one in owed if not one.check.too_coarse))[:_REPEATED_ROWS]
    plan = PagePlan(Page(name=name, title="Laws", model=model.name), model, scope=scope)
    calls: list[dict[str, Check]] = []
    for inputs in designs * 2:
        calls.append({})
        for one in (one for one in owed if one.inputs == inputs and one.check.output not in calls[-1]):
            call, output = f"law {len(calls)}", str(one.check.output)
            own = {
                "id": f"{name}/{call}/{output}",
                "dataset": name,
                "section": "rows",
                "name": f"{call}, {output}",
            }
            calls[-1][output] = one.check.model_copy(update=own | {"key_values": [], "apart": "repeat"})
            plan.values.append(replace(one, check=calls[-1][output], turn=len(calls)))
    for number, (first, second) in enumerate(zip(calls, calls[len(designs) :], strict=False), 1):
        law = DrawnLaw(
            kind="repeat", of="later", first="", second=f"row {number}", factors=dict.fromkeys(first, 1)
        )
        plan.laws += _owed(law, first, second)
    plan.sections = [Section(name="rows", title="Rows of the tables, asked again"), *_sections(plan.laws)]
    return plan


def _turn(case: DrawnCase) -> int:
    return int(case.name.split()[1]) if case.role == "law" else 0


def _kind(model: Model, case: DrawnCase, output: str) -> str:
    return model.kind_of(model.output_fields[output], case.inputs)


def _check(model: Model, case: DrawnCase, inputs: object, output: str, column: str) -> Check:
    """Its id holds a hash of the design, so that a baseline never takes another seed's case for this one."""
    name, kind, size = drawn_page(model.name), _kind(model, case, output), case.sizes[output]
    return Check(
        id=f"{name}/{case.name} #{key_of(inputs)[:6]}/{column}",
        dataset=name,
        model=model.name,
        evidence="independent",
        origin="reference-solver",
        verdict="fail",
        section=column,
        name=case.name,
        key_values=[case.name],
        inputs=case.inputs,
        output=output,
        kind=kind,
        unit=KINDS[kind].coherent,
        expected=case.expected[output],
        tolerance=case.errors[output],
        uncertainty=case.errors[output],
        least_size=size if model.output_fields[output].matrix else None,
        drift=_DRIFT * size,
        **declared_side(model, output, inputs),
    )


def _owed(law: DrawnLaw, first: Mapping[str, Check], second: Mapping[str, Check]) -> list[OwedLaw]:
    found = []
    for output, factor in law.factors.items():
        one, other = first[output], second[output]
        allowed = other.allowed or 0.0
        change = (other.expected or 0.0) - (one.expected or 0.0)
        expected, tolerance = {
            "repeat": (0.0, _REPEAT * allowed),
            "response": (change, allowed + (one.allowed or 0.0)),
            "symmetry": (0.0, allowed),
        }[law.kind]
        kind, name = difference_kind(other.kind), f"{law.of}, {law.second}, {output}"
        check = Check(
            id=f"{other.dataset}/{law.kind}/{name}{''.join(other.id.split('/')[1].partition(' #')[1:])}",
            dataset=other.dataset,
            model=other.model,
            evidence="property",
            origin="property",
            verdict="fail",
            section=law.kind,
            name=name,
            inputs=other.inputs,
            kind=kind,
            unit=KINDS[kind].coherent,
            expected=expected,
            tolerance=tolerance,
            reason=_LAWS[law.kind][1],
            drift=(1 + abs(factor)) * max(one.drift or 0.0, other.drift or 0.0, _DRIFT * other.size),
            uses=[output],
        )
        found.append(OwedLaw(unanswered(check), law, one.id, other.id, factor))
    return found


def _sections(laws: Sequence[OwedLaw]) -> list[Section]:
    kinds = {owed.law.kind for owed in laws}
    return [Section(name=kind, title=title) for kind, (title, _) in _LAWS.items() if kind in kinds]


def _dataset(name: str, model: Model, drawn: Drawn, rows: Sequence[Row]) -> Dataset:
    columns = {"case": ColumnSpec(role="label")} | {
        column: ColumnSpec.model_construct(role="result", field=check.output)
        for row in rows
        for column, check in row.checks.items()
    }
    whose = "tribo's own solver" if drawn.reference.kind == "built-in" else drawn.reference.name
    grid = ", on a grid whose estimated error is under a third of the accuracy asked" * drawn.has_grid
    spec = DatasetSpec.model_construct(
        title=_TITLE,
        model=model.name,
        evidence="independent",
        keys=["case"],
        columns=columns,
        description="The expected values are a program's results, and are worth what its own evidence is "
        "worth. The cases named law are called in order: each is the last with one change, a repeat, or "
        "the image of another under a symmetry.",
        source=Source(citation=f"The reference solver: {whose}.", obtained=f"Seed {drawn.seed}{grid}."),
    )
    names = [row.name for row in rows]
    table = UserTable(name, (TableColumn("case", "", names),), list(range(2, len(names) + 2)))
    return Dataset(name, Path(name), spec, model, table, tuple(rows))
