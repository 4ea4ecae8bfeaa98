"""Rough faces and their temperature, against closed forms."""

from __future__ import annotations

import math
from statistics import NormalDist

import numpy as np

from tribo.cases.face_seal.designs import (
    AREA,
    HIGH,
    HOOP,
    HOOP_WIDTH,
    INNER,
    LOW,
    OUTER,
    SPEED,
    VISCOSITY,
    WATER,
    parallel_leakage,
    wave,
)
from tribo.harness.planning.suite import Checker, Suite, Tolerance

SUITE = Suite(
    "face-seal-contact",
    model="face-seal",
    title="Face seal: contact and temperature",
    text="The checks verify that the laws of a rough gap are solved right. No measurement tests the laws.",
)
EXACT = Tolerance("The reference is exact, and flat faces need a grid only across the radius.", relative=1e-3)
STRENGTH, FRICTION = 2.6e8, 0.1
FIRST_MOMENT = 2 * math.pi * (OUTER**3 - INNER**3) / 3  # the integral of r dA


def shear_factor(ratio: float) -> float:
    """Patir and Cheng's factor, by quadrature: the mean of h / gap, for gaps over a hundredth of sigma."""
    from scipy.integrate import quad

    z = ratio / 3
    closed = max(1 - z * z, 0) ** 3
    rest = quad(lambda gap: ((1 - (gap - z) ** 2) ** 3 - closed) / gap, max(z - 1, 0), z + 1)[0]
    return 35 / 32 * z * (rest + closed * math.log(300 * (z + 1)))


@SUITE.case("Flat rough faces", "exact", any_solver=True)
def flat(checker: Checker) -> None:
    r"""Between flat faces the liquid's pressure is logarithmic at any film, so the asperities carry a known
    part $F_c$ of the closing force, which is also the margin to opening.
    With $\Phi$ the normal distribution and $H = h / \sigma$,

    $$ H = -\Phi^{-1} \left( \frac{F_c}{S A} \right), \quad
    Q = \frac{\pi \phi_x h^3 \Delta p}{6 \mu \ln(r_o / r_i)}, \quad
    T = \frac{\pi \mu \omega \phi_f (r_o^4 - r_i^4)}{2 h} + f \frac{F_c}{A} \int r \, dA $$
    """
    lifted = math.pi * OUTER**2 - AREA / (2 * math.log(OUTER / INNER))
    for ratio, roughness, strength in ((0.53, 1e-7, STRENGTH), (0.9, 3e-7, 2e7)):
        contact = (ratio * AREA - lifted) * (HIGH - LOW)
        height = -NormalDist().inv_cdf(contact / (strength * AREA))
        film = height * roughness
        shear = math.pi * VISCOSITY * SPEED * (OUTER**4 - INNER**4) * shear_factor(height) / (2 * film)
        run = checker.solve(
            **WATER,
            balance_ratio=ratio,
            roughness=roughness,
            contact_strength=strength,
            contact_friction=FRICTION,
        )
        for output, expected in {
            "contact_force": contact,
            "opening_margin": contact,
            "pv": (ratio - 0.5) * (HIGH - LOW) * SPEED * (INNER + OUTER) / 2,
            "min_film_thickness": film,
            "leakage": parallel_leakage(film**3 * (1 - 0.9 * math.exp(-0.56 * height))),
            "friction_torque": shear + FRICTION * contact / AREA * FIRST_MOMENT,
            "axial_stiffness": strength * AREA * NormalDist().pdf(height) / roughness,
        }.items():
            checker.expect(f"{output}, balance {ratio}", run, output, expected, EXACT)


@SUITE.case("Wear follows the contact", "exact", any_solver=True)
def wear(checker: Checker) -> None:
    r"""Narrow flat faces carry $F_c = A \Delta p (B - 1/2)$ on their asperities, whatever has worn. So they
    lose the depth $w f \omega r \Delta p (B - 1/2) t$. The film's shear, here five times the asperities'
    friction, wears nothing.
    """
    seal = WATER | HOOP | {"speed": 30.0, "viscosity": 0.004, "balance_ratio": 0.9, "roughness": 2e-7}
    run = checker.solve(
        **seal,
        contact_strength=STRENGTH,
        contact_friction=FRICTION,
        stator_wear_coefficient=1e-17,
        running_time=3.6e6,
        refinement=0.25,
    )
    depth = 1e-17 * FRICTION * 30.0 * (HIGH - LOW) * 0.4 * 3.6e6
    checker.expect(
        "depth", run, "wear_depth", depth, Tolerance("The face's curvature adds about 0.1 %.", relative=0.005)
    )


@SUITE.case("The mixed film becomes the smooth one", "property", any_solver=True, origin="self")
def vanishing(checker: Checker) -> None:
    """A floating, coned, warm seal with a cavitating wave, with a roughness of 1 nm and with none."""
    seal = WATER | wave("stator", 2, 3e-7) | {"balance_ratio": 0.8, "coning": 1e-4, "thermal_coning": 1e-6}
    rough, smooth = (checker.solve(**seal, **more, refinement=0.25) for more in ({"roughness": 1e-9}, {}))
    same = Tolerance("At a thousandth of the film, roughness adds a millionth to the shear.", relative=1e-4)
    for output in ("leakage", "friction_torque", "min_film_thickness"):
        checker.compare(output, rough[output] / smooth[output], 1, same, at=[rough, smooth], drift=1e-5)


@SUITE.case("The temperature of narrow rings", "exact", any_solver=True)
def temperature(checker: Checker) -> None:
    r"""Two like rings of width $b$ and length $L$ share an even flux $q$. With $\lambda \tan\lambda = \alpha
    b / k$ for the heat transfer coefficient $\alpha$, the rise at the distance $x b$ from the dry edge is

    $$ \frac{q b}{k} \sum_\lambda \frac{2 \sin\lambda \, \cos\lambda x}
    {\lambda (2 \lambda + \sin 2\lambda) \tanh(\lambda L / b)} $$

    Water boils at 372.7559 K under 1 bar, which is a test value of IAPWS-IF97. Its viscosity is that of
    Vogel's equation.
    """
    from scipy.optimize import brentq

    width, length, conductivity, transfer, film, cold, speed = HOOP_WIDTH, 2e-3, 15.0, 3e4, 1e-6, 300.0, 30.0
    biot = transfer * width / conductivity
    roots = np.array(
        [
            brentq(lambda x: x * math.sin(x) - biot * math.cos(x), n * math.pi, (n + 0.5) * math.pi)
            for n in range(60)
        ]
    )
    terms = width / conductivity * 2 * np.sin(roots) / (roots * (2 * roots + np.sin(2 * roots)))
    terms /= np.tanh(roots * length / width)
    mean, edge, flux = terms @ (np.sin(roots) / roots), terms.sum(), VISCOSITY * speed**2 / film

    def thinning(rise: float) -> float:
        return math.exp(578.919 / (cold + rise - 137.546) - 578.919 / (cold - 137.546))

    rise = brentq(lambda rise: mean * flux * thinning(rise) - rise, 0, 300)
    rings = {f"{face}_conductivity": conductivity for face in ("stator", "rotor")}
    rings |= {"stator_length": length, "rotor_length": length, "heat_transfer_coefficient": transfer}
    run = checker.solve(
        **WATER | HOOP | rings | {"speed": speed}, clearance=film, liquid_temperature=cold, liquid="water"
    )
    degrees = Tolerance(
        "A thousandth of the rise, for the face's curvature, and as much again.", absolute=0.002 * rise
    )
    checker.expect("mean", run, "face_temperature", cold + rise, degrees)
    checker.expect("viscosity", run, "film_viscosity", VISCOSITY * thinning(rise), EXACT)
    checker.expect("margin", run, "boiling_margin", 372.7559 - cold - rise * edge / mean, degrees)
