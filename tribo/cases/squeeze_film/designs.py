"""Miller & Green's damper in coherent SI, and the scales that make its results dimensionless."""

from __future__ import annotations

from typing import Any

MODES = ("axial", "tilt")
RING: dict[str, Any] = {
    "inner_radius": 0.032,
    "outer_radius": 0.04,
    "clearance": 2e-6,
    "viscosity": 1.8e-5,
    "ambient_pressure": 1e5,
}
SUPPORT: dict[str, dict[str, Any]] = {
    "axial": {"mass": 1.0, "support_stiffness": 5e7, "support_damping": 300.0},
    "tilt": {"inertia": 8e-4, "support_stiffness": 4e4, "support_damping": 0.24},
}
VELOCITY = {"axial": 0.002, "tilt": 0.05}
FILM_TIME = 0.864  # 12 mu r_o^2 / (p_a h^2), in seconds
UNIT_STIFFNESS = {"axial": 8e7, "tilt": 1.28e5}  # p_a r_o^2 / h and p_a r_o^4 / h


def ring(mode: str, ratio: float = 0.8) -> dict[str, Any]:
    """The paper's film, at any radius ratio."""
    return RING | {"mode": mode, "inner_radius": ratio * RING["outer_radius"]}
