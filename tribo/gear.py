"""Where a gear pair's teeth part, jump or rattle: the functions behind ``tribo gear``."""

from tribo.studies.gear.analysis import Analysis
from tribo.studies.gear.curves import bifurcation, branches, sweep
from tribo.studies.gear.surveys import attractors, motion_map

__all__ = ["Analysis", "attractors", "bifurcation", "branches", "motion_map", "sweep"]
