"""The usual ways in which a sound squeeze film program differs from this model."""

from tribo.harness.judging.explain import diameters

EXPLANATIONS = diameters("inner_radius", "outer_radius")
