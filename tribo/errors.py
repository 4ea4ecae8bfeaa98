"""The errors that reach users, each with its exit status."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike

from tribo.names import named_by_symbol


class TriboError(Exception):
    """The base of every error that is a message for the user, and not a bug.

    Attributes:
        exit_status: What the command exits with.

    Example:
        >>> issubclass(InputError, TriboError), InputError.exit_status, ConvergenceError.exit_status
        (True, 2, 3)
    """

    exit_status = 2


class InputError(TriboError, ValueError):
    """Bad input. The message reads ``file: field: cause``.

    Attributes:
        cause: What is wrong, and where it helps, what to do.
        field: The key, column or argument, or None.
        file: The file, or None.

    Example:
        >>> import tribo
        >>> try:
        ...     tribo.solve("oil", oil="SAE 30", temperature=60)  # no unit
        ... except tribo.InputError as error:
        ...     print(error.field)
        temperature
    """

    def __init__(self, cause: str, *, field: str | None = None, file: str | PathLike[str] | None = None):
        super().__init__(cause)
        self.cause = cause
        self.field = field
        self.file = file

    def __str__(self) -> str:
        return ": ".join(str(part) for part in (self.file, self.field, self.cause) if part)


class NotWritten(InputError):
    """A file that the system would not let be written, as on a full disk."""


class ConvergenceError(TriboError, RuntimeError):
    """The solver found no answer. Raise it from your own solver, in place of returning a last guess.

    Example:
        >>> print(ConvergenceError("the load was not met in 50 steps"))
        the load was not met in 50 steps
    """

    exit_status = 3


class NoSteadyState(ConvergenceError):
    """The input is valid, but the machine cannot run steadily: it touches, runs away or grows without bound.

    Example:
        >>> issubclass(NoSteadyState, ConvergenceError)  # so catch it first, to tell the two apart
        True
    """


class Refused(TriboError):
    """The evidence does not allow what was asked: a failing run, or a design with no valid sign-off."""

    exit_status = 1


@contextmanager
def extra(name: str) -> Iterator[None]:
    """Turn a failed import inside into advice on which of our extras to install."""
    try:
        yield
    except ModuleNotFoundError as error:
        raise TriboError(
            f'this needs {error.name}: install tribo again with its extra, as pip install ".[{name}]" '
            f'in its folder, or pip install "tribo[{name}] @ git+URL"'
        ) from None


@contextmanager
def located(*, field: str | None = None, file: str | PathLike[str] | None = None) -> Iterator[None]:
    """Add the place to any `InputError` raised inside; an outer field goes before an inner one."""
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.field = ", ".join(part for part in (field, error.field) if part) or None
            error.file = file
        raise


def quoted(value: object, limit: int = 60) -> str:
    """A user's value, shortened and with control characters escaped, for use in a message."""
    text = str(value)
    return repr(text if len(text) <= limit else text[:limit] + "...")


def first_few(items: Iterable[str], limit: int, joint: str = ", ") -> str:
    """A list for a message, cut short.

    >>> first_few("abcd", 2), first_few("abcd", 2, "; "), first_few("ab", 2)
    ('a, b and 2 more', 'a; b; and 2 more', 'a, b')
    """
    listed = list(items)
    more = f"{joint.removesuffix(', ') or ' '}and {len(listed) - limit} more" if listed[limit:] else ""
    return joint.join(listed[:limit]) + more


def suggestion(word: str, known: Iterable[str]) -> str:
    """``did you mean ...?`` for a near miss or a usual symbol, or else the list of known words."""
    words = list(known)
    meant = named_by_symbol(word[:100], words)
    close = [meant] if meant else difflib.get_close_matches(word[:100].lower(), words, n=1)
    return f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(words)}"
