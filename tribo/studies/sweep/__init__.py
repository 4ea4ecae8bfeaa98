"""Solving a design over ranges of its inputs, or over a table of designs."""

from tribo.studies.sweep.run import sweep

__all__ = ["sweep"]
