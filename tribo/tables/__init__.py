"""The one reader for the tables that users bring, and the writer of those we give them."""

from tribo.tables.read import read_table, sheet_names
from tribo.tables.table import TableColumn, UserTable
from tribo.tables.write import csv_line, heading, sheet_title, write_sheets, write_table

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
