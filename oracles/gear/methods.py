"""Write the table of reference/gear-method-pairs: python oracles/gear/methods.py

Real pairs that use many options at once, for each of the three methods, by the two shafts' equations.
"""

from __future__ import annotations

from integrated import TABLES, pair_row, write
from torques import NONE, TORQUES, torque_cells

# In the order of `pair_row`'s arguments.
SMALL = (
    0.12,
    (20, 40),
    9.4,
    (1.5e-6, 2e-5),
    1.5,
    42000,
    200,
    [0.2, 0.05],
    [0, 50],
    60,
    [0.6, 0.1],
    [160, 20],
)
MEDIUM = (
    0.06,
    (25, 50),
    35.24,
    (5e-4, 8e-3),
    100,
    10500,
    300,
    [0.15, 0.05],
    [0, 40],
    100,
    [2, 0.3],
    [180, 60],
)
LARGE = (0.17, (30, 120), 169.1, (1.2, 190), 9e4, 260, 2900, [0.3, 0.08], [0, -70], 500, [20, 6], [30, 100])
GEARED_UP = (0.02, (45, 18), 84.6, (0.03, 9e-4), -900, 7000, 900, [0.05], [0], 400, [1], [0])
BALANCE, TRANSIENT = {"method": "harmonic-balance", "harmonics": 12}, {"method": "transient", "periods": 7}
# name: the pair; each shaft's torque, as in torques.py; damping in contact only; the method
CASES = {
    "small, balanced": (SMALL, NONE, (40, [0.9], [70]), False, BALANCE),
    "medium, balanced": (MEDIUM, (25, [25, 5], [30, 0]), NONE, True, BALANCE),
    "medium, transient": (MEDIUM, (25, [25, 5], [30, 0]), (50, [60], [120]), True, TRANSIENT),
    "large, transient": (LARGE, (30, [2e4], [0]), NONE, False, TRANSIENT),
    "large, settled": (LARGE, (6, [3e4], [45]), NONE, False, {}),
    "medium, settled": (MEDIUM, (5, [30], [0]), NONE, True, {}),
    "geared up, settled": (GEARED_UP, NONE, NONE, False, {}),
}


def main() -> None:
    method = ["method", "harmonics", "periods"]
    headings = map(str.strip, TABLES["pairs"][3].split(",")[:-2])
    scaled = ["min_displacement", "max_displacement", "amplitude"]
    rows = [["case", *method, *TORQUES, "damping_acts", *headings, *scaled]]
    for name, (pair, pinion, gear, contact_only, how) in CASES.items():
        found = pair_row(*pair, (pinion, gear), contact_only, how.get("periods", 0), scaled=True)
        given = [[how[key]] if key in how else [] for key in method] + torque_cells(pinion, gear)
        rows.append([name, *given, ["in-contact"] * contact_only, *found])
    write("gear-method-pairs", rows)


if __name__ == "__main__":
    main()
