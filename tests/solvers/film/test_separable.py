"""The film in its modes, against the same film solved whole."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tribo.solvers.film.grid import Grid, stretched
from tribo.solvers.film.liquid import LiquidFilm
from tribo.solvers.film.separable import TransverseModes, separable


@settings(max_examples=60)
@example(start=3.0, arc=1.0, depth=0.5, width=1.0, supply=0.0, guess=0.0)  # the first pass is all negative
@given(
    start=st.floats(0, 6.2),
    arc=st.floats(0.5, 13),  # up to two turns: two full films, and cavities before, between and after them
    depth=st.floats(0.01, 0.95),
    width=st.floats(0.05, 3),
    supply=st.sampled_from([0.0, 0.02, 5.0]),
    guess=st.sampled_from([0.0, 0.01, 0.5, 1.0]),
)
def test_modes_give_the_whole_films_answer_from_any_guess(start, arc, depth, width, supply, guess):
    grid = Grid(stretched(start, start + arc, 70, last=0.3), stretched(0, width, 5, last=0.2))
    gap, random = 1 + depth * np.cos(grid.along), np.random.default_rng(0)
    face, held = (gap[1:] + gap[:-1]) / 2, supply * (1 - grid.across / width)
    whole = LiquidFilm(grid, grid.edges("start", "end", "high")).solve(
        gap[:, None], speed=1.0, held_pressure=held, cavitation=0.0
    )
    modes = TransverseModes(grid.widths[1], np.diff(grid.across))
    links = face**3 / grid.steps, gap**3 * grid.widths[0], face
    found = separable(modes, *links, held if supply else None, random.random(grid.shape) < guess)

    assert found.pressure == pytest.approx(whole.pressure, abs=1e-10 * whole.pressure.max())
    assert (found.cavitated == whole.cavitated).all()
    inflows, leak = random.random((2, *grid.shape)), 1.0 * (random.random(grid.shape) < 0.02)
    for extra in (None, leak):
        expected = whole.respond(inflows, extra)
        assert found.respond(inflows, extra) == pytest.approx(expected, abs=1e-10 * expected.max() + 1e-100)
