"""Sequences whose limit and order are known, and those that must get no estimate."""

from __future__ import annotations

from tribo.harness.planning.suite import Checker, Suite, Tolerance

SUITE = Suite(
    "grid-convergence-sequences", model="grid-convergence", title="Grid convergence: known sequences"
)
ROUND_OFF = Tolerance("A closed form.", relative=1e-9)
SIZES = 1.0, 1.3, 2.1


@SUITE.case("A pure power of the spacing", "manufactured", any_solver=True)
def power(checker: Checker) -> None:
    """The values $5 + 0.1 h^p$, on grids with unequal ratios, must give back $p$ and 5."""
    for order in (0.5, 1, 2, 4):
        run = checker.solve(sizes=SIZES, values=[5 + 0.1 * size**order for size in SIZES], formal_order=2.0)
        checker.expect(f"order {order}", run, "observed_order", order, ROUND_OFF)
        checker.expect(f"limit at order {order}", run, "extrapolated", 5, ROUND_OFF)
        checker.expect(f"index at order {order}", run, "gci", 1.25 * 0.1 / 5.1, ROUND_OFF)
        if order <= 2:
            factor = 1.25 if order == 2 else 3
            checker.expect(f"uncertainty at order {order}", run, "uncertainty", factor * 0.1, ROUND_OFF)


@SUITE.case("The uncertainty covers the true error", "property", any_solver=True)
def coverage(checker: Checker) -> None:
    """In $1 + 0.01 (h^2 + b h^3)$ the second term spoils the observed order. The uncertainty must still
    exceed the finest value's true error.
    """
    for bend in (-0.28, -0.2, -0.1, 0.1, 0.5, 2):
        values = [1 + 0.01 * (size**2 + bend * size**3) for size in SIZES]
        run = checker.solve(sizes=SIZES, values=values, formal_order=2.0)
        checker.bound(
            f"b = {bend}", run["uncertainty"], "above", abs(values[0] - 1), "The true error.", at=run
        )


@SUITE.case("Divergence gets no estimate", "property", any_solver=True)
def divergence(checker: Checker) -> None:
    """The published formula for the order has an absolute value in it. It gives the first of these
    sequences an order of 2 and an index under 1 %, although the changes grow as the grid is refined.
    """
    for name, sizes, values in (
        ("growing changes", (1, 2, 4), (1.03, 1.01, 1.005)),
        ("growing swings", (1, 2, 4), (1.04, 0.98, 1.01)),
        ("a logarithm on unequal ratios", (1, 2, 8), (1.0, 1.1, 1.3)),
    ):
        run = checker.solve(sizes=sizes, values=values)
        checker.refuses(name, run, "The sequence has no limit.", saying="diverge")
