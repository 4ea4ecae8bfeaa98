"""A check that the tabulated flow factor of a rarefied gas also sets a plate's damping."""

from __future__ import annotations

import math

from tribo.harness.planning.suite import Checker, Suite, Tolerance

SUITE = Suite("rarefied-flow", model="film")


@SUITE.case(
    "A slow plate's damping falls by that factor", "reproduction", any_solver=True, origin="other-program"
)
def plate(checker: Checker) -> None:
    r"""At a squeeze number near zero the gas is incompressible, and a plate of sides $a > b$ has the damping

    $$c = \frac{\mu a b^3}{Q h^3} \left( 1 - \frac{192 b}{\pi^5 a} \sum_{n \text{ odd}}
    \frac{1}{n^5} \tanh \frac{n \pi a}{2 b} \right).$$

    $Q$ is taken from the table.
    """
    tolerance = Tolerance("That of the table, and a tenth of a per cent for a grid.", relative=0.006)
    ends = 96 / math.pi**5 * sum(math.tanh(n * math.pi) / n**5 for n in range(1, 99, 2))
    for row in checker.dataset.rows[::2]:
        run, factor = checker.solve(**row.values | {"frequency": 1.0}), row.checks["flow_factor"].expected
        assert factor
        damping = 1.8e-5 * 2e-3 * 1e-9 / 1e-18 * (1 - ends) / factor
        checker.expect(f"Kn = {row.printed['mean_free_path']}", run, "damping", damping, tolerance)
