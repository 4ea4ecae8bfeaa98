"""Saybolt Universal seconds, which are not in proportion to kinematic viscosity, and so are no unit."""

from __future__ import annotations

from tribo.errors import InputError
from tribo.names import fold

_NAMES = {"sus", "ssu", "saybolt", "sayboltseconds", "sayboltuniversalseconds", "secondssaybolt", "ssaybolt"}
LEAST = 32.0  # seconds: the viscometer's range starts here


def is_saybolt(unit: str) -> bool:
    return fold(unit) in _NAMES


def from_saybolt(seconds: float) -> float:
    """In m²/s, by the relation of ASTM D2161 at 100 °F, known at second hand. At 210 °F it is 0.7 % high.

    >>> round(from_saybolt(150) * 1e6, 1)
    31.9
    """
    if not LEAST <= seconds <= 1e7:
        raise InputError(f"must be from {LEAST:g} to 1e7 Saybolt seconds")
    cst = seconds / 4.6324
    for _ in range(100):
        cst = (
            seconds - (1 + 0.03264 * cst) * 1e5 / (3930.2 + 262.7 * cst + 23.97 * cst**2 + 1.646 * cst**3)
        ) / 4.6324
    return cst * 1e-6
