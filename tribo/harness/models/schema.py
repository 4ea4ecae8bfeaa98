"""The schemas of model.toml and requirements.toml, format 1. docs/own-model.md describes them."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from tribo.harness.records.record import Requirement
from tribo.harness.records.stored import Stored, Text
from tribo.model.fields import Unsafe

MAX_ENTRIES = 200


def _size(given: Any) -> Any:
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        raise ValueError('must be a number, or a text such as "5 mm"')
    return given


Value = Annotated[Any, BeforeValidator(_size)]
Names = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


class Bounded(Stored):
    above: Value = None
    at_least: Value = None
    below: Value = None
    at_most: Value = None

    @property
    def bounds(self) -> dict[str, Any]:
        return {key: value for key in Bounded.model_fields if (value := getattr(self, key)) is not None}


class FieldSpec(Stored):
    kind: str | None = None
    unit: str | None = None
    us_unit: str | None = None
    meaning: str = ""
    label: str = ""


class InputSpec(FieldSpec, Bounded):
    default: Any = None
    optional: StrictBool = False
    choices: list[Text] = []
    many: StrictBool = False


class OutputSpec(FieldSpec):
    unsafe: Unsafe | None = None
    main: StrictBool = False
    datum: str = ""
    additive: StrictBool = False


class GroupSpec(Stored):
    value: Text
    meaning: str = ""
    factor: float = Field(2.0, ge=1)
    step: float = Field(0.0, ge=0)

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        return given if isinstance(given, dict) else {"value": given}


class PropertyTolerance(Stored):
    reason: Text
    relative: Value = None
    absolute: Value = None


class PropertySpec(Bounded):
    name: str
    output: str
    tolerance: PropertyTolerance | None = None
    when: Text | None = None
    samples: dict[str, Any] = {}
    cases: int = Field(20, ge=1, le=1000)

    scales_with: Names = []
    power: float | None = Field(None, ge=-20, le=20)
    superposes: Names = []
    positive: StrictBool = False
    negative: StrictBool = False
    rises_with: str | None = None
    falls_with: str | None = None
    even_in: Names = []
    odd_in: Names = []
    symmetric_in: Names = []
    equals: Value = None
    changing: dict[str, Value] = {}
    similar: StrictBool = False


class DemandsSpec(Stored):
    """What a solver of a model must do."""

    format: Literal[1] = 1
    samples: dict[str, Any] = {}
    properties: list[PropertySpec] = Field([], max_length=MAX_ENTRIES)
    requirements: list[Requirement] = Field([], max_length=10 * MAX_ENTRIES)
    unchecked: dict[str, str] = {}


class RequirementsSpec(DemandsSpec):
    model: str


class ModelSpec(DemandsSpec):
    name: str
    title: Text
    inputs: dict[str, InputSpec] = Field(min_length=1, max_length=MAX_ENTRIES)
    outputs: dict[str, OutputSpec] = Field(min_length=1, max_length=MAX_ENTRIES)
    groups: dict[str, GroupSpec] = Field({}, max_length=MAX_ENTRIES)
    valid: Names = Field([], max_length=50)
    order: float | None = Field(None, gt=0, le=20)
    reference_solver: Text | None = None
    assumptions: Names = Field([], max_length=50)
