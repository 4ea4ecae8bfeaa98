"""What the reader of a tilting-pad bearing's results must know before using them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

import numpy as np

from tribo.model import Caution, numerics, safety
from tribo.solvers.film.grid import Array
from tribo.solvers.film.slip import air_path, slip_cautions
from tribo.solvers.spherical_pad.bearing import SolvedGasBearing
from tribo.solvers.spherical_pad.inputs import SphericalPadInputs
from tribo.solvers.spherical_pad.tilt import BalancedGasPad

_RESONANT_GAIN = 3.0
_GRID_ERROR = 0.005  # of the largest coefficient


def pad_cautions(running: SolvedGasBearing, flutters: Mapping[BalancedGasPad, complex]) -> Iterator[Caution]:
    """`flutters` holds the growing root of each pad that has one."""
    if unloaded := len(running.seats) - len(running.pads):
        yield safety(
            f"{unloaded} unloaded pad(s) have no stable tilt, and may flutter or lock on their leading edge. "
            "Each is taken to carry nothing, and to drag as it would with no tilt. More preload helps."
        )
    if sucked := sum(pad.force[0] < -1e-9 for pad in running.pads):
        yield safety(f"{sucked} pad(s) are sucked towards the journal, and would lift off a loose pivot.")
    if seats := [(s.angle, root) for s in running.seats if s.balance and (root := flutters.get(s.balance))]:
        angle, worst = max(seats, key=lambda seat: seat[1].real)
        ratios = sorted(root.imag for _, root in seats)
        span = " to ".join(dict.fromkeys(f"{ratio:.2g}" for ratio in (ratios[0], ratios[-1])))
        place = round(math.degrees(angle) + 90) % 360
        yield safety(
            f"{len(seats)} pad(s) flutter, at {span} of the speed. The worst, {place}° from the load, grows "
            f"e-fold in {1 / (2 * math.pi * worst.real):.2g} turns."
        )


def coefficient_cautions(impedance: Array, gain: float) -> Iterator[Caution]:
    """`impedance` holds the stiffness in its real part, and the damping in its imaginary part."""
    for name, matrix, outcome in (
        ("stiffness", impedance.real, "the film pushes the journal further the way that it has moved"),
        ("damping", impedance.imag, "the film feeds a vibration of that frequency"),
    ):
        letter = "k" if name == "stiffness" else "c"
        direct = [letter + 2 * axis for axis, value in zip("xyz", np.diag(matrix), strict=True) if value < 0]
        principal = np.linalg.eigvalsh(matrix + matrix.T)
        if direct or principal[0] < -_GRID_ERROR * principal[-1]:
            where = f"in {' and '.join(direct)}" if direct else "along a line between the axes"
            yield safety(f"Negative {name} {where} at this whirl ratio: {outcome}.")
    if gain > _RESONANT_GAIN:
        yield numerics(
            "A pad's tilt is near resonance at this whirl ratio, so the coefficients are sensitive to every "
            "input and to the grid. `tribo converge` gives their numerical uncertainty."
        )


def film_cautions(inputs: SphericalPadInputs, running: SolvedGasBearing) -> Iterator[Caution]:
    if inputs.grid == "uniform":
        yield numerics(
            "This grid is coarser than the default; `tribo converge` gives its numerical uncertainty."
        )
    _, clearance, viscosity, _, ambient = inputs.scales
    # The Knudsen number goes as 1 / (p h). Its mean is weighted by the load that each place bears.
    loads = np.array([np.abs(pad.state.pressure - 1) * pad.pad.grid.area for pad in running.pads])
    gas = np.array([pad.state.pressure * pad.state.gap for pad in running.pads])
    loaded = float(loads.sum() / (loads / gas).sum()) if loads.any() else 1.0
    # A dimensionless bearing has no viscosity from which to estimate a mean free path.
    air = air_path(viscosity, ambient) / clearance if inputs.form == "dimensional" else inputs.knudsen
    yield from slip_cautions(inputs.knudsen, air, running.least_film, loaded)
