import pytest

import tribo
from tribo.errors import ConvergenceError
from tribo.solvers.journal.bearing import JournalBearing


def test_a_coarse_grid_that_fails_costs_only_the_start(root, monkeypatch):
    def film_thickness():
        result = tribo.solve(root / "examples/journal-us.toml", misalignment="0.2 mrad")
        return result.value("min_film_thickness", "um")

    def only_fine(bearing, *arguments):
        if bearing.bore.refinement < 1:
            refused.append(bearing)
            raise ConvergenceError("no position was found")
        return balanced(bearing, *arguments)

    started, balanced, refused = film_thickness(), JournalBearing._balanced, []
    monkeypatch.setattr(JournalBearing, "_balanced", only_fine)
    assert film_thickness() == pytest.approx(started, rel=1e-6)
    assert refused
