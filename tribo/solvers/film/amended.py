"""A factored matrix with a few of its columns replaced: the product form of the inverse."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.grid import Array


class FactoredMatrix(Protocol):
    def solve(self, loads: Array, /) -> Array:
        """The solution for one right-hand side, or for one in each column."""


@dataclass(frozen=True, eq=False)
class AmendedFactors:
    """The matrix `before`, with its columns at `places` replaced.

    `images` are the solutions by `before` for the new columns, and `inverse` inverts their rows at `places`.
    """

    before: FactoredMatrix
    places: Array
    images: Array
    inverse: Array

    @classmethod
    def of(cls, before: FactoredMatrix, places: Array, columns: Array) -> AmendedFactors:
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
