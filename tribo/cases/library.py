"""Everything that can be run: the built-in datasets and suites, a user's datasets, and the models."""

from __future__ import annotations

import functools
import importlib
import pkgutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import tribo.cases
from tribo.door import Model
from tribo.errors import InputError, located, quoted, suggestion
from tribo.files import PathLike, read_toml
from tribo.harness.calling.solver import Solver
from tribo.harness.datasets.dataset import (
    SPEC,
    Dataset,
    dataset_folders,
    dataset_hashes,
    load_dataset,
    read_spec,
)
from tribo.harness.judging.runner import Outcome, run_page
from tribo.harness.judging.suite import Suite
from tribo.harness.records.fingerprint import solver_hashes, suite_hashes
from tribo.harness.records.record import ModelInfo, Page, Requirement
from tribo.harness.records.stored import Stored, parse
from tribo.resources import PACKAGE, REFERENCE
from tribo.solvers.catalogue import MODULES, model_named


@dataclass(frozen=True)
class Entry:
    """A dataset, a suite, or both of one name. It is small enough to send to another process."""

    name: str
    model: str
    title: str
    folder: Path | None = None
    module: str | None = None

    def applies(self, *, built_in: bool) -> bool:
        """Whether it has anything to say about this kind of solver."""
        suite = self._suite()
        return (
            built_in or self.folder is not None or any(case.door for case in (suite.cases if suite else ()))
        )

    def fingerprint(self) -> Page:
        """A page with nothing in it but the hashes."""
        data, tolerances = dataset_hashes(self.folder) if self.folder else ({}, "")
        code = suite_hashes(self.module) if self.module else {}
        return Page(
            name=self.name, title=self.title, model=self.model, data=data, tolerances=tolerances, code=code
        )

    def run(self, solver: Solver) -> Outcome:
        blank = self.fingerprint()
        dataset = load_dataset(self.folder, model_named) if self.folder else None
        return run_page(blank, model_named(self.model), dataset, self._suite(), solver)

    def _suite(self) -> Suite | None:
        return (
            next(suite for suite in _suites_in(self.module) if suite.name == self.name)
            if self.module
            else None
        )


class Library:
    """`reference` names folders of a user's datasets, which add to or replace the built-in ones."""

    def __init__(self, reference: Sequence[PathLike] = ()):
        self.folders = dataset_folders(REFERENCE)
        self.warnings: list[str] = []
        for root in reference:
            for name, folder in dataset_folders(Path(root)).items():
                if name in self.folders and self.folders[name].resolve() != folder.resolve():
                    self.warnings.append(f"the dataset {name} is replaced by the one in {folder}")
                self.folders[name] = folder

    @property
    def model_names(self) -> list[str]:
        return list(MODULES)

    def model(self, name: object) -> Model:
        return model_named(name)

    def info(self, name: str, *, built_in: bool) -> ModelInfo:
        return model_info(name, built_in=built_in)

    def dataset(self, name: str) -> Dataset:
        if name not in self.folders:
            raise InputError(
                f"{quoted(name)} is not a dataset; {suggestion(name, self.folders)}", field="dataset"
            )
        return load_dataset(self.folders[name], model_named)

    @functools.cached_property
    def entries(self) -> dict[str, Entry]:
        found = {}
        for name, folder in self.folders.items():
            spec = read_spec(folder)
            with located(file=folder / SPEC):
                found[name] = Entry(name, model_named(spec.model).name, spec.title, folder.absolute())
        for module in pkgutil.walk_packages(tribo.cases.__path__, "tribo.cases."):
            for suite in _suites_in(module.name):
                known = found.get(suite.name, Entry(suite.name, suite.model, suite.title))
                if known.model != suite.model or known.module:
                    raise InputError(
                        "has the name of a built-in suite: rename it", file=known.folder or suite.name
                    )
                found[suite.name] = Entry(known.name, known.model, known.title, known.folder, module.name)
        return found

    def select(self, only: Sequence[str], models: Sequence[str]) -> list[Entry]:
        """The entries named in `only`, or else all of those of `models`."""
        for name in only:
            if name not in self.entries:
                raise InputError(
                    f"{quoted(name)} is not a dataset; {suggestion(name, self.entries)}", field="only"
                )
            if self.entries[name].model not in models:
                raise InputError(f"{name} is a dataset of {self.entries[name].model}", field="model")
        return [e for e in self.entries.values() if (e.name in only if only else e.model in models)]


class _Requirements(Stored):
    format: Literal[1] = 1
    model: str
    requirements: list[Requirement]
    unchecked: dict[str, str] = {}  # noqa: RUF012


def model_info(name: str, *, built_in: bool) -> ModelInfo:
    """What the run record keeps about a model."""
    model = model_named(name)
    files = sorted((PACKAGE / "cases").glob("*/*requirements.toml"))
    lists = [parse(read_toml(file), _Requirements, "list of requirements", file) for file in files]
    own = next((found for found in lists if found.model == name), _Requirements(model=name, requirements=[]))
    return ModelInfo(
        name=name,
        title=model.title,
        outputs={name: field.meaning for name, field in model.output_fields.items()},
        groups={group.name: group.meaning for group in model.groups},
        rests_on=list(model.rests_on) if built_in else [],
        requirements=own.requirements,
        unchecked=own.unchecked,
        code=solver_hashes(model),  # an outside solver meets its declaration, and its closed forms as oracles
    )


def _suites_in(module: str) -> list[Suite]:
    loaded = importlib.import_module(module)
    return [loaded.SUITE] if hasattr(loaded, "SUITE") else list(getattr(loaded, "SUITES", ()))
