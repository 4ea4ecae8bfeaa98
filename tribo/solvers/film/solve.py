"""The rectangular squeeze plate, on a quarter of its area by symmetry."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from tribo.figures import Axis, Figure, Panel, Surface
from tribo.model import Caution, Solution, assumption
from tribo.solvers.film.gas import GasFilm
from tribo.solvers.film.grid import Array, Grid, stretched
from tribo.solvers.film.model import FilmCoreInputs, FilmCoreOutputs
from tribo.solvers.film.slip import AIR, air_path, flow_factor, slip_cautions

_CELLS = 40


def solve(inputs: FilmCoreInputs) -> Solution:
    side, number = min(inputs.length, inputs.width), inputs.squeeze_number
    cells = round(_CELLS * inputs.refinement)
    factor = flow_factor(inputs.knudsen)
    layer = 1 / math.sqrt(9 + number / factor)  # the depth, in shorter sides, to which an edge is felt
    along, across = (
        stretched(0, span, 2 * cells, 2 * layer / span, 2 * layer / span)[: cells + 1]
        for span in (inputs.length / side, inputs.width / side)
    )
    grid = Grid(along, across)
    film = GasFilm(grid, grid.edges("start", "low"), knudsen=inputs.knudsen)
    response = film.linearise(1.0, 1.0).perturb([-np.ones(grid.shape)], 1j * number)[0]
    impedance = 4 * grid.integrate(response) * inputs.ambient_pressure * side**2 / inputs.clearance
    outputs = FilmCoreOutputs(
        stiffness=float(impedance.real),
        damping=float(impedance.imag) / inputs.frequency,
        flow_factor=None if inputs.mean_free_path is None else factor,
    )
    warnings = tuple(_cautions(inputs, factor))
    return Solution(outputs, warnings, figures=lambda: (_figure(along * side, across * side, response),))


def _cautions(inputs: FilmCoreInputs, factor: float) -> Iterator[Caution]:
    gap, pressure = inputs.clearance, inputs.ambient_pressure
    yield from slip_cautions(inputs.mean_free_path, air_path(inputs.viscosity, pressure), gap, gap)
    if (inputs.mean_free_path or 0.0) > 0.1 * min(inputs.length, inputs.width):
        yield assumption(
            "The mean free path is over a tenth of the shorter side: gas escapes in free flight."
        )
    reynolds = pressure / AIR * inputs.frequency * gap**2 * factor / inputs.viscosity
    if reynolds > 1:
        yield assumption(
            f"For air the squeeze Reynolds number is {reynolds:.3g}, above 1, and gas inertia is left out."
        )


def _figure(along: Array, across: Array, response: Array) -> Figure:
    x, y = Axis("Along the length", "length"), Axis("Along the width", "length")
    panels = tuple(
        Panel(x, y, surface=Surface(along, across, part.T, Axis("(δp / p_a) / (δh / h)")), title=title)
        for title, part in (
            ("In phase with the motion", response.real),
            ("In phase with the velocity", response.imag),
        )
    )
    return Figure(
        "pressure", "The pressure under a quarter of the plate, from a corner to the centre.", panels
    )
