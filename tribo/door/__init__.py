"""The one door: a model declares its inputs and outputs once, and every solver is called the same way."""

from tribo.door.cautions import Caution, assumption, numerics, safety
from tribo.door.fields import By, Field, declare
from tribo.door.model import Column, Group, Model, Solution, Table

__all__ = [
    "By", "Caution", "Column", "Field", "Group", "Model", "Solution", "Table", "assumption", "declare",
    "numerics", "safety",
]  # fmt: skip
