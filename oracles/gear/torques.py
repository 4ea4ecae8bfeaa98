"""Write the table of reference/gear-torques: python oracles/gear/torques.py

Real pairs whose torques fluctuate, or whose damper acts only in contact, by the two shafts' equations.
"""

from __future__ import annotations

from integrated import TABLES, pair_row, write

PAIR = (0.05, (25, 50), 35.24, (5e-4, 8e-3), 100, 8000, 300, [0.15], [0], 100, [2], [180])
RESONANT = (*PAIR[:5], 10500, *PAIR[6:])
SLOW = (0.08, (24, 36), 33.83, (6e-4, 3e-3), 40, 3000, 260, [0.2], [20], 120, [1.5], [90])
CRAWLING = (*SLOW[:5], 750, *SLOW[6:])
IDLING = (0.08, (24, 36), 33.83, (6e-4, 3e-3), 8, 3000, 260, [0.1], [0], 20, [0.5], [0])
TIGHT = (0.08, (19, 73), 17.85, (4e-5, 6e-3), 4, 13000, 150, [0.2], [30], 8, [3, 0.5], [0, 70])
NONE = (0, [], [])
# name: the pair; the order, amplitudes [N m] and phases of each shaft's torque; damping in contact only
CASES = {
    "pinion, at the mesh frequency": (PAIR, (25, [20, 5], [30, -60]), NONE, False),
    "both, at the mesh frequency": (RESONANT, (25, [10], [0]), (50, [60], [120]), False),
    "pinion, second order": (SLOW, (2, [15, 6], [0, 45]), NONE, False),
    "both, at orders of their own": (SLOW, (4, [10], [10]), (9, [25], [70]), False),
    "low speed, steady": (CRAWLING, NONE, NONE, False),
    "low speed, gear's fourth order": (CRAWLING, NONE, (4, [20], [40]), False),
    "low speed, contact damping": (CRAWLING, NONE, NONE, True),
    "low speed, teeth part": (CRAWLING, (6, [42], [0]), NONE, True),
    "rattle at idle": (IDLING, (6, [16], [0]), NONE, True),
    "contact damping, teeth part": (RESONANT, NONE, NONE, True),
    "contact damping, both flanks": (TIGHT, NONE, NONE, True),
}
TORQUES = [f"{name}_{part}" for name in ("torque", "gear_torque")
           for part in ("order", "variation [N*m]", "harmonics [N*m]", "phases [deg]")]  # fmt: skip


def torque_cells(*shafts: tuple) -> list[list]:
    return [
        x for order, sizes, phases in shafts for x in ([order] * bool(order), sizes[:1], sizes[1:], phases)
    ]


def main() -> None:
    rows = [["case", *TORQUES, "damping_acts", *map(str.strip, TABLES["pairs"][3].split(",")[:-2])]]
    for name, (pair, pinion, gear, contact_only) in CASES.items():
        found = pair_row(*pair, (pinion, gear), contact_only)[:-2]
        rows.append([name, *torque_cells(pinion, gear), ["in-contact"] * contact_only, *found])
    write("gear-torques", rows)


if __name__ == "__main__":
    main()
