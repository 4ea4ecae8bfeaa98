"""The 41 integrals of Kim's appendix, as printed, with the five corrections.

The names follow the paper: `nu` and `nl` are the wave numbers of the upper and lower faces, `wu` and `wl`
their speeds, and `pu` and `pl` the phases of their wear waves. An integrand is a product of the factors in
`factors`.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import cos, pi, sin
from typing import Any

import numpy as np


@dataclass(frozen=True)
class AppendixState:
    nu: float
    nl: float
    wu: float
    wl: float
    pu: float
    pl: float
    t: float

    def waves(self) -> dict[str, tuple[float, float]]:
        """Each periodic factor as the n and a of sin(n theta - a)."""
        return {
            "c": (1, -pi / 2),
            "su": (self.nu, self.wu * self.t),
            "sl": (self.nl, self.wl * self.t),
            "wu": (self.nu, self.wu * self.t / 2 + self.pu),
            "wl": (self.nl, self.wl * self.t / 2 - self.pl),
        }

    def factors(self, theta: Any) -> dict[str, Any]:
        return {"x": theta} | {name: np.sin(n * theta - a) for name, (n, a) in self.waves().items()}


def printed(state: AppendixState) -> dict[str, tuple[str, float]]:
    """Each form's integrand and printed value."""
    nu, nl, wu, wl, pu, pl, t = state.nu, state.nl, state.wu, state.wl, state.pu, state.pl, state.t
    same, adjacent = nu == nl, abs(nu - nl) == 1
    au, al = wu * t / 2 + pu, wl * t / 2 - pl

    def with_cosine(n: float, a: float) -> float:
        return -pi * (pi * sin(a) + cos(a) / (n + 1)) if n == 1 else 2 * pi * n / (1 - n**2) * cos(a)

    def with_square(n: float, a: float) -> float:
        return -4 * pi / n * (pi * cos(a) + sin(a) / n)

    if same:
        k1u = pi * cos((wu - wl) * t) + sin((wu + wl) * t) / (2 * nu)
        k6l = pi * cos((wu / 2 - wl) * t + pu) + sin((wu + wl / 2) * t + pu) / (2 * nu)
        k6u = pi * cos((wu - wl / 2) * t + pl) + sin((wu + wl / 2) * t - pl) / (2 * nu)
    else:
        k1u = -sin((wu - wl) * t) / (nu - nl) + sin((wu + wl) * t) / (nu + nl)
        k6l = sin((wu + wl / 2) * t + pu) / (nu + nl) + sin((wu / 2 - wl) * t + pu) / (nu - nl)
        k6u = sin((wl / 2 - wu) * t - pl) / (nu - nl) + sin((wu + wl / 2) * t - pl) / (nu + nl)
    return {
        "K14": ("su su wl", -(2 * nu == nl) * pi / 2 * sin(pl - (2 * wu - wl / 2) * t)),
        "K15": ("sl sl wu", (2 * nl == nu) * pi / 2 * sin(pu + (wu / 2 - 2 * wl) * t)),
        "K16": ("su sl wu", -(2 * nu == nl) * pi / 2 * sin(pu + (3 * wu / 2 - wl) * t)),
        "K17": ("su sl wl", (nu == 2 * nl) * pi / 2 * sin(pl + (wu - 3 * wl / 2) * t)),
        "K18": ("sl wu", same * pi * cos((wu / 2 - wl) * t + pu)),
        "K19": ("su wl", same * pi * cos((wl / 2 - wu) * t - pl)),
        "K20": ("sl wl", pi * cos(wl * t / 2 + pl)),
        "K21": ("su wu", pi * cos(wu * t / 2 - pu)),
        "K26": ("wu c c", -(nu == 2) * pi / 2 * sin(au)),
        "K27": ("wl c c", -(nl == 2) * pi / 2 * sin(al)),
        "K28": ("wu c", -(nu == 1) * pi * sin(au)),
        "K29": ("wl c", -(nl == 1) * pi * sin(al)),
        "K30": ("su wu c", -(2 * nu == 1) * pi / 2 * cos(3 * wu * t / 2 + pu)),
        "K31": ("sl wl c", -(2 * nl == 1) * pi / 2 * cos(3 * wl * t / 2 - pl)),
        "K32": ("su wl c", adjacent * pi / 2 * cos(pl + (wu - wl / 2) * t)),
        "K33": ("sl wu c", adjacent * pi / 2 * cos(pu + (wu / 2 - wl) * t)),
        "K01": ("wu wu wl", -(2 * nu == nl) * pi / 2 * sin((wu - wl / 2) * t + 2 * pu + pl)),
        "K02": ("wu wl wl", (2 * nl == nu) * pi / 2 * sin((wu / 2 - wl) * t + pu + 2 * pl)),
        "K03": ("wu wl", same * pi * cos((wu - wl) * t / 2 + pu + pl)),
        "K04": ("wu wl c", adjacent * pi / 2 * cos((wu - wl) * t / 2 + pu + pl)),
        "K1u": ("su sl x", pi * k1u),
        "K2l": ("sl c x", with_cosine(nl, wl * t)),
        "K2u": ("su c x", with_cosine(nu, wu * t)),
        "K3l": ("wl c x", with_cosine(nl, al)),
        "K3u": ("wu c x", with_cosine(nu, au)),
        "K4l": ("sl x", -2 * pi / nl * cos(wl * t)),
        "K4u": ("su x", -2 * pi / nu * cos(wu * t)),
        "K5l": ("sl wl x", pi * (pi * cos(wl * t / 2 + pl) + sin(3 * wl * t / 2 - pl) / (2 * nu))),
        "K5u": ("su wu x", pi * (pi * cos(wu * t / 2 - pu) + sin(3 * wu * t / 2 + pu) / (2 * nu))),
        "K6l": ("sl wu x", pi * k6l),
        "K6u": ("su wl x", pi * k6u),
        "K7l": ("sl x x", with_square(nl, wl * t)),
        "K7u": ("su x x", with_square(nu, wu * t)),
        "J7l": ("wl x x", with_square(nl, al)),
        "J7u": ("wu x x", with_square(nu, au)),
        "K8l": ("wl x", -2 * pi / nl * cos(al)),
        "K8u": ("wu x", -2 * pi / nu * cos(au)),
        "K9l": ("sl sl x", pi * (pi + sin(2 * wl * t) / (2 * wl))),
        "K9u": ("su su x", pi * (pi + sin(2 * wu * t) / (2 * wu))),
        "J9l": ("wl wl x", pi * (pi + sin(wl * t - 2 * pl) / (2 * nl))),
        "J9u": ("wu wu x", pi * (pi + sin(wu * t + 2 * pu) / (2 * nu))),
    }


def corrected(state: AppendixState) -> dict[str, float]:
    """The five forms that are wrong as scanned."""
    nu, nl, wu, wl, pu, pl, t = state.nu, state.nl, state.wu, state.wl, state.pu, state.pl, state.t
    difference = (wu / 2 - wl) * t + pu
    slow = pi * cos(difference) if nu == nl else sin(difference) / (nl - nu)
    return {
        "K14": -(2 * nu == nl) * pi / 2 * sin(pl + (2 * wu - wl / 2) * t),
        "K5l": pi * (pi * cos(wl * t / 2 + pl) + sin(3 * wl * t / 2 - pl) / (2 * nl)),
        "K6l": pi * (slow + sin((wu / 2 + wl) * t + pu) / (nu + nl)),
        "K9l": pi * (pi + sin(2 * wl * t) / (2 * nl)),
        "K9u": pi * (pi + sin(2 * wu * t) / (2 * nu)),
    }
