"""The running state of a pair of faces: heat, distortion, film and axial position, solved together."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial

from tribo.errors import ConvergenceError, InputError, NoSteadyState
from tribo.solvers.face_seal.balance import Closing, balanced_film, touching, unstable
from tribo.solvers.face_seal.coefficients import axial_stiffness
from tribo.solvers.face_seal.contact import Contact
from tribo.solvers.face_seal.distortion import Distortion
from tribo.solvers.face_seal.distortivity import Distortivity
from tribo.solvers.face_seal.gap import Array, Gap
from tribo.solvers.face_seal.heat import Heat
from tribo.solvers.face_seal.joint import Joint
from tribo.solvers.face_seal.loads import Duty, Film, Method, opening_force
from tribo.solvers.face_seal.nodes import Nodes
from tribo.solvers.face_seal.roughness import THINNEST

MOST_RELIEF = 200
"""The faces' relief over the least film. Beyond it the grids do not resolve the tightest place."""
WIDEST_FILM = 0.02
"""Of the face's width."""
NEUTRAL = 1e-7
"""A balance is no balance if doubling the film would change the force by less than this share."""
SCOUTING = 0.25
"""The refinement on which a balance is first looked for."""
CLEAR = 3.0
"""The least film over the roughness, above which the crests hardly touch."""
MARCHED_FORCE = 2e-5
"""How closely the force of a marched cavity is known, and so how closely it is balanced."""
ROUNDED_FORCE = 1e-11
"""The same for any other film. The sign of a smaller excess is rounding, and must not mark a balance."""


class Running:
    """One seal, whose faces may wear. Without a `closing` load the faces are held at their axial position."""

    def __init__(
        self,
        new: Gap,
        heat: Heat,
        method: Method,
        distortivity: Distortivity,
        closing: Closing | None,
        contact_film: float,
        refinement: float = 1,
    ) -> None:
        self.heat, self.modes, duty = heat, heat.modes, heat.duty
        self.distortivity, self.distortion = distortivity, Distortion(self.heat, distortivity, new)
        self.closing = closing
        self._duty, self._method, self.refinement = duty, method, refinement
        self._contact_film = THINNEST * duty.roughness.height or contact_film
        self._waves = max((1, *new.stator.numbers, *new.rotor.numbers))
        self._last_film: float | None = None
        self._last: Gap | None = None
        self.jacobian: Array | None = None
        """That of `Joint`, for the last floating rough faces."""

    def duty(self, gap: Gap) -> Duty:
        """With the viscosity that the heat of this gap leaves."""
        return replace(self._duty, viscosity=self.heat.viscosity(gap))

    def film(self, gap: Gap) -> Film:
        """For this gap, and for motions about it that are too quick to change its temperature."""
        return partial(self._method, self.duty(gap))

    def contact(self, gap: Gap) -> Contact:
        return Contact.of(gap, self._duty.roughness, self.refinement)

    def excess(self, gap: Gap, wear_depth: float = 0.0, refinement: float | None = None) -> float:
        """The force of the film and the asperities, less the closing force."""
        assert self.closing is not None
        instants = self.film(gap)(gap, Nodes.of(gap, self._waves, refinement or self.refinement))
        force = opening_force(instants) + self.contact(gap).force
        excess = force - self.closing.force(gap, self._duty, wear_depth)
        known_to = MARCHED_FORCE if instants[0].respond is None else ROUNDED_FORCE
        return 0.0 if abs(excess) < known_to * force else excess

    def nodes(self, gap: Gap) -> Nodes:
        return Nodes.of(gap, self._waves, self.refinement)

    def settle(self, cold: Gap, wear_depth: float = 0.0, near: Gap | None = None) -> Gap:
        """The running gap of these cold faces, sought from one `near` it, or else from the last.

        Raises `NoSteadyState` if there is none.
        """
        if near is not None:
            self._last, self._last_film = near, near.tightest.film
        if self.closing is not None:
            try:
                self._last = self._floating(cold, self.closing, wear_depth)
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
        gap = self.distortion.held(cold)
        self._confirm_apart(gap, " once they are warm")
        return gap

    def _floating(self, cold: Gap, closing: Closing, wear_depth: float) -> Gap:
        if self._duty.roughness and self._last is not None:
            with suppress(ConvergenceError):
                return self._together(cold, self._last, wear_depth)
        try:
            return self._balanced(cold, closing, wear_depth)
        except ConvergenceError:
            if cold.even or not self.distortivity or self._last_film is None:
                raise
        self.distortion.creep(cold, WIDEST_FILM * cold.width, self._last_film)
        return self._balanced(cold, closing, wear_depth)

    def _together(self, cold: Gap, start: Gap, wear_depth: float) -> Gap:
        joint = Joint(self.heat, self.distortion, partial(self.excess, wear_depth=wear_depth))
        gap, self.jacobian = joint.solve(cold, start)
        self._last_film = gap.tightest.film
        if self._last_film < max(self._contact_film, gap.relief / MOST_RELIEF):
            raise touching(self._contact_film, rough=True)
        assert self.closing is not None
        if -self.jacobian[0, 0] * self._last_film < NEUTRAL * self.closing.force(gap, self._duty, wear_depth):
            raise unstable()
        self.distortion.confirm_stable_under_load(gap, self.jacobian)
        return gap

    def _balanced(self, cold: Gap, closing: Closing, wear_depth: float) -> Gap:
        closing_gaps: list[Gap] = []

        def lift(refinement: float, min_film_thickness: float) -> float:
            gap = self.distortion.pinned(cold, min_film_thickness)
            if gap.relief > 1.01 * MOST_RELIEF * min_film_thickness:
                raise NoSteadyState("the faces touch: under this load their hot spots all but close the film")
            if (excess := self.excess(gap, wear_depth, refinement)) < 0:
                closing_gaps.append(gap)
            return excess

        thinnest = max(self._contact_film, cold.relief / MOST_RELIEF)
        widest = max(WIDEST_FILM * cold.width, 2 * thinnest, 10 * self._duty.roughness.height)
        search = partial(balanced_film, thinnest=thinnest, widest=widest, rough=bool(self._duty.roughness))
        if self._duty.roughness:  # a coarse grid finds the place, and `Joint` the answer
            try:
                self._last_film = search(partial(lift, SCOUTING), start=self._last_film, tolerance=1e-3)
            except ConvergenceError as error:
                clear = [
                    gap for gap in closing_gaps if gap.tightest.film > CLEAR * self._duty.roughness.height
                ]
                if not clear or (isinstance(error, NoSteadyState) and not self.distortivity.passing):
                    raise
                # The search has pressed the crests far harder than the load does, and there the least film
                # no longer fixes their shape. So let the load close the faces from before they touch.
                return self._together(cold, clear[-1], wear_depth)
            return self._together(cold, self.distortion.pinned(cold, self._last_film), wear_depth)
        if self._last_film is None and not cold.steady:  # such a film is slow: look for it on a coarse grid
            self._last_film = search(partial(lift, SCOUTING))
        self._last_film = search(partial(lift, self.refinement), start=self._last_film)
        gap = self.distortion.pinned(cold, self._last_film)
        if self.distortivity or cold.steady:  # else the search has shown the sign of the stiffness
            stiffness = axial_stiffness(self.film(gap), gap, self.nodes(gap)) + closing.spring_stiffness
            if stiffness * self._last_film < NEUTRAL * closing.force(gap, self._duty, wear_depth):
                raise unstable()
        self.distortion.confirm_stable_under_load(gap)
        return gap

    def _confirm_apart(self, gap: Gap, when: str) -> None:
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
