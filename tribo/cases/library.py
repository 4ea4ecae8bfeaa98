"""Everything that can be run: the built-in datasets and suites, the models, and a user's own of each."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from tribo.cases.discovery import all_suites, suites_in
from tribo.errors import InputError, located, quoted, suggestion
from tribo.files import PathLike, read_toml, sha256
from tribo.harness.calling.solver import BuiltInSolver
from tribo.harness.calling.solver_file import from_working_folder
from tribo.harness.datasets.dataset import (
    SPEC,
    Dataset,
    dataset_folders,
    dataset_hashes,
    load_dataset,
    read_spec,
)
from tribo.harness.models.demands import RequirementsFile, check_demands, usual_designs
from tribo.harness.models.folder import UsersFiles
from tribo.harness.models.properties import property_suite
from tribo.harness.planning.pages import plan_page
from tribo.harness.planning.plan import PagePlan, Respondent
from tribo.harness.planning.suite import Suite
from tribo.harness.records.fingerprint import solver_hashes, suite_hashes
from tribo.harness.records.page import Page
from tribo.harness.records.record import ModelInfo, Requirement
from tribo.harness.records.scope import Scope
from tribo.harness.records.stored import Stored, parse
from tribo.model import Model
from tribo.model.usual import UsualDesigns
from tribo.resources import PACKAGE, REFERENCE
from tribo.solvers.catalogue import MODULES, model_named


@dataclass(frozen=True)
class LibraryEntry:
    """A dataset, a suite, or both of one name. It is small enough to send to another process.

    `own` is the model, if that is a user's; `demands` are the user's files whose properties are the suite.
    """

    name: str
    model: str
    title: str
    folder: Path | None = None
    module: str | None = None
    own: Model | None = None
    demands: tuple[RequirementsFile, ...] = ()

    @property
    def declaration(self) -> Model:
        return self.own or model_named(self.model)

    @property
    def users(self) -> bool:
        """Whether it is a user's dataset or properties, and not tribo's."""
        return not self.folder.resolve().is_relative_to(REFERENCE) if self.folder else self.module is None

    def applies(self, *, built_in: bool) -> bool:
        """Whether it has anything to say about this kind of solver."""
        if built_in:
            return self.own is None
        suite = self._suite()
        return self.folder is not None or any(case.any_solver for case in (suite.cases if suite else ()))

    def fingerprint(self) -> Page:
        """A page with nothing in it but the hashes."""
        data, tolerances = dataset_hashes(self.folder) if self.folder else ({}, "")
        code = suite_hashes(self.module) if self.module else _hashes(self.demands)
        return Page(
            name=self.name, title=self.title, model=self.model, data=data, tolerances=tolerances, code=code
        )

    def plan(
        self,
        respondent: Respondent,
        scope: Scope | None = None,
        ours: BuiltInSolver | None = None,
        earlier: bool = False,
    ) -> PagePlan:
        """What it owes. `ours` rehearses its cases, and keeps the solutions."""
        model = self.declaration
        dataset = load_dataset(self.folder, lambda name: model) if self.folder else None
        blank = PagePlan(self.fingerprint(), model, dataset, self._suite(), scope, earlier=earlier)
        return plan_page(blank, respondent, ours or BuiltInSolver())

    def _suite(self) -> Suite | None:
        if self.module:
            return next(suite for suite in suites_in(self.module) if suite.name == self.name)
        properties = [found for demands in self.demands for found in demands.properties]
        return property_suite(self.name, self.declaration, properties) if properties else None


class Library:
    """`reference` names folders of a user's models, requirements and datasets, which add to ours.

    A dataset with the name of one of ours replaces it.
    """

    def __init__(self, reference: Sequence[PathLike] = ()):
        self.folders = dataset_folders(REFERENCE)
        self._users = UsersFiles([Path(root) for root in reference], MODULES, model_named)
        self._notes: list[str] = []
        for name, folder in self._users.datasets:
            if name in self.folders and self.folders[name].resolve() != folder.resolve():
                self._notes.append(f"the dataset {name} is replaced by the one in {folder}")
            self.folders[name] = folder

    @property
    def warnings(self) -> list[str]:
        return self.warnings_besides(())

    def warnings_besides(self, files: Iterable[PathLike]) -> list[str]:
        """What is replaced, passed over or unread; `files` are read by the caller, as a solver's are."""
        return self._notes + self._users.unread(files)

    def unread_in(self, root: PathLike) -> list[str]:
        return self._users.unread((), [Path(root)])

    @property
    def model_names(self) -> list[str]:
        return self._users.model_names

    def model(self, name: object) -> Model:
        return self._users.model(name)

    def info(self, name: str, *, built_in: bool) -> ModelInfo:
        """What the run record keeps about a model."""
        model, files = self.model(name), self.demands(name)
        if model.solver:
            ours = model_info(model.name, built_in=built_in)
        else:
            ours = _described(model, _Requirements(model=model.name, requirements=[]), built_in=False)
        return ours.model_copy(
            update={
                "requirements": ours.requirements + [r for file in files for r in file.spec.requirements],
                "unchecked": ours.unchecked
                | {k: v for file in files for k, v in file.spec.unchecked.items()},
                "code": ours.code if model.solver else _hashes(files[:1]),
            }
        )

    def dataset(self, name: str) -> Dataset:
        if name not in self.folders:
            raise InputError(
                f"{quoted(name)} is not a dataset; {suggestion(name, self.folders)}", field="dataset"
            )
        return load_dataset(self.folders[name], self.model)

    @functools.cached_property
    def entries(self) -> dict[str, LibraryEntry]:
        found = {}
        for name, folder in self.folders.items():
            spec = read_spec(folder)
            with located(file=folder / SPEC):
                found[name] = self._entry(name, self.model(spec.model), spec.title, folder=folder.absolute())
        for suite in all_suites():
            known = found.get(suite.name, LibraryEntry(suite.name, suite.model, suite.title))
            if known.model != suite.model or known.module:
                raise InputError(
                    "has the name of a built-in suite: rename it", file=known.folder or suite.name
                )
            found[suite.name] = replace(known, module=suite.module)
        for model in map(self.model, self._users.demands):
            if files := tuple(file for file in self.demands(model.name) if file.properties):
                name = f"{model.name}-own-properties" if model.solver else f"{model.name}-properties"
                if name in found:
                    cause = f"the name {name} is needed for the properties in {files[0].file}: rename one"
                    raise InputError(cause, file=found[name].folder)
                found[name] = self._entry(name, model, f"Properties stated for {model.name}", demands=files)
        return found

    def select(self, only: Sequence[str], models: Sequence[str]) -> list[LibraryEntry]:
        """The entries named in `only`, or else all of those of `models`."""
        for name in only:
            if name not in self.entries:
                raise InputError(
                    f"{quoted(name)} is not a dataset; {suggestion(name, self.entries)}", field="only"
                )
            if self.entries[name].model not in models:
                raise InputError(f"{name} is a dataset of {self.entries[name].model}", field="model")
        return [e for e in self.entries.values() if (e.name in only if only else e.model in models)]

    def work(
        self, only: Sequence[str], models: Sequence[str], *, built_in: bool, scoped: bool = False
    ) -> list[LibraryEntry]:
        """What a run of `only`, or else of `models`, or else of everything, asks of this kind of solver."""
        selected = self.select(only, models or self.model_names)
        named = [*models, *(entry.model for entry in selected if only)]
        for name in self.model_names if built_in else ():
            if name not in MODULES and name in named:
                self.model(name).require_solver()
            elif name not in MODULES and not named:
                self._notes.append(f"{name} has no built-in solver, and is not checked: give --solver")
        for name in () if only or scoped else models:
            if name not in MODULES and not any(entry.model == name for entry in selected):
                cause = f"{name} has no dataset and no property; start one with `tribo dataset new`"
                raise InputError(cause, field="model")
        return [entry for entry in selected if entry.own is None or not built_in]

    def reference_solver(self, name: str) -> str:
        """The one that a user's model names, from the working folder."""
        first = self.demands(name)[:1]
        return "".join(
            from_working_folder(getattr(f.spec, "reference_solver", "") or "", f.file) for f in first
        )

    def usual_designs(self, scope: Scope) -> UsualDesigns:
        """For a model that declares none in code: the [samples] of the user's files."""
        return usual_designs(self.model(scope.model), self.demands(scope.model), scope.range)

    def _entry(self, name: str, model: Model, title: str, **parts: Any) -> LibraryEntry:
        return LibraryEntry(name, model.name, title, own=None if model.solver else model, **parts)

    def demands(self, name: str) -> list[RequirementsFile]:
        """The user's files about a model, checked; its model.toml is the first."""
        model = self.model(name)
        if files := self._users.demands.get(model.name, []):
            check_demands(files, [requirement.id for requirement in _shipped(model.name).requirements])
        return files


class _Requirements(Stored):
    format: Literal[1] = 1
    model: str
    requirements: list[Requirement]
    unchecked: dict[str, str] = {}  # noqa: RUF012


def model_info(name: str, *, built_in: bool) -> ModelInfo:
    """What the run record keeps about one of our models, with nothing of a user's."""
    return _described(model_named(name), _shipped(name), built_in=built_in)


def _shipped(model: str) -> _Requirements:
    files = sorted((PACKAGE / "cases").glob("*/*requirements.toml"))
    lists = (parse(read_toml(file), _Requirements, "list of requirements", file) for file in files)
    return next(
        (found for found in lists if found.model == model), _Requirements(model=model, requirements=[])
    )


def _described(model: Model, shipped: _Requirements, *, built_in: bool) -> ModelInfo:
    return ModelInfo.of(
        model,
        rests_on=list(model.rests_on) if built_in else [],
        requirements=shipped.requirements,
        shipped=[requirement.id for requirement in shipped.requirements],
        unchecked=shipped.unchecked,
        # An outside solver meets our model's declaration, and its closed forms as oracles.
        code=solver_hashes(model) if model.solver else {},
    )


def _hashes(files: Sequence[RequirementsFile]) -> dict[str, str]:
    """Files of one name, in different folders, share a hash."""
    digests = {file.label: sorted(f.digest for f in files if f.label == file.label) for file in files}
    return {label: sha256("".join(found)) if found[1:] else found[0] for label, found in digests.items()}
