"""A model declares its inputs and outputs once, and every solver of it is called the same way."""

from tribo.model.cautions import Caution, assumption, numerics, safety
from tribo.model.declaration import Column, Group, Model, Solution, Table
from tribo.model.fields import By, Field, declare

__all__ = [
    "By", "Caution", "Column", "Field", "Group", "Model", "Solution", "Table", "assumption", "declare",
    "numerics", "safety",
]  # fmt: skip
