"""What a user's file demands of a model's solver: its requirements and properties, read and checked."""

from __future__ import annotations

import functools
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from tribo.errors import InputError, located, quoted, suggestion
from tribo.harness.models.properties import Property
from tribo.harness.models.samples import Samples, read_samples
from tribo.harness.models.schema import DemandsSpec
from tribo.model import Model
from tribo.model.sampling import Choices, Interval
from tribo.model.usual import UsualDesigns, UsualRange

_PROPERTY_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9-]{0,79}")


@dataclass(frozen=True)
class RequirementsFile:
    """One model.toml or requirements.toml. `label` names it among a run's hashes, wherever the folder is."""

    file: Path
    label: str
    digest: str
    model: Model
    spec: DemandsSpec

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "properties"}

    @functools.cached_property
    def properties(self) -> list[Property]:
        found = []
        with located(file=self.file):
            with located(field="samples"):
                samples = read_samples(self.model, self.spec.samples)
            for spec in self.spec.properties:
                with located(field=f"property {spec.name[:80]}"):
                    if not _PROPERTY_NAME.fullmatch(spec.name):
                        raise InputError("has letters, digits and hyphens only", field="name")
                    found.append(Property(spec, self.model, samples))
        return found


def check_demands(files: Sequence[RequirementsFile], taken: Sequence[str]) -> None:
    """Refuse a mistake in one model's files. `taken` are the ids of the requirements that ship with it."""
    ids, names = set(taken), set[str]()
    for demands in files:
        model = demands.model
        with located(file=demands.file):
            for found in demands.properties:
                if (name := found.spec.name.lower()) in names:
                    raise InputError("has the name of another", field=f"property {found.spec.name}")
                names.add(name)
            for requirement in demands.spec.requirements:
                with located(field=f"requirement {requirement.id[:60]}"):
                    if not requirement.id.strip() or not requirement.text.strip():
                        raise InputError("needs an `id` and a `text`")
                    if requirement.id in ids:
                        raise InputError(f"has the id of another requirement of {model.name}")
                    ids.add(requirement.id)
                    _require_outputs(model, requirement.outputs, "outputs")
            _require_outputs(model, list(demands.spec.unchecked), "unchecked")


def _require_outputs(model: Model, names: Sequence[str], key: str) -> None:
    for name in names:
        if name not in model.output_fields:
            hint = suggestion(name, model.output_fields)
            raise InputError(f"{quoted(name)} is not an output of {model.name}; {hint}", field=key)


def usual_designs(model: Model, files: Sequence[RequirementsFile], stated: Collection[str]) -> UsualDesigns:
    """Each input is drawn over its [samples]. `stated` are the ranges that a scope gives itself."""
    samples: Samples = {}
    for demands in files:
        with located(file=demands.file, field="samples"):
            samples |= read_samples(model, demands.spec.samples)
    if lacking := [n for n, f in model.input_fields.items() if f.required and n not in {*samples, *stated}]:
        cause = f"needs the usual range of {', '.join(lacking)}, to draw cases from; or state it in the scope"
        raise InputError(cause, field="samples", file=files[0].file if files else None)
    for name, field in model.input_fields.items():  # one that is never varied is covered at that value alone
        if name not in {*samples, *stated} and field.default is not None and not field.many:
            fixed = Interval(field.kinds[0], field.default, field.default) if field.numeric else None
            samples[name] = fixed or Choices((field.default,))
    names = [name for name in model.input_fields if name in samples or name in stated]
    return UsualDesigns(
        tuple(UsualRange(name, values) for name, values in samples.items()),
        lambda draw: {name: draw(name) for name in names},
    )
