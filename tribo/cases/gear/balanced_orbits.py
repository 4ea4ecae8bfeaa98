"""Harmonic balance on the orbits of our separate integration."""

from __future__ import annotations

from tribo.cases.gear.designs import REQUIRED
from tribo.harness.judging.suite import Bench, Suite

SUITE = Suite("gear-periodic-orbits", model="gear")


@SUITE.case("The same orbits by harmonic balance", "independent", door=True)
def harmonic_balance(bench: Bench) -> None:
    """The piecewise series, with 16 harmonics. The slow mesh vibrates 50 times in a period, so it gets 64."""
    for row in bench.dataset.rows:
        harmonics = 64 if row.inputs.frequency_ratio < 0.1 else 16
        run = bench.solve(**row.values, method="harmonic-balance", harmonics=harmonics)
        for output in ("amplitude", "dynamic_factor", "lyapunov_exponent"):
            expected = row.checks[output].expected
            assert expected is not None
            bench.expect(f"{row.printed['case']}, {output}", run, output, expected, REQUIRED)
