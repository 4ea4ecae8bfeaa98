import numpy as np
import pytest

from tribo.solvers.film import cavity
from tribo.solvers.film.banded import BandedLU
from tribo.solvers.film.gas import GasFilm
from tribo.solvers.film.grid import Grid
from tribo.solvers.film.liquid import LiquidFilm


@pytest.mark.parametrize("diagonal", [9.0, 0.0, 9j, 0j])  # a zero makes the rows swap
def test_a_band_is_solved_as_its_full_matrix_is(diagonal):
    size, lower, upper, random = 12, 3, 2, np.random.default_rng(0)
    matrix = np.tril(np.triu(random.uniform(-1, 1, (size, size)), -lower), upper) + diagonal * np.eye(size)
    band = np.zeros((size + 1, 2 * lower + upper + 1), matrix.dtype)
    rows, columns = matrix.nonzero()
    band[columns, lower + upper + rows - columns] = matrix[rows, columns]
    loads = random.uniform(-1, 1, (2, size))
    assert BandedLU(band.ravel(), lower, upper).solve(loads) @ matrix.T == pytest.approx(loads)


@pytest.mark.parametrize("knudsen", [0.0, 0.3])
def test_a_stack_of_films_flows_as_each_does_alone(knudsen):
    grid = Grid(np.linspace(0, 1, 4), np.linspace(0.5, 1, 3), "polar")
    film = GasFilm(grid, grid.edges("high"), knudsen=knudsen)
    gaps, pressures = np.random.default_rng(0).uniform(0.5, 2, (2, 3, *grid.shape))
    alone = [film.network.join(*film.linearise(h, p).flows()) for h, p in zip(gaps, pressures, strict=True)]
    assert film.pressure_flow(gaps.reshape(3, -1), pressures.reshape(3, -1)) == pytest.approx(np.array(alone))


def test_sparse_factors_give_the_banded_cavity(monkeypatch):
    grid = Grid(np.arange(24) * np.pi / 12, np.linspace(0, 1, 7), "cylindrical", 2 * np.pi)
    film = LiquidFilm(grid, grid.edges("low", "high"))
    net, found = film.network, []
    gap = net.mean(1 + 0.6 * np.cos(grid.x))
    for largest in (np.inf, 0):
        monkeypatch.setattr(cavity, "_LARGEST_BAND", largest)
        state = cavity.conserve(film, net.opening * gap**3, net.sweep * gap, net.sweep, held_pressure=0.01)
        assert state.cavitated.any()
        found.append(np.array([state.pressure, state.void, state.oscillate([net.area + 0j], 2.0)[0]]))
    assert found[1] == pytest.approx(found[0], abs=1e-12)
