"""Kim's appendix against quadrature, and our own expansion of the integral of the film's cube."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np

from tribo.cases.face_seal.designs import PAPER, WATER, parallel_leakage, wave
from tribo.cases.face_seal.forms import AppendixState, corrected, printed
from tribo.harness.planning.suite import Checker, Correction, Erratum, Inference, Suite, Tolerance

ERRATA = {
    "K14": Correction(
        title="K14: a sign",
        printed="sin(φl − [2Ωu − Ωl/2] t)",
        corrected="sin(φl + [2Ωu − Ωl/2] t)",
        evidence="su² = (1 − cos(2 nu θ − 2 Ωu t)) / 2. With nl = 2 nu, its product with wl integrates to "
        "−(π/2) sin(2 Ωu t − Ωl t / 2 + φl). Quadrature agrees.",
    ),
    "K5l": Correction(
        title="K5l: the other face's wave number",
        printed="sin(3 Ωl t / 2 − φl) / (2 nu)",
        corrected="sin(3 Ωl t / 2 − φl) / (2 nl)",
        evidence="Both factors belong to the lower face, so their sum term has the wave number 2 nl, as "
        "that of K5u has 2 nu. Quadrature agrees.",
    ),
    "K6l": Correction(
        title="K6l: the half on the wrong speed, and a sign",
        printed="sin([Ωu + Ωl/2] t + φu) in both branches; nu − nl under the difference term",
        corrected="sin([Ωu/2 + Ωl] t + φu); nl − nu",
        evidence="The sum term's phase is the sum of the phases of sl and wu, Ωl t and Ωu t / 2 + φu; the "
        "printed bracket is that of K6u. The difference term integrates to −π sin(phase) / (nu − nl), as in "
        "K1u. Quadrature agrees only with both changes.",
    ),
    **{
        f"K9{face}": Correction(
            title=f"K9{face}: the speed for the wave number",
            printed=f"sin(2 Ω{face} t) / (2 Ω{face})",
            corrected=f"sin(2 Ω{face} t) / (2 n{face})",
            evidence="The integral of θ cos(2 n θ − 2 Ω t) is −(π / n) sin(2 Ω t). The printed term has the "
            "dimension of time, and J9 has 2 n in the same place. Quadrature agrees.",
        )
        for face in "lu"
    },
}
SUITE = Suite(
    "face-seal-appendix",
    model="face-seal",
    title="Face seal: Kim's appendix",
    text="The paper's film equation and results are lost to us, and only its integrals can be checked. They "
    "test the paper, not a solver. We cannot tell a misprint from a misreading by the scan.",
    source=PAPER,
    errata=tuple(ERRATA.values()),
    inferred=(
        Inference(
            name="The integrand of each form",
            value="A product of su, sl, wu, wl, cos θ and θ",
            evidence="The appendix gives only the results. Each integrand is the product that yields the "
            "printed selection rule and phase, for every pair of wave numbers from 1 to 4.",
        ),
    ),
)
QUADRATURE = Tolerance("Gauss quadrature of these integrands is exact to rounding.", absolute=1e-9)
MOTIONS = ((1.3, 0.7, 0.4, 1.1, 0.9), (-2.9, 4.1, 2.3, -0.6, 1.7))
STATES = [AppendixState(nu, nl, *motion) for nu in range(1, 5) for nl in range(1, 5) for motion in MOTIONS]
HALF_WAVES = [AppendixState(0.5, 0.5, *motion) for motion in MOTIONS]
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(64)
THETA, WEIGHTS = math.pi * (_POINTS + 1), math.pi * _WEIGHTS


@SUITE.case("The 41 K and J forms", "exact", any_solver=False, apart="identity")
def forms(checker: Checker) -> None:
    r"""Each form is the integral over one turn of the product named beside it, where $x = \theta$,
    $c = \cos\theta$, and

    $$ s_u = \sin(n_u \theta - \Omega_u t), \quad s_l = \sin(n_l \theta - \Omega_l t) $$

    $$ w_u = \sin(n_u \theta - \Omega_u t / 2 - \phi_u), \quad
    w_l = \sin(n_l \theta - \Omega_l t / 2 + \phi_l) $$

    Each is compared with quadrature for all pairs of wave numbers from 1 to 4, with two sets of speeds and
    phases. A row shows the largest difference in those 32 states; an erratum shows it for the printed form
    too. K30 and K31 vanish for whole waves, so they are also tried at half a wave. The corrections follow
    from $2 \sin A \sin B = \cos(A - B) - \cos(A + B)$ and

    $$ \int_0^{2\pi} \theta \cos(m \theta - a) \, d\theta = -\frac{2\pi}{m} \sin a $$
    """
    known = {state: (printed(state), corrected(state), state.factors(THETA)) for state in STATES + HALF_WAVES}
    for name, (integrand, _) in printed(STATES[0]).items():
        misfit = printed_misfit = 0.0
        for state in STATES + HALF_WAVES * (name in ("K30", "K31")):
            as_printed, mended, factors = known[state]
            integral = float(WEIGHTS @ math.prod(factors[factor] for factor in integrand.split()))
            misfit = max(misfit, abs(mended.get(name, as_printed[name][1]) - integral))
            printed_misfit = max(printed_misfit, abs(as_printed[name][1] - integral))
        erratum = Erratum(printed_misfit, ERRATA[name].evidence) if name in ERRATA else None
        checker.compare(f"{name} ({integrand})", misfit, 0, QUADRATURE, erratum=erratum, drift=1e-9)


@SUITE.case("The terms I1 to I13", "reproduction", any_solver=False)
def terms(checker: Checker) -> None:
    """These appear to be the terms of the integral of the film's cube round the face."""
    for number in range(1, 14):
        checker.not_checkable(
            f"I{number}",
            "The appendix does not say what is integrated, and never defines a2, a3, a4, K11 to K13, K22 to "
            "K25, K34 or K35. Our own expansion is checked in their place.",
        )


@SUITE.case("Our expansion of the integral of the cube", "exact", any_solver=False, apart="identity")
def expansion(checker: Checker) -> None:
    r"""For a film $h = H + \sum_i A_i \sin(n_i \theta - a_i)$, made of a tilt and both faces' waves and wear
    waves,

    $$ \int_0^{2\pi} h^3 d\theta = 2 \pi H^3 + 3 \pi H \sum_{n_i = n_j} A_i A_j \cos(a_i - a_j)
    + \frac{3 \pi}{2} \sum_{n_i + n_j = n_k} A_i A_j A_k \sin(a_k - a_i - a_j) $$

    The sums are over ordered pairs and triples. Each term is one of the K forms without $x$, or its like.
    """
    amplitudes = {"c": 0.21, "su": 0.17, "sl": 0.13, "wu": -0.11, "wl": 0.19}
    for state in STATES[::2]:
        film = 1 + sum(amplitudes[name] * state.factors(THETA)[name] for name in amplitudes)
        waves = [(amplitudes[name], *state.waves()[name]) for name in amplitudes]
        name = f"{state.nu:g} and {state.nl:g} waves"
        checker.compare(name, 2 * math.pi * mean_cube(1, waves), float(WEIGHTS @ film**3), QUADRATURE)


@SUITE.case("The solver's leakage against that expansion", "exact", any_solver=True)
def leakage(checker: Checker) -> None:
    r"""If the film does not vary with the radius, $Q = \Delta p \int h^3 d\theta / (12 \mu \ln(r_o / r_i))$.
    With a wave on each face, the mean over a turn keeps only the terms that do not depend on time.
    """
    expected = parallel_leakage(mean_cube(2e-6, [(5e-7, 2, 0), (7e-7, 3, 0)]))
    seal = WATER | wave("stator", 2, 5e-7) | wave("rotor", 3, 7e-7)
    run = checker.solve(**seal, clearance=2e-6, method="series", cavitation="none")
    checker.expect(
        "series", run, "leakage", expected, Tolerance("The series is summed to 1e-6.", relative=1e-6)
    )


def mean_cube(mean: float, waves: Sequence[tuple[float, float, float]]) -> float:
    """The mean of h^3 round the face, for waves given as the A, n and a of A sin(n theta - a)."""
    pairs = sum(
        p[0] * q[0] * math.cos(p[2] - q[2]) for p, q in itertools.product(waves, repeat=2) if p[1] == q[1]
    )
    triples = sum(
        p[0] * q[0] * r[0] * math.sin(r[2] - p[2] - q[2])
        for p, q, r in itertools.product(waves, repeat=3)
        if p[1] + q[1] == r[1]
    )
    return mean**3 + 1.5 * mean * pairs + 0.75 * triples
