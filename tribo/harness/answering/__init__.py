"""The sources of answers to a plan: a live solver, a table, or a stored run. None of them judges."""
