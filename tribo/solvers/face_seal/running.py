"""The running state of a pair of faces: heat, distortion, film and axial position, solved together."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial

from tribo.errors import ConvergenceError, InputError, NoSteadyState
from tribo.solvers.face_seal.balance import ClosingLoad, balanced_film, touching, unstable
from tribo.solvers.face_seal.coefficients import axial_stiffness
from tribo.solvers.face_seal.contact import AsperityContact
from tribo.solvers.face_seal.coupled import CoupledBalance
from tribo.solvers.face_seal.distortion import FaceDistortion
from tribo.solvers.face_seal.distortivity import Distortivity
from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.heat import FaceHeat
from tribo.solvers.face_seal.loads import Film, Method, SealDuty, opening_force
from tribo.solvers.face_seal.nodes import SealGrid
from tribo.solvers.face_seal.roughness import THINNEST

MOST_RELIEF = 200
"""If the faces' relief is over this many times the least film, the grids do not resolve the crests."""
WIDEST_FILM = 0.02
"""The search for a balance starts at a film of this share of the face's width."""
NEUTRAL = 1e-7
"""A balance counts as unstable if doubling the film would change the force by less than this share."""
COARSE = 0.25
"""A balance is first looked for at this refinement."""
CLEAR = 3.0
"""The crests hardly touch if the least film is over this many times the roughness."""
MARCHED_FORCE, ROUNDED_FORCE = 2e-5, 1e-11
"""The force's relative error, with a marched cavity and without. A smaller excess has no reliable sign."""


class RunningSeal:
    """One seal, whose faces may wear. Without a `closing` load the faces are held at their axial position."""

    def __init__(
        self,
        new: SealGap,
        heat: FaceHeat,
        method: Method,
        distortivity: Distortivity,
        closing: ClosingLoad | None,
        contact_film: float,
        refinement: float = 1,
    ) -> None:
        self.heat, self.modes, duty = heat, heat.modes, heat.duty
        self.distortivity, self.distortion = distortivity, FaceDistortion(self.heat, distortivity, new)
        self.new, self.closing = new, closing
        self._duty, self._method, self.refinement = duty, method, refinement
        self._contact_film = THINNEST * duty.roughness.height or contact_film
        self._waves = max((1, *new.stator.numbers, *new.rotor.numbers))
        self._last_film: float | None = None
        self._last: SealGap | None = None
        self.jacobian: Array | None = None
        """The last Jacobian of `CoupledBalance`. It stays None unless the faces are rough and float."""

    def duty(self, gap: SealGap) -> SealDuty:
        """The operating conditions, with the viscosity at the temperature that this gap runs at."""
        return replace(self._duty, viscosity=self.heat.viscosity(gap))

    def film(self, gap: SealGap) -> Film:
        """The film's solver at this gap's viscosity. Small, quick motions do not change the temperature."""
        return partial(self._method, self.duty(gap))

    def contact(self, gap: SealGap) -> AsperityContact:
        return AsperityContact.of(gap, self._duty.roughness, self.refinement)

    def excess(self, gap: SealGap, wear_depth: float = 0.0, refinement: float | None = None) -> float:
        """The force of the film and the asperities, less the closing force."""
        assert self.closing is not None
        instants = self.film(gap)(gap, SealGrid.of(gap, self._waves, refinement or self.refinement))
        force = opening_force(instants) + self.contact(gap).force
        excess = force - self.closing.force(gap, self._duty, wear_depth)
        known_to = MARCHED_FORCE if instants[0].respond is None else ROUNDED_FORCE
        return 0.0 if abs(excess) < known_to * force else excess

    def nodes(self, gap: SealGap) -> SealGrid:
        return SealGrid.of(gap, self._waves, self.refinement)

    def settle(self, cold: SealGap, wear_depth: float = 0.0, near: SealGap | None = None) -> SealGap:
        """The running gap of these cold faces, sought from one `near` it, or else from the last.

        Raises `NoSteadyState` if there is none.
        """
        if near is not None:
            self._last, self._last_film = near, near.tightest.film
        if self.closing is not None:
            try:
                self._last = self._floating(cold, wear_depth)
            except NoSteadyState as error:
                law = self.distortivity
                if cold.even or law.passing or not (law.conductors and (law.stator or law.rotor)):
                    raise
                raise NoSteadyState(
                    f"{error}. The waves' growth with heat is an upper bound here: give stator_heat_capacity "
                    "and rotor_heat_capacity, to solve for it"
                ) from None
            return self._last
        self._confirm_apart(cold, "")
        gap = self.distortion.at_clearance(cold)
        self._confirm_apart(gap, " once they are warm")
        return gap

    def _floating(self, cold: SealGap, wear_depth: float) -> SealGap:
        if self._duty.roughness and self._last is not None:
            with suppress(ConvergenceError):
                return self._solve_coupled(cold, self._last, wear_depth)
        try:
            return self._search_balance(cold, wear_depth)
        except ConvergenceError:
            if cold.even or not self.distortivity or self._last_film is None:
                raise
        self.distortion.close_slowly(cold, WIDEST_FILM * cold.width, self._last_film)
        return self._search_balance(cold, wear_depth)

    def _solve_coupled(self, cold: SealGap, start: SealGap, wear_depth: float) -> SealGap:
        coupled = CoupledBalance(self.heat, self.distortion, partial(self.excess, wear_depth=wear_depth))
        gap, self.jacobian = coupled.solve(cold, start)
        self._last_film = gap.tightest.film
        if self._last_film < max(self._contact_film, gap.relief / MOST_RELIEF):
            raise touching(self._contact_film, rough=True)
        assert self.closing is not None
        if -self.jacobian[0, 0] * self._last_film < NEUTRAL * self.closing.force(gap, self._duty, wear_depth):
            raise unstable()
        self.distortion.confirm_stable_under_load(gap, self.jacobian)
        return gap

    def _search_balance(self, cold: SealGap, wear_depth: float) -> SealGap:
        closing_gaps: list[SealGap] = []

        def lift(refinement: float, min_film_thickness: float) -> float:
            gap = self.distortion.at_min_film(cold, min_film_thickness)
            if gap.relief > 1.01 * MOST_RELIEF * min_film_thickness:
                raise NoSteadyState("the faces touch: under this load their hot spots all but close the film")
            if (excess := self.excess(gap, wear_depth, refinement)) < 0:
                closing_gaps.append(gap)
            return excess

        thinnest = max(self._contact_film, cold.relief / MOST_RELIEF)
        widest = max(WIDEST_FILM * cold.width, 2 * thinnest, 10 * self._duty.roughness.height)
        search = partial(balanced_film, thinnest=thinnest, widest=widest, rough=bool(self._duty.roughness))
        if self._duty.roughness:  # Search on a coarse grid, and finish with `CoupledBalance`.
            try:
                self._last_film = search(partial(lift, COARSE), start=self._last_film, tolerance=1e-3)
            except ConvergenceError as error:
                clear = [
                    gap for gap in closing_gaps if gap.tightest.film > CLEAR * self._duty.roughness.height
                ]
                if not clear or (isinstance(error, NoSteadyState) and not self.distortivity.passing):
                    raise
                # The search has pressed the crests far harder than the load does, and there the least film
                # no longer fixes their shape. So let the load close the faces from before they touch.
                return self._solve_coupled(cold, clear[-1], wear_depth)
            return self._solve_coupled(cold, self.distortion.at_min_film(cold, self._last_film), wear_depth)
        if self._last_film is None and not cold.steady:  # Two uneven faces are slow, so start coarse.
            self._last_film = search(partial(lift, COARSE))
        self._last_film = search(partial(lift, self.refinement), start=self._last_film)
        gap = self.distortion.at_min_film(cold, self._last_film)
        if self.distortivity or cold.steady:  # Otherwise the search has shown that it is stable.
            assert self.closing is not None
            stiffness = axial_stiffness(self.film(gap), gap, self.nodes(gap)) + self.closing.spring_stiffness
            if stiffness * self._last_film < NEUTRAL * self.closing.force(gap, self._duty, wear_depth):
                raise unstable()
        self.distortion.confirm_stable_under_load(gap)
        return gap

    def _confirm_apart(self, gap: SealGap, when: str) -> None:
        least = gap.tightest.film
        if least <= self._contact_film:
            limit = f"{self._contact_film * 1e6:.3g} µm"
            why = f"contact_film is {limit}; for faces that run in contact, give their roughness"
            if self._duty.roughness:
                why = f"the laws of a rough gap hold only above half the roughness, {limit}"
            raise NoSteadyState(
                f"the faces touch{when}: at the tightest place the gap is {least * 1e6:.3g} µm, and {why}"
            )
        if gap.relief > MOST_RELIEF * least:
            raise InputError(
                f"leaves a minimum film of {least * 1e6:.3g} µm{when}, under 1/{MOST_RELIEF} of the faces' "
                "relief: the faces all but touch, and the model does not reach so far",
                field="clearance",
            )
