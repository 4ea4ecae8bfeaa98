"""A rarefied gas in a film: how slip at the walls changes its flow and its drag, and when to warn of that.

The Knudsen number is the mean free path over the film. The path is the viscous one, (μ / p) √(π R T / 2),
so it varies as 1 / p. Both laws are fits to the linearised BGK equation between diffuse walls, for Knudsen
numbers up to 30: oracles/film/kinetic.py solves that equation, and makes the constants again.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from tribo.errors import InputError
from tribo.model import Caution, Group, assumption

MOST_KNUDSEN = 10.0
AIR = 287.0 * 293.0  # pressure over density at room temperature; other gases differ by a small factor

_SLIP_LENGTH = 1.146649  # in mean free paths
_FLOW_TERMS = (0.7914, 10.25), (2.434, 0.3075)
_SHEAR_SCALE, _SHEAR_POWER = 0.4803, 1.109

_NOTICED = 0.01  # the Knudsen number at which the slip regime is taken to start
_MOST_NEGLECTED = 0.1  # of the flow
_GASES = 0.25, 8.0  # a real gas's path over that of air as viscous: from a cold refrigerant to hot hydrogen


def flow_factor(knudsen: Any) -> Any:
    """Q, the flow under a pressure gradient over that with no slip, within 0.16 %; of a number or an array.

        Q = 1 + Kn (6 × 1.1466 + Σ a ln(1 + b Kn))

    >>> round(flow_factor(1.0), 2)
    10.45
    """
    return 1 + knudsen * (6 * _SLIP_LENGTH + sum(a * _log(1 + b * knudsen) for a, b in _FLOW_TERMS))


def flow_exponent(knudsen: Any, factor: Any) -> Any:
    """d ln Q / d ln Kn, given Q."""
    return (factor - 1 + knudsen**2 * sum(a * b / (1 + b * knudsen) for a, b in _FLOW_TERMS)) / factor


def shear_factor(knudsen: Any) -> Any:
    """The drag of a sliding wall over that with no slip, within 0.35 %. It tends to 1 / (2 Kn).

    >>> round(shear_factor(1.0), 3)
    0.313
    """
    slip_length = 1 + (_SLIP_LENGTH - 1) / (1 + _SHEAR_SCALE * knudsen) ** _SHEAR_POWER
    return 1 / (1 + 2 * slip_length * knudsen)


def _log(value: Any) -> Any:
    """The logarithm. numpy is loaded late, as the models' declarations import this module at start-up."""
    if isinstance(value, float):
        return math.log(value)
    import numpy as np

    return np.log(value)


def air_path(viscosity: float, pressure: float) -> float:
    """The mean free path of air at room temperature.

    >>> round(air_path(1.8e-5, 1e5) * 1e9)
    65
    """
    return viscosity / pressure * math.sqrt(math.pi * AIR / 2)


def check_knudsen(knudsen: float) -> None:
    if not knudsen <= MOST_KNUDSEN * (1 + 1e-12):
        cause = f"is {knudsen:.3g} times the clearance; the limit is a Knudsen number of {MOST_KNUDSEN:g}"
        raise InputError(cause, field="mean_free_path")


def slip_cautions(path: float | None, air: float, thinnest: float, loaded: float) -> Iterator[Caution]:
    """The warnings about slip that every gas film gives.

    `path` is the mean free path that was given and `air` that of `air_path`, both at the ambient pressure.
    `thinnest` is the least film. `loaded` is the film that bears the load, times its pressure over ambient.
    """
    if path and path / thinnest > MOST_KNUDSEN * (1 + 1e-9):
        yield assumption(
            f"The Knudsen number reaches {path / thinnest:.3g} in the thinnest film, past the "
            f"{MOST_KNUDSEN:g} up to which slip is checked.",
            "unchecked",
        )
    if max(air, path or 0.0) / thinnest <= _NOTICED:
        return
    neglected = flow_factor(air / loaded) / flow_factor((path or 0.0) / loaded) - 1
    if not path:
        text = (
            f"For air the Knudsen number is {air / thinnest:.2g} in the thinnest film. Slip at the walls, "
            f"which is left out, would let about {neglected:.0%} more gas through: give mean_free_path."
        )
    elif not _GASES[0] <= path / air <= _GASES[1]:
        text = (
            f"mean_free_path is {path / air:.2g} times that of air at this viscosity and ambient pressure. "
            "It varies as one over the pressure: give its value there, or give reference_pressure."
        )
    else:
        return
    yield assumption(text, "invalid" if neglected > _MOST_NEGLECTED else None)


# Q is smooth, and constant in a film at rest, so checks at widely spaced Knudsen numbers cover those between.
KNUDSEN = Group(
    "knudsen_number",
    "Mean free path over the clearance; 0 with no slip",
    lambda inputs, outputs: inputs.knudsen,
    factor=30,
    step=0.01,
    of="mean_free_path",
)
