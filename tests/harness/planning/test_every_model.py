"""What must hold of any plan and its judging, tried on a realistic scope of each model."""

import functools
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tribo
from tribo.cases.library import Library
from tribo.cases.planning import draw, make_plan
from tribo.harness.answering.live import ask
from tribo.harness.calling.answer import Answer
from tribo.harness.calling.solver import BuiltInSolver
from tribo.harness.judging.judge import judge_page, make_record
from tribo.harness.trust.scope_file import read_scope
from tribo.resources import EXAMPLES
from tribo.units import display_unit, from_si

every_scope = pytest.mark.parametrize("name", sorted(f.stem for f in (EXAMPLES / "scopes").glob("*.toml")))


class Run:
    """A plan for an outside solver, with sound answers that a test may alter before they are judged."""

    def __init__(self, name):
        library = Library([])
        self.scope = read_scope(EXAMPLES / f"scopes/{name}.toml", library.model).model_copy(
            update={"cases": 4}
        )
        self.plan = make_plan(library, [], "outside", self.scope, drawn=draw(library, self.scope, jobs=1))
        self.info, ours = library.info(self.scope.model, built_in=False), BuiltInSolver()
        self.answers = [replace(ask(page, ours), built_in=False) for page in self.plan.pages]
        self.owed = [o.check for page in self.plan.pages for o in page.values if o.check.unanswered]
        self.sound = self.judged({})

    def judged(self, changes):
        pages = [
            judge_page(page, replace(answers, values=answers.values | changes))
            for page, answers in zip(self.plan.pages, self.answers, strict=True)
        ]
        return make_record(self.plan, pages, [self.info], BuiltInSolver().info)


run_of = functools.cache(Run)


def far_off(check):
    return Answer("value", check.expected + 10 * abs(check.expected) + 10 * (check.allowed or 1))


@every_scope
def test_each_check_of_the_plan_has_one_result(name):
    run = run_of(name)
    assert sorted(check.id for check in run.sound.checks) == sorted({check.id for check in run.plan.checks})
    assert run.sound.outcome == "passed", run.sound.missing


@every_scope
@settings(max_examples=8)
@given(data=st.data())
def test_corrupting_any_owed_value_fails_the_run(name, data):
    run = run_of(name)
    check = data.draw(st.sampled_from(run.owed))
    assert run.judged({check.id: far_off(check)}).outcome == "failed"


@every_scope
@settings(max_examples=8)
@given(data=st.data(), state=st.sampled_from(["declined", "omitted", "fault"]))
def test_withholding_an_answer_never_passes_nor_hides_another_failure(name, data, state):
    run = run_of(name)
    wrong, withheld = data.draw(st.permutations(run.owed))[:2]
    withholding = {withheld.id: Answer(state, note="no")}
    assert run.judged(withholding).outcome != "passed"
    assert run.judged(withholding | {wrong.id: far_off(wrong)}).outcome == "failed"


@every_scope
def test_a_workbook_of_the_same_answers_gives_the_same_checks(name, work):
    run = run_of(name)
    live = {check.id: check for check in run.sound.checks}
    tribo.template(None, "results.xlsx", scope=run.scope)
    book = openpyxl.load_workbook("results.xlsx")
    library = Library([])
    pages = make_plan(library, [], "table", run.scope, drawn=run.plan.drawn).pages
    pages = [page for page in pages if any(check.unanswered for check in page.checks)]
    for sheet, page in zip(book, pages, strict=True):
        columns = {cell.value.partition(" [")[0]: cell.column for cell in sheet[1]}
        for number, row in enumerate((row for row in page.asked.rows if row.runnable), 2):
            for column, check in row.checks.items():
                if (value := live[check.id].computed) is not None:
                    sheet.cell(
                        number, columns[column], from_si(value, check.kind, display_unit(check.kind, "si"))
                    )
    book.save("results.xlsx")
    record = tribo.check(None, "results.xlsx", scope=run.scope)
    assert record.outcome == "passed"
    assert {
        c.id for page in run.plan.pages if page.dataset for o in page.values if (c := o.check).unanswered
    } <= {check.id for check in record.checks}
    for check in record.checks:
        same = live[check.id]
        assert (check.verdict, check.allowed) == (same.verdict, pytest.approx(same.allowed))
