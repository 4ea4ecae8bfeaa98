"""Prony series fitted to a user's data."""
