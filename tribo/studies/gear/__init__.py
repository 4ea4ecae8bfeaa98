"""Analyses of a gear pair over its parameters. `tribo.gear` exports the public names."""
