"""The usual ways in which a sound spherical bearing program differs from this model."""

from tribo.harness.judging.explain import clearances, diameters

EXPLANATIONS = [*diameters("radius"), *clearances("radial_clearance")]
