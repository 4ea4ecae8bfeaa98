"""The journal bearing's inputs. `rules` says which go together.

An optional effect's inputs default to None, and are then not sent to an outside solver, which may not know
them. `implied` holds what None stands for, where the input applies.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from tribo.errors import InputError
from tribo.model import declare
from tribo.solvers.implied import taken
from tribo.solvers.journal.bore_inputs import BoreInputs
from tribo.solvers.journal.heat_inputs import HeatInputs
from tribo.solvers.journal.oils import DENSITY
from tribo.solvers.journal.performance import MAX_ECCENTRICITY
from tribo.solvers.journal.rules import LENGTH_RATIOS, check_together
from tribo.solvers.refusals import refuse, require

TRANSITION = 500.0  # the local Reynolds number at which turbulence starts


@dataclass(frozen=True, kw_only=True)
class _OperatingInputs:
    method: str = declare(
        "choice",
        "The Reynolds equation, short-bearing theory, or the paper's design fits",
        choices=tuple(LENGTH_RATIOS),
        default="reynolds",
    )
    load: float | None = declare("force", "Steady load, along -y; it may be 0", at_least=0, default=None)
    eccentricity_ratio: float | None = declare(
        "number",
        "In place of `load`: find the load that holds the journal here",
        at_least=1e-5,
        at_most=MAX_ECCENTRICITY,
        default=None,
    )
    speed: float = declare("speed", "Speed of the journal, from x towards y; negative for the other way")


@dataclass(frozen=True, kw_only=True)
class JournalInputs(HeatInputs, BoreInputs, _OperatingInputs):
    """All the inputs. A diameter is stored as its radius, and an assembled clearance as a preload."""

    cavitation: str | None = declare(
        "choice",
        "Reynolds' condition, the default; or a film that conserves mass, and so can starve",
        choices=("reynolds", "mass-conserving"),
        default=None,
        implied="reynolds",
        opt_in=True,
    )
    cavitation_pressure: float | None = declare(
        "gauge_pressure",
        "Mass-conserving, with no groove: the cavity's pressure, below that of the oil at the submerged ends",
        below=0,
        default=None,
    )
    turbulence: str | None = declare(
        "choice",
        "Laminar flow, the default; or the turbulent film of Ng and Pan",
        choices=("laminar", "ng-pan"),
        default=None,
        implied="laminar",
        opt_in=True,
    )
    transition_reynolds: float | None = declare(
        "number",
        "Turbulence starts at this local Reynolds number, and is whole at twice it; 500 if left out",
        at_least=100,
        at_most=3000,
        default=None,
        implied=lambda inputs: TRANSITION if inputs.turbulent else None,
    )
    whirl_ratio: float | None = declare(
        "number",
        "Tilting pads, or mass-conserving: the coefficients' frequency over the speed; 1 if left out",
        at_least=0,
        at_most=10,
        default=None,
        implied=lambda inputs: 1.0 if inputs.tilting or inputs.conserving else None,
    )
    roughness: float | None = declare(
        "gap", "Combined RMS roughness of the two surfaces, to judge the film against", above=0, default=None
    )
    probe_angle: float | None = declare(
        "angle",
        "From the load, with the spin, to a probe on the mid-plane",
        at_least=-2 * math.pi,
        at_most=4 * math.pi,
        default=None,
    )
    iteration: int | None = declare(
        "integer",
        "Report this pass of the paper's thermal loop, which is no converged answer",
        at_least=1,
        at_most=100,
        default=None,
    )
    refinement: float = declare("number", "Scales every grid", at_least=0.5, at_most=6, default=1.0)

    def __post_init__(self) -> None:
        super().__post_init__()
        machined = self.radial_clearance or self.diametral_clearance
        if self.assembled_clearance and not machined:
            self._set("radial_clearance", self.assembled_clearance / (1 - (self.preload or 0.0)))
        for half, whole in (("radius", "diameter"), ("radial_clearance", "diametral_clearance")):
            given = getattr(self, whole)
            if given is None:
                require(self, f"is missing: give it, or `{whole}`", half)
                continue
            refuse(self, f"cannot be given together with `{whole}`", half)
            self._set(half, given / 2)
            self._set(whole, None)
        if self.bore in (None, "plain"):
            refuse(self, "is for lobes or tilting pads: give `radial_clearance`", "assembled_clearance")
        if self.assembled_clearance and machined:
            refuse(self, "follows from the two clearances: give only two of the three", "preload")
            preload = round(1 - self.assembled_clearance / self.radial_clearance, 14)
            if not 0 <= preload <= 0.9:
                raise InputError(
                    "is radial, and must be from 0.1 to 1 times the machined radial clearance",
                    field="assembled_clearance",
                )
            self._set("preload", preload)
        self._set("assembled_clearance", None)
        check_together(self)

    def _set(self, name: str, value: float | None) -> None:
        object.__setattr__(self, name, value)

    @property
    def conserving(self) -> bool:
        return self.cavitation == "mass-conserving"

    @property
    def turbulent(self) -> bool:
        return self.turbulence == "ng-pan"

    @property
    def oil_density(self) -> float:
        return self.law().density if self.has_oil else self.density or DENSITY

    @property
    def swept_flow(self) -> float:
        """ω R C L, which is twice the flow that a centred journal drags round."""
        return abs(self.speed) * self.radius * self.radial_clearance * self.length

    def taken(self, name: str) -> float:
        """A number as it was given, or as it is implied; 0 where it does not apply."""
        return float(taken(self, name) or 0.0)
