"""The one reader for the tables that users bring, and the writer of those we give them."""

import importlib
from typing import TYPE_CHECKING, Any

from tribo.tables.write import csv_line, heading, sheet_title, write_sheets, write_table

if TYPE_CHECKING:
    from tribo.tables.read import read_table, sheet_names
    from tribo.tables.table import TableColumn, UserTable

__all__ = [
    "TableColumn",
    "UserTable",
    "csv_line",
    "heading",
    "read_table",
    "sheet_names",
    "sheet_title",
    "write_sheets",
    "write_table",
]

_HOMES = {"read_table": "read", "sheet_names": "read", "TableColumn": "table", "UserTable": "table"}


def __getattr__(name: str) -> Any:
    """The reader loads on first use, so that a command which only writes does not wait for it."""
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
