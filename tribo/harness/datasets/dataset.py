"""A dataset: dataset.toml and table.csv, read into rows of inputs and of expectations."""

from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from tribo.errors import InputError, located, quoted, suggestion
from tribo.files import read_toml, sha256
from tribo.harness.datasets.expectation import DatasetCell, declared_side, expectation, size_from
from tribo.harness.datasets.schema import Cells, DatasetSpec, RowInputs
from tribo.harness.records.check import Check
from tribo.harness.records.fingerprint import content_hash
from tribo.harness.records.plan import is_drawn
from tribo.harness.records.stored import parse
from tribo.model import Field, Model
from tribo.names import fold
from tribo.resources import REFERENCE
from tribo.tables import TableColumn, UserTable, read_table
from tribo.units import parse_number

SPEC, TABLE = "dataset.toml", "table.csv"
NAME = re.compile(r"[a-z0-9][a-z0-9_-]{0,79}", re.IGNORECASE)
MAX_ROWS = 100_000
Rule = TypeVar("Rule", bound=Cells | RowInputs)


@dataclass(frozen=True)
class Row:
    """`values` are the inputs given, in coherent SI; `checks` wait for a computed value, by column."""

    name: str
    printed: dict[str, str]
    values: dict[str, Any]
    inputs: Any  # the model's Inputs; None in a row with nothing to check
    checks: dict[str, Check]
    uncertainties: dict[str, float] = dataclasses.field(
        default_factory=dict
    )  # of its inputs: standard, in coherent SI

    @property
    def references(self) -> dict[str, float]:
        """The expected value of each output."""
        return {str(c.output): c.expected for c in self.checks.values() if c.expected is not None}

    @property
    def runnable(self) -> bool:
        """Whether a solver has anything to compute for this row."""
        return any(check.verdict != "not-checkable" for check in self.checks.values())


@dataclass(frozen=True)
class Dataset:
    name: str
    folder: Path
    spec: DatasetSpec
    model: Model
    table: UserTable
    rows: tuple[Row, ...]

    @property
    def shipped(self) -> bool:
        """Whether it is tribo's, and not a user's."""
        return _is_shipped(self.folder)

    def columns(self, role: str) -> dict[str, str]:
        """The columns with that role, each with the model's name for it."""
        return _columns(self.spec, role)


def dataset_folders(root: Path) -> dict[str, Path]:
    """The datasets in a folder, by name; the folder may itself be one."""
    if not root.is_dir():
        raise InputError("is not a folder", file=root)
    specs = [root / SPEC] if (root / SPEC).is_file() else sorted(root.glob(f"*/{SPEC}"))
    if not specs:
        raise InputError(f"holds no dataset: a dataset is a folder with {SPEC} and {TABLE}", file=root)
    return {spec.parent.resolve().name: spec.parent for spec in specs}


def read_spec(folder: Path) -> DatasetSpec:
    if not NAME.fullmatch(folder.resolve().name):
        raise InputError("a dataset's folder is named with letters, digits and hyphens only", file=folder)
    if is_drawn(folder.resolve().name):
        raise InputError("has a name that is kept for a scope's drawn cases: rename it", file=folder)
    return parse(read_toml(folder / SPEC), DatasetSpec, "dataset", folder / SPEC)


def dataset_hashes(folder: Path) -> tuple[dict[str, str], str]:
    """The hash of each file, and one of the tolerances and pins alone, so that a change to those is named."""
    spec = read_spec(folder).model_dump(exclude_defaults=True)
    limits: list[Any] = [{name: column.get("tolerance") for name, column in spec["columns"].items()}]
    limits += [spec.get("tolerances"), spec.get("discrepancies")]
    files = {
        f"{folder.resolve().name}/{name}": content_hash(folder / name)
        for name in (SPEC, TABLE)
        if (folder / name).is_file()
    }
    return files, sha256(json.dumps(limits, sort_keys=True))


def load_dataset(folder: Path, model_named: Callable[[str], Model]) -> Dataset:
    """Read a dataset and check all of it, so that nothing in it is silently ignored."""
    spec = read_spec(folder)
    table = read_table(folder / TABLE, spec.columns)
    with located(file=folder / SPEC):
        model = model_named(spec.model)
        reader = _RowReader(folder.resolve().name, spec, model, table, _is_shipped(folder))
        rows = tuple(reader.row(index) for index in range(len(table)))
        reader.refuse_unused()
    return Dataset(reader.name, folder, spec, model, table, rows)


def _is_shipped(folder: Path) -> bool:
    return folder.resolve().is_relative_to(REFERENCE)


def _columns(spec: DatasetSpec, role: str) -> dict[str, str]:
    return {name: column.field or name for name, column in spec.columns.items() if column.role == role}


def _same(printed: str, wanted: Any) -> bool:
    if isinstance(wanted, list):
        return any(_same(printed, item) for item in wanted)
    if isinstance(wanted, str):
        return fold(printed) == fold(wanted)
    try:
        return bool(parse_number(printed) == wanted)
    except InputError:
        return False


class _RowReader:
    def __init__(self, name: str, spec: DatasetSpec, model: Model, table: UserTable, shipped: bool):
        self.shipped = shipped
        self.name, self.spec, self.model, self.table = name, spec, model, table
        self.columns = self._match_columns()
        self._seen: set[tuple[str, ...]] = set()
        self._uses: dict[int, int] = {}
        self._kinds: dict[str, str] = {}

    def row(self, index: int) -> Row:
        spec = self.spec
        printed = {name: column.cells[index] for name, column in self.columns.items()}
        name = ", ".join(f"{key}={printed[key]}" for key in spec.keys if printed[key])
        key = tuple(fold(printed[key]) for key in spec.keys)
        if key in self._seen or not name:
            cause = f"repeats the keys of another row ({name})" if name else "has no value for its keys"
            raise InputError(cause, field=f"line {self.table.lines[index]}", file=self.table.file)
        self._seen.add(key)
        with located(field=f"row {name}"):
            values = self.model.read(self._given(index, printed))
            results = {c: field for c, field in _columns(spec, "result").items() if printed[c]}
            inputs = self.model.build(values) if results else None
            checks = {
                column: self._check(index, name, printed, column, output, values, inputs)
                for column, output in results.items()
            }
        return Row(name, printed, values, inputs, checks, self._uncertainties(values))

    def _uncertainties(self, values: dict[str, Any]) -> dict[str, float]:
        found = {}
        for key, stated in self.spec.input_uncertainties.items():
            with located(field=f"input_uncertainties.{key[:60]}"):
                declared = self._uncertain_input(key)
                if declared.name in values:
                    self._uses[id(declared)] = 1
                    kind = self.model.kind_of(declared, values)
                    found[declared.name] = size_from(stated, kind, abs(values[declared.name])) / 2
        return found

    def _uncertain_input(self, key: str) -> Field:
        """By the name of its column, or its own."""
        try:
            declared = self.model.input_named(_columns(self.spec, "input").get(key, key))
        except InputError as error:
            raise InputError(error.cause) from None
        if not declared.numeric or declared.many or "integer" in declared.kinds:
            raise InputError("is not a single quantity, and so has no uncertainty")
        return declared

    def refuse_unused(self) -> None:
        if not self._seen:
            raise InputError("has no rows", file=self.table.file)
        for key in self.spec.input_uncertainties:
            if id(self._uncertain_input(key)) not in self._uses:
                raise InputError("is given in no row", field=f"input_uncertainties.{key}")
        with located(field="unknown_inputs"):
            list(map(self._uncertain_input, self.spec.unknown_inputs))
        for key, number, rule in self._all_rules():
            uses = self._uses.get(id(rule), 0)
            if uses == 0 or (uses > 1 and key in ("errata", "discrepancies")):
                cause = (
                    f"matches {uses} cells, but must match one" if uses else "matches nothing in the table"
                )
                raise InputError(cause, field=f"{key} entry {number}")

    def _given(self, index: int, printed: dict[str, str]) -> dict[str, object]:
        given = dict(self.spec.inputs)
        for rule in self._rules(self.spec.row_inputs, printed):
            given |= rule.inputs
        for name, target in _columns(self.spec, "input").items():
            field, column = self.model.input_fields[target], self.columns[name]
            if printed[name]:
                with self.table.at(column, index):
                    given[target] = self.table.given(column, index, numeric=field.numeric, many=field.many)
        return given

    def _check(
        self,
        index: int,
        row: str,
        printed: dict[str, str],
        name: str,
        output: str,
        values: dict[str, Any],
        inputs: Any,
    ) -> Check:
        spec = self.spec
        kind = self.model.kind_of(self.model.output_fields[output], values)
        if self._kinds.setdefault(name, kind) != kind:
            raise InputError("holds two kinds of quantity; give each its own column", field=name)
        if name in values:
            raise InputError("is both an input and a result; rename the column and set `field`", field=name)

        def last(rules: Sequence[Rule]) -> Rule | None:
            return next(reversed(self._rules(rules, printed, name)), None)

        special = last(spec.tolerances)
        tolerance = special.tolerance if special else spec.columns[name].tolerance
        assert tolerance is not None
        # The nearest statement of the evidence also says whose it is.
        nearest = next(o for o in (special, spec.columns[name], spec) if o and (o.origin or o.evidence))
        theirs = nearest.evidence == "independent" and not self.shipped
        base = {
            **declared_side(self.model, output, inputs),
            "origin": nearest.origin or ("other-program" if theirs else None),
            "id": f"{self.name}/{row}/{name}",
            "dataset": self.name,
            "model": self.model.name,
            "evidence": (special and special.evidence) or spec.columns[name].evidence or spec.evidence,
            "section": name,
            "name": row,
            "key_values": [printed[key] or "–" for key in spec.keys],
            "inputs": values,
            "output": output,
        }
        others = [self._known(other, "of_largest") for other in tolerance.of_largest]
        cell = DatasetCell(self.table, self.columns[name], index, kind, others)
        with located(field=name):
            return expectation(
                base, cell, tolerance, last(spec.errata), last(spec.discrepancies),
                last(spec.not_checkable), last(spec.circular),
            )  # fmt: skip

    def _rules(self, rules: Sequence[Rule], printed: dict[str, str], column: str = "") -> list[Rule]:
        found = [
            rule
            for rule in rules
            if column in (getattr(rule, "columns", None) or [column])
            and all(_same(printed[name], wanted) for name, wanted in rule.rows.items())
        ]
        for rule in found:
            self._uses[id(rule)] = self._uses.get(id(rule), 0) + 1
        return found

    def _all_rules(self) -> Iterator[tuple[str, int, Cells | RowInputs]]:
        for key in ("row_inputs", "tolerances", "errata", "discrepancies", "not_checkable", "circular"):
            for number, rule in enumerate(getattr(self.spec, key), 1):
                yield key, number, rule

    def _known(self, name: str, where: str) -> TableColumn:
        if name not in self.columns:
            raise InputError(f"{quoted(name)} is not a column; {suggestion(name, self.columns)}", field=where)
        return self.columns[name]

    def _match_columns(self) -> dict[str, TableColumn]:
        spec, table = self.spec, self.table
        if len(table) > MAX_ROWS:
            raise InputError(f"has more than the limit of {MAX_ROWS} rows for a dataset", file=table.file)
        self.columns = {}
        for name, described in spec.columns.items():
            column = table.column(name)
            if column is None:
                raise InputError(f"is not in {TABLE}", field=f"columns.{name}")
            self.columns[name] = column
            fields = self.model.output_fields if described.role == "result" else self.model.input_fields
            if described.role != "label" and (target := described.field or name) not in fields:
                what = "an output" if described.role == "result" else "an input"
                cause = f"{quoted(target)} is not {what} of {self.model.name}; {suggestion(target, fields)}"
                raise InputError(cause, field=f"columns.{name}")
        for column in table.columns:
            if not any(column is known for known in self.columns.values()):
                raise InputError(f"{TABLE} has a column {quoted(column.name)} with no entry", field="columns")
        for key in spec.keys:
            self._known(key, "keys")
            if spec.columns[key].role == "result":
                raise InputError(f"{quoted(key)} is a result, so cannot be a key", field="keys")
        for key, number, rule in self._all_rules():
            for name in (*rule.rows, *getattr(rule, "columns", ())):
                self._known(name, f"{key} entry {number}")
        for plot in spec.plots:
            for name in filter(None, (plot.x, *plot.y, plot.group)):
                self._known(name, "plots")
        return self.columns
