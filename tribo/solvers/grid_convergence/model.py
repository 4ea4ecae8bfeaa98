"""The declaration of the model `grid-convergence`."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.errors import InputError
from tribo.model import Model, declare


@dataclass(frozen=True, kw_only=True)
class GridConvergenceInputs:
    values: tuple[float, ...] = declare("number", "The result on each of three grids", many=True)
    sizes: tuple[float, ...] | None = declare(
        "number", "Each grid's spacing, on any scale", default=None, above=0, many=True
    )
    cells: tuple[float, ...] | None = declare(
        "number", "In place of sizes: each grid's count of cells", default=None, at_least=1, many=True
    )
    dimensions: int | None = declare(
        "integer", "With cells: how many directions are refined", default=None, at_least=1, at_most=4
    )
    formal_order: float | None = declare(
        "number", "The scheme's order in theory", default=None, at_least=0.1, at_most=20
    )

    def __post_init__(self) -> None:
        if (self.sizes is None) == (self.cells is None):
            raise InputError("give either this or cells", field="sizes")
        if (self.cells is None) != (self.dimensions is None):
            raise InputError("goes with cells, and only with cells", field="dimensions")
        for name in ("values", "sizes" if self.cells is None else "cells"):
            if len(getattr(self, name)) != 3:
                raise InputError("needs three numbers; `tribo converge` takes a longer table", field=name)


@dataclass(frozen=True, kw_only=True)
class GridConvergenceOutputs:
    observed_order: float | None = declare(
        "number", "The order p that the three values show", unsafe="high", main=True, additive=True
    )
    extrapolated: float | None = declare(
        "number",
        "Richardson's estimate for a spacing of zero",
        unsafe="either",
        main=True,
        label="extrapolated value",
    )
    gci: float | None = declare(
        "number",
        "The finest grid's convergence index, as a fraction of its value",
        unsafe="low",
        main=True,
        label="grid convergence index",
    )
    uncertainty: float | None = declare(
        "number", "A cautious bound on the finest value's error, in its unit", unsafe="low", main=True
    )


MODEL = Model(
    name="grid-convergence",
    title="Grid convergence",
    inputs=GridConvergenceInputs,
    outputs=GridConvergenceOutputs,
    solver="tribo.solvers.grid_convergence.solve:solve",
)
