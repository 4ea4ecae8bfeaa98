"""How a property breaks, in words and in the user's units."""

from __future__ import annotations

from collections.abc import Container, Sequence

from tribo.harness.calling.solver import Run
from tribo.harness.records.check import Relation
from tribo.model.declaration import values_of
from tribo.model.fields import shown


def account(
    runs: Sequence[Run], sampled: Container[str], output: str, relation: Relation, limit: float
) -> str:
    """Each run's output, and what the last one's should have been."""
    model, first = runs[0].model, values_of(runs[0].inputs)
    kind = model.kind_of(model.output_fields[output], first)
    parts = [f"{place(runs[0], sampled)}, {output} is {shown(runs[0][output], kind)}"]
    for run in runs[1:]:
        changed = [name for name, value in values_of(run.inputs).items() if value != first.get(name)]
        parts.append(f"with {_inputs(run, changed)} it is {shown(run[output], kind)}")
    wanted = ("" if relation == "within" else f"{relation} ") + shown(limit, kind)
    return f"{'; '.join(parts)}, but should be {wanted}"


def place(run: Run, sampled: Container[str]) -> str:
    """The inputs that a user must give to repeat the call."""
    values, fields = values_of(run.inputs), run.model.input_fields
    return "at " + _inputs(run, [n for n in values if n in sampled or values[n] != fields[n].default])


def _inputs(run: Run, names: Sequence[str]) -> str:
    values, parts = values_of(run.inputs), []
    for name in names:
        field = run.model.input_fields[name]
        items = values[name] if field.many else [values[name]]
        kind = run.model.kind_of(field, values)
        parts.append(f"{name} = " + "; ".join(shown(v, kind) if field.numeric else str(v) for v in items))
    return ", ".join(parts)
