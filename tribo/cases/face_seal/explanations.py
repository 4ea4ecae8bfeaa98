"""The usual ways in which a sound face seal program differs from this model."""

from tribo.harness.judging.explain import diameters

EXPLANATIONS = diameters("inner_radius", "outer_radius")
