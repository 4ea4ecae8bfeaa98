"""Numerical error from a sequence of grids."""
