"""tribo in a project's own pytest suite: one test for each check, and a unit-aware `approx`."""

from __future__ import annotations

import contextlib
import functools
import sys
from collections.abc import Callable
from typing import Any

import pint.compat

from tribo.errors import InputError
from tribo.units import KINDS, to_si
from tribo.units.convert import split
from tribo.units.dimension import kind_of_unit
from tribo.units.kinds import difference_kind

__all__ = ["approx", "checks"]

Outcome = tuple[str, str]  # a verdict, and its account


def checks(solver: Any = None, **options: Any) -> Callable[[Outcome], None]:
    """Make a pytest test that has one case for each check. The solver runs when pytest collects it.

    Args:
        solver: The solver under test, as for `tribo.validate`.
        **options: The other arguments of `tribo.validate`, such as `scope`.

    Returns:
        The test. An erratum or a discrepancy is an expected failure, and a not-checkable is skipped. A last
        case, ``run``, fails if nothing was checked, if anything moved against the baseline, or if a `scope`
        is not met. With no scope it is skipped if the run is incomplete.

    Raises:
        InputError: When the test is collected, for a mistake in what is given.

    Example:
        >>> test_damper = checks("damper.py:solve", scope="damper-scope.toml")
    """

    @functools.cache
    def outcomes() -> dict[str, Outcome]:
        from tribo.api.validate import validate
        from tribo.report.wording import account, outcome

        record = validate(solver=solver, **options)
        found: dict[str, Outcome] = {
            check.id: (check.verdict, f"{account(check)} {check.finding}\n{check.stderr}".strip())
            for check in record.checks
        }
        moved = [f"{change.id}: {change.what}: {change.detail}" for change in record.changes if change.fails]
        verdict = "fail" if not record.passed else "not-checkable" if record.missing else "pass"
        return found | {"run": (verdict, "\n".join([outcome(record), *record.missing, *moved[:30]]))}

    def test(tribo_outcome: Outcome) -> None:
        import pytest

        verdict, message = tribo_outcome
        if verdict == "not-checkable":
            pytest.skip(message)
        if verdict in ("erratum", "discrepancy"):
            pytest.xfail(f"{verdict}: {message}")
        if verdict != "pass":
            pytest.fail(message, pytrace=False)

    test.tribo_outcomes = outcomes  # type: ignore[attr-defined]
    return staticmethod(test) if _in_class_body() else test


def _in_class_body() -> bool:
    """Whether `checks` was called in a test class, where pytest takes a first argument for `self`."""
    return "__qualname__" in sys._getframe(2).f_locals


class _Approx:
    __array_ufunc__ = None  # so that numpy leaves the comparison to us

    def __init__(self, expected: object, rel: object, absolute: object, kinds: list[str]):
        self.expected, self.rel, self.absolute, self.kinds = expected, rel, absolute, kinds

    def __eq__(self, actual: object) -> bool:
        if getattr(actual, "ndim", 0) or isinstance(actual, list | tuple):
            items = list(actual)  # type: ignore[call-overload]
            return bool(items) and all(self == item for item in items)
        for kind in self.kinds:
            try:
                value = to_si(actual, kind)
            except InputError:
                continue
            expected = to_si(self.expected, kind)
            if kind == "temperature" and self.rel:
                raise InputError("give abs for a temperature, or kind='temperature_difference'", field="rel")
            width = 0.0 if self.absolute is None else to_si(self.absolute, difference_kind(kind))
            return abs(value - expected) <= max(width, to_si(self.rel or 0, "number") * abs(expected))
        return False

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        sizes = (
            f"{name}={size}" for name, size in (("rel", self.rel), ("abs", self.absolute)) if size is not None
        )
        return f"approx({self.expected}, {', '.join(sizes)})"


# This is pint's way to leave `==` to another type.
pint.compat.upcast_type_map[f"{__name__}._Approx"] = _Approx  # type: ignore[index]


def approx(expected: object, *, rel: object = None, abs: object = None, kind: str | None = None) -> Any:
    """A value that equals any quantity within the tolerance, in any unit.

    Args:
        expected: A pint quantity, or a text with its unit.
        rel: A relative tolerance, such as "2 %" or 0.02.
        abs: An absolute one, with its unit. The larger of the two applies.
        kind: Settles a doubt, such as "temperature_difference" for a rise in K.

    Returns:
        An object to compare with ``==``. It never equals a bare number where a unit is due.

    Raises:
        InputError: If neither tolerance is given, as there is no default.

    Example:
        >>> "66.67 Hz" == approx("4000 rpm", rel="0.01 %"), "5 nm" == approx("14 nm", rel=0.1)
        (True, False)
    """
    if rel is None and abs is None:
        raise InputError("needs rel or abs: there is no default tolerance", field="approx")
    if rel is not None and not 0 <= to_si(rel, "number") < 1:
        raise InputError('must be at least 0 and below 100 %: write "2 %" or 0.02', field="rel")
    kinds = []
    for candidate in [kind] if kind else KINDS:
        try:
            to_si(expected, candidate)
            kinds.append(candidate)
        except InputError:
            continue
    if not kinds and not kind:
        with contextlib.suppress(InputError):
            kinds.append(kind_of_unit(split(expected)[1]))
    if not kinds:
        raise InputError(f"{expected!r} is no quantity of a kind that tribo knows", field="approx")
    return _Approx(expected, rel, abs, kinds)
