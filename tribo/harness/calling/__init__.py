"""Calling a solver: ours, a user's function, or a program."""
