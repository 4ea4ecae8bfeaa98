"""Write the table of `film-plate-series` from the exact series: python oracles/film/plate_series.py

With sides 1 and a, ∇²p = jσ (p − 1) and p = 0 on the edges. A sine series across the shorter side leaves
an ordinary equation along the longer, whose integral is closed.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).parents[1]))
from writing import write_lines

WIDTH, CLEARANCE, VISCOSITY, AMBIENT = 1e-3, 5e-6, 18.3e-6, 1e5
TABLE = Path(__file__).parents[2] / "reference" / "film-plate-series" / "table.csv"


def impedance(aspect: float, frequency: float) -> tuple[float, float]:
    omega = 2 * np.pi * frequency
    number = 12 * VISCOSITY * omega * WIDTH**2 / (AMBIENT * CLEARANCE**2)
    wave = np.pi * np.arange(1, 400_001, 2)
    decay = np.sqrt(wave**2 + 1j * number)
    total = np.sum(8 / wave**2 * 1j * number / decay**2 * (aspect - 2 * np.tanh(decay * aspect / 2) / decay))
    total *= AMBIENT * WIDTH**2 / CLEARANCE
    return total.real, total.imag / omega


def main() -> None:
    lines = ["length [mm],frequency [Hz],stiffness [N/m],damping [N*s/m]"]
    for aspect in (1, 2, 20):
        for frequency in (10, 1000, 30_000, 100_000, 3_000_000, 100_000_000):
            stiffness, damping = impedance(aspect, frequency)
            lines.append(f"{aspect},{frequency},{stiffness:.7g},{damping:.7g}")
    write_lines(TABLE, lines)


if __name__ == "__main__":
    main()
