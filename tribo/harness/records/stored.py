"""What all stored formats share: a strict schema, a version, and errors that name the field."""

from __future__ import annotations

import json
import math
from datetime import UTC, datetime
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, StringConstraints, ValidationError

from tribo.errors import InputError
from tribo.files import PathLike, decode, not_too_deep, read_bytes

MAX_JSON_BYTES = 200_000_000
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=5000)]


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


Schema = TypeVar("Schema", bound=BaseModel)


def parse(content: Any, schema: type[Schema], noun: str, file: PathLike | None) -> Schema:
    """Check a file's content against its schema, and its `format` against the newest that we read."""
    if not isinstance(content, dict) or (
        "type" in schema.model_fields and content.get("type") != schema.model_fields["type"].default
    ):
        raise InputError(f"is not a {noun}", file=file)
    if "format" in schema.model_fields:
        version, newest = content.get("format"), schema.model_fields["format"].default
        if version is not None and type(version) is not int:
            raise InputError("must be a whole number, with no quotes", field="format", file=file)
        if version is None:
            raise InputError(f"is missing: a {noun} starts with format = {newest}", field="format", file=file)
        if version > newest:
            raise InputError(f"{version} is newer than this tribo reads: upgrade", field="format", file=file)
    try:
        return schema.model_validate(content)
    except ValidationError as invalid:
        # An unknown key is usually the misspelling of a missing one, and says more.
        first, *others = sorted(invalid.errors(), key=lambda error: error["type"] != "extra_forbidden")
        causes = {
            "missing": "is missing",
            "extra_forbidden": f"is not a key of a {noun}",
            "string_too_short": "is empty",
            **dict.fromkeys(("float_parsing", "float_type"), "must be a number"),
            **dict.fromkeys(("int_parsing", "int_type", "int_from_float"), "must be a whole number"),
            **dict.fromkeys(("bool_parsing", "bool_type"), "must be true or false"),
            "string_type": "must be a text in quotes",
            "string_pattern_mismatch": "is empty, or has a character that is not allowed here",
        }
        cause = causes.get(first["type"], first["msg"].removeprefix("Value error, "))
        field, *more = (".".join(map(str, error["loc"])) for error in (first, *others))
        also = f"; see also {', '.join(more[:6])}{' and more' if more[6:] else ''}" if more else ""
        raise InputError(cause + also, field=field, file=file) from None


def decode_json(data: bytes, noun: str, file: PathLike) -> Any:
    try:
        return not_too_deep(json.loads(decode(data)))
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not a {noun}: {error}", file=file) from None


def parse_json(data: bytes, schema: type[Schema], noun: str, file: PathLike) -> Schema:
    return parse(decode_json(data, noun, file), schema, noun, file)


def load_json(path: PathLike, schema: type[Schema], noun: str) -> Schema:
    return parse_json(read_bytes(path, MAX_JSON_BYTES), schema, noun, path)


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def alike(one: Any, other: Any, within: float = 1e-11) -> bool:
    """Whether two values, or collections of them, differ by no more than a unit's conversion rounds."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(alike(one[key], other[key], within) for key in one)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(alike(a, b, within) for a, b in zip(one, other, strict=True))
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=within)
    return bool(one == other)
