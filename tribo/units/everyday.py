"""The units of nearly every input file, so that a command need not wait half a second for pint to load.

pint stays the authority: it knows every other name, and a test holds each entry here to its value.
"""

from __future__ import annotations

import math

Root = tuple[float, dict[str, float]]  # a size, and powers of pint's root units

_INCH, _POUND = 0.0254, 453.59237  # pint's root unit of mass is the gram
_POUND_FORCE = _POUND * 9.80665
_PSI = _POUND_FORCE / _INCH**2
_BY_DIMENSION: dict[tuple[tuple[str, int], ...], dict[str, float]] = {
    (("meter", 1),): {"m": 1, "mm": 1e-3, "um": 1e-6, "μm": 1e-6, "in": _INCH, "thou": _INCH / 1000},
    (("meter", 3),): {"L": 1e-3, "mL": 1e-6},
    (("gram", 1),): {"kg": 1e3, "pound": _POUND},
    (("second", 1),): {"s": 1, "ms": 1e-3, "min": 60, "h": 3600},
    (("second", -1),): {"Hz": 1, "kHz": 1e3},
    (("radian", 1),): {"rad": 1, "mrad": 1e-3, "urad": 1e-6, "deg": math.pi / 180, "revolution": 2 * math.pi},
    (("radian", 1), ("second", -1)): {"rpm": math.pi / 30},
    (("kelvin", 1),): {"K": 1, "delta_degC": 1, "delta_degF": 5 / 9},
    (("gram", 1), ("meter", 1), ("second", -2)): {
        "N": 1e3, "kN": 1e6, "MN": 1e9, "GN": 1e12, "force_pound": _POUND_FORCE,
    },
    (("gram", 1), ("meter", -1), ("second", -2)): {
        "mPa": 1, "Pa": 1e3, "kPa": 1e6, "MPa": 1e9, "GPa": 1e12, "bar": 1e8, "psi": _PSI,
    },
    (("gram", 1), ("meter", -1), ("second", -1)): {"centipoise": 1, "reyn": _PSI, "ureyn": _PSI / 1e6},
    (("meter", 2), ("second", -1)): {"cSt": 1e-6},
    (("gram", 1), ("meter", 2), ("second", -2)): {"J": 1e3, "kJ": 1e6, "MJ": 1e9},
    (("gram", 1), ("meter", 2), ("second", -3)): {"W": 1e3, "hp": 550 * 12 * _INCH * _POUND_FORCE},
    (): {"percent": 0.01},
}  # fmt: skip

EVERYDAY: dict[str, Root] = {
    name: (float(size), dict(powers))
    for powers, sizes in _BY_DIMENSION.items()
    for name, size in sizes.items()
}
