"""A factored matrix with a few of its columns replaced: the product form of the inverse."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.grid import Array


class Solver(Protocol):
    def solve(self, loads: Array, /) -> Array:
        """For one load, or for one in each column."""


@dataclass(frozen=True, eq=False)
class Amended:
    """`images` are the new columns, solved by the matrix `before`; `inverse` is of their rows at `places`."""

    before: Solver
    places: Array
    images: Array
    inverse: Array

    @classmethod
    def of(cls, before: Solver, places: Array, columns: Array) -> Amended:
        images = before.solve(columns)
        try:
            return cls(before, places, images, np.linalg.inv(images[places]))
        except np.linalg.LinAlgError:
            raise ConvergenceError("the film's equations are singular") from None

    def solve(self, loads: Array) -> Array:
        return self.corrected(self.before.solve(loads))

    def corrected(self, earlier: Array) -> Array:
        """The solution, from that of the matrix before for the same loads."""
        new = self.inverse @ earlier[self.places]
        found = earlier - self.images @ new
        found[self.places] = new
        return found
