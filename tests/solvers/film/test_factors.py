"""Factors that are amended, or made in stretches, against a dense solve."""

from types import SimpleNamespace

import numpy as np
import pytest

from tribo.solvers.film.amended import AmendedFactors
from tribo.solvers.film.cholesky import BandedCholesky, SymmetricBand


def test_stretches_part_join_and_move():
    random, size, offsets = np.random.default_rng(1), 400, [1, 5]
    band = SymmetricBand(np.full(size, 4.0), offsets, -random.random((2, size)))
    upper = sum(np.diag(row[:-offset], offset) for offset, row in zip(offsets, band.couplings, strict=True))
    dense, loads = upper + upper.T + np.diag(band.diagonal), random.random((2, size))
    factor = BandedCholesky.of(band, np.ones(size, dtype=bool))
    for start, end, count in [
        (100, 300, 2),
        (104, 300, 2),
        (90, 310, 2),
        (90, 120, 1),
        (0, 50, 1),
        (0, 400, 0),
    ]:
        full = np.ones(size, dtype=bool)
        full[start:end] = full[60] = False
        factor = factor.amended(band, full, full != factor.full)
        expected = np.zeros((2, size))
        expected[:, full] = np.linalg.solve(dense[full][:, full], loads[:, full].T).T
        assert len(factor.stretches) == count
        assert factor.solve(loads) == pytest.approx(expected, abs=1e-12)


def test_columns_replaced_twice():
    random = np.random.default_rng(2)
    matrix, load = np.eye(8), random.random(8)
    solver = SimpleNamespace(solve=lambda loads: loads)
    for places in np.array([[1, 4], [4, 6]]):
        matrix[:, places] = random.random((8, 2))
        solver = AmendedFactors.of(solver, places, matrix[:, places])
        assert solver.solve(load) == pytest.approx(np.linalg.solve(matrix, load), rel=1e-10)
