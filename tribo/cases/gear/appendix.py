"""The errata of the gear paper: each formula as printed, beside its correction and the solver's value."""

from __future__ import annotations

import math

import numpy as np

from tribo.cases.gear.designs import PAPER
from tribo.harness.planning.suite import Checker, Correction, Erratum, Suite, Tolerance
from tribo.solvers.gear.harmonic_balance import paper_coefficients
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.trajectory import Trajectory

BALANCE = "The five balance equations of Eq. 11, solved symbolically; the solver solves them numerically."
ERRATA = (
    Correction(
        title="The appendix's damping terms",
        printed="C has 224 ζ²W² − 224 ζ²W⁴; G has 224 ζ²W²; D and E have 3584 ζ⁴W⁴ + 832 ζ²W², and so on",
        corrected="C has −64 ζ²W² + 64 ζ²W⁴; G has −64 ζ²W²; D and E have −1024 ζ⁴W⁴ − 320 ζ²W², and so on",
        evidence=BALANCE + " The printed C, D and E are right only without damping.",
    ),
    Correction(
        title="The appendix's G and O",
        printed="G has +7 k1², and O = 2 − W²",
        corrected="G has −2 k1², and O = 2W² − 1",
        evidence=BALANCE,
    ),
    Correction(
        title="The appendix's numbering",
        printed="c1 to c4, and c5 to c8",
        corrected="c0 to c3 of Eq. 12, and c5 to c8 of Eq. 17; c4 and c9, of cos 2Wt, are missing",
        evidence="The first is the only one that is left when k1 and f1 vanish, so it is the mean.",
    ),
    Correction(
        title="The signs on the back flank",
        printed="c5 to c8 are c0 to c3 with k1 − f1 and k0 − f0",
        corrected="with f1 − k1 and f0 − k0",
        evidence="Without load the teeth rest at u = −1 on that flank; the printed c5 gives +1.",
    ),
    Correction(
        title="The forced term of Eqs. 14 and 16",
        printed="f1 / (W² √(W² + 4ζ²))",
        corrected="f1 / (W √(W² + 4ζ²))",
        evidence="Without damping, u'' = f1 cos Wt has the amplitude f1 / W².",
    ),
    Correction(
        title="The constants A and B of the flight",
        printed="values for which u and u' are both zero at the start of the flight",
        corrected="values for which u is ±1 and u' is that at the end of the contact",
        evidence="The teeth part at a flank, and move as they do so; the printed pieces cannot join.",
    ),
    Correction(
        title="The sign of the gear's torque in Eq. 6",
        printed="R1 J2 M1 − R2 J1 M2",
        corrected="R1 J2 M1 + R2 J1 M2, where M2 is the size of the load that resists the gear",
        evidence=(
            "In steady running the tooth force is M1 / R1 whatever the inertias. The printed sign gives that "
            "only if M2 is counted along the gear's rotation, which the text does not say."
        ),
    ),
)
SUITE = Suite(
    "gear-appendix", model="gear", title="Gear pair: the paper's formulas", source=PAPER, errata=ERRATA
)
ROUND_OFF = Tolerance("Both sides are exact, up to rounding.", relative=1e-9, absolute=1e-14)
F0, F1, K1, W = 0.3, 0.075, 0.2, 0.45


def printed_terms(z: float, k: float, w: float) -> tuple[float, ...]:
    """C, D, E, G and O as printed, with k0 = 1. The other capitals repeat these."""
    c, d, e = _undamped_terms(k, w)
    zz, ww = (z * w) ** 2, w * w
    shared = 3584 * zz**2 + zz * (832 - 1280 * ww - 128 * ww**2)
    g = 224 * zz - 4 + 32 * ww + 7 * k * k - 64 * ww**2
    return (
        c + 224 * zz * (1 - ww),
        d + shared + zz * k * k * (448 * ww - 368),
        e + shared + 80 * k * k * zz,
        g,
        2 - ww,
    )


def corrected_terms(z: float, k: float, w: float) -> tuple[float, ...]:
    c, d, e = _undamped_terms(k, w)
    zz, ww = (z * w) ** 2, w * w
    shared = -1024 * zz**2 + zz * (-320 + 1024 * ww - 1280 * ww**2)
    g = -64 * zz - 4 + 32 * ww - 2 * k * k - 64 * ww**2
    return (
        c - 64 * zz * (1 - ww),
        d + shared + zz * k * k * (64 - 128 * ww),
        e + shared - 64 * k * k * zz,
        g,
        2 * ww - 1,
    )


def _undamped_terms(k: float, w: float) -> tuple[float, float, float]:
    kk, ww = k * k, w * w
    common = -16 + 160 * ww - 528 * ww**2 + 640 * ww**3 - 256 * ww**4
    return (
        -4 + 36 * ww - 96 * ww**2 + 64 * ww**3 + kk * (1 - 4 * ww),
        common + kk * (16 - 112 * ww + 224 * ww**2 - 128 * ww**3) + kk**2 * (8 * ww - 3),
        common + kk * (8 - 40 * ww + 32 * ww**2) - kk**2,
    )


def _coefficients(terms: tuple[float, ...], z: float) -> list[float]:
    """c0 to c3, assembled as in the appendix."""
    c, d, e, g, o = terms
    drive = (K1 + F1) - K1 * (1 + F0)
    mean = e * (1 + F0) - 2 * K1 * c * (K1 + F1)
    return [mean / d, 8 * z * W * g * drive / d, 4 * c * drive / d, -48 * z * W * K1 * o * drive / d]


@SUITE.case("The two-harmonic solution", "exact", any_solver=False)
def two_harmonics(checker: Checker) -> None:
    r"""With $k_0 = 1$, $p = f_1 - k_1 f_0$ and $z = \zeta W$, the coefficients of Eq. 12 are

    $$c_0 = 1 + f_0 - \frac{2 k_1 C p}{D}, \quad c_1 = \frac{8 z G p}{D}, \quad c_2 = \frac{4 C p}{D}, \quad
    c_3 = -\frac{48 z k_1 O p}{D}, \quad c_4 = -\frac{2 k_1 S p}{D}$$

    where, corrected,

    $$C = (k_1^2 - 4 (1 - W^2)(1 - 4 W^2))(1 - 4 W^2) - 64 z^2 (1 - W^2)$$

    $$G = -4 (1 - 4 W^2)^2 - 64 z^2 - 2 k_1^2, \quad O = 2 W^2 - 1, \quad
    S = k_1^2 - 4 (1 - W^2)(1 - 4 W^2) + 32 z^2$$

    $$D = D_0 - 1024 z^4 + z^2 (1024 W^2 - 1280 W^4 - 320) + k_1^2 z^2 (64 - 128 W^2)$$

    and $D_0$ is the printed $D$ at $\zeta = 0$. The checks are at $f_0 = 0.3$, $f_1 = 0.075$, $k_1 = 0.2$ and
    $W = 0.45$. Without damping the printed formulas are right.
    """
    ours = paper_coefficients(GearMesh(0.0, W, F0, (K1,), (F1,)))
    printed = _coefficients(printed_terms(0.0, K1, W), 0.0)
    for n in (0, 2):
        checker.compare(f"undamped c{n}", ours[n], printed[n], ROUND_OFF, evidence="reproduction")
    z = 0.048
    ours, terms = paper_coefficients(GearMesh(z, W, F0, (K1,), (F1,))), corrected_terms(z, K1, W)
    pairs = zip(_coefficients(printed_terms(z, K1, W), z), _coefficients(terms, z), strict=True)
    for n, (wrong, right) in enumerate(pairs):
        checker.compare(f"damped c{n}", ours[n], right, ROUND_OFF, erratum=Erratum(wrong, BALANCE))
    s = K1**2 - 4 * (1 - W**2) * (1 - 4 * W**2) + 32 * (z * W) ** 2
    checker.compare("damped c4", ours[4], -2 * K1 * s * (F1 - K1 * F0) / terms[1], ROUND_OFF)


@SUITE.case("The flight", "exact", any_solver=False)
def flight(checker: Checker) -> None:
    """Teeth that never touch, under no preload, ripple with the forced term of Eq. 14 alone."""
    z, load = 0.048, 0.05
    mesh = GearMesh(z, W, 0.0, (K1,), (load,))
    u, v = Trajectory(mesh, (0.0, 0.0), 40).at(np.array([39.0, 39.5]) * mesh.duration)
    amplitude = math.hypot(u[0] - u[1], (v[0] - v[1]) / W) / 2
    corrected = load / (W * math.hypot(W, 2 * z))
    erratum = Erratum(
        corrected / W, "The integrator, which does not use Eq. 14, gives the corrected amplitude."
    )
    checker.compare("amplitude", amplitude, corrected, ROUND_OFF, erratum=erratum)
