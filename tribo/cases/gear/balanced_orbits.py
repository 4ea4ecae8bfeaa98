"""Harmonic balance on the orbits of our separate integration."""

from __future__ import annotations

from tribo.cases.gear.designs import REQUIRED
from tribo.harness.planning.suite import Checker, Suite

SUITE = Suite("gear-periodic-orbits", model="gear")


@SUITE.case("The same orbits by harmonic balance", "independent", any_solver=True)
def harmonic_balance(checker: Checker) -> None:
    """The piecewise series, with 16 harmonics. The slow mesh vibrates 50 times in a period, so it gets 64."""
    for row in checker.dataset.rows:
        harmonics = 64 if row.inputs.frequency_ratio < 0.1 else 16
        run = checker.solve(**row.values, method="harmonic-balance", harmonics=harmonics)
        for output in ("amplitude", "dynamic_factor", "lyapunov_exponent"):
            expected = row.checks[output].expected
            assert expected is not None
            checker.expect(f"{row.printed['case']}, {output}", run, output, expected, REQUIRED)
