"""A flexibly mounted stator, against Green and Etsion's closed forms, derived again."""

from __future__ import annotations

import math

from tribo.cases.face_seal.designs import GRID, HIGH, HOOP, HOOP_WIDTH, LOW, VISCOSITY, WATER
from tribo.harness.planning.suite import Checker, Source, Suite

SUITE = Suite(
    "face-seal-vibration",
    model="face-seal",
    title="Face seal: a flexibly mounted stator",
    text=r"""A narrow cone of width $b$ and slope $\beta$, from the film $h_i$ to $h_o$, has the axial
stiffness and damping

$$ k = \frac{2 \pi r b \, \Delta p \, (h_o - h_i)}{(h_o + h_i)^2}, \quad
c = \frac{24 \pi \mu r}{\beta^3} \left( \ln \frac{h_o}{h_i} - 2 \, \frac{h_o - h_i}{h_o + h_i} \right) $$

Each angle acts on its own, so the angular ones are $K_f = k r^2 / 2$ and $D_f = c r^2 / 2$. The liquid goes
round at half the speed, and feels only the motion relative to itself. So a tilt $\gamma$, as a complex
number, obeys

$$ I \ddot\gamma + D_s \dot\gamma + K_s \gamma
+ \left( K_f + D_f \left( \frac{d}{dt} - \frac{i \omega}{2} \right) \right) (\gamma - \gamma_r e^{i \omega t})
= 0 $$
""",
    source=Source(
        citation="I. Green and I. Etsion, Stability threshold and steady-state response of noncontacting "
        "coned-face seals, ASLE Transactions 28, 1985.",
        obtained="derived again; we have not opened the paper",
        second_hand=True,
    ),
)
INSIDE, OUTSIDE = 3e-6, 6e-6
SLOPE = (OUTSIDE - INSIDE) / HOOP_WIDTH
STIFFNESS = 2 * math.pi * HOOP_WIDTH * (HIGH - LOW) * (OUTSIDE - INSIDE) / (OUTSIDE + INSIDE) ** 2
DAMPING = 24 * math.pi * VISCOSITY / SLOPE**3 * (math.log(OUTSIDE / INSIDE) - 2 / 3)
MASS, INERTIA, SPRING, DAMPER = 4000.0, 2000.0, 4e7, 3e4
SEAL = WATER | HOOP | {"clearance": INSIDE, "coning": SLOPE, "stator_mass": MASS, "stator_inertia": INERTIA}
SEAL |= {"support_stiffness": SPRING, "support_angular_stiffness": SPRING / 2}


@SUITE.case("The threshold of whirl", "exact", any_solver=True)
def threshold(checker: Checker) -> None:
    r"""A free whirl $e^{i \nu t}$ neither grows nor dies where $I \nu^2 = K_s + K_f$ and
    $(D_s + D_f) \nu = D_f \omega / 2$. So the threshold is

    $$ \omega = 2 \left( 1 + \frac{D_s}{D_f} \right) \sqrt{\frac{K_s + K_f}{I}} $$

    With no damping in the support, the stator whirls at half the speed.
    """
    for name, damper in (("no damping", 0.0), ("damped", DAMPER)):
        speed = 2 * (1 + damper / DAMPING) * math.sqrt((SPRING + STIFFNESS) / 2 / INERTIA)
        run = checker.solve(**SEAL, support_angular_damping=damper / 2)
        checker.expect(name, run, "threshold_speed", speed, GRID)


@SUITE.case("Tracking the run-out and the shake", "exact", any_solver=True)
def tracking(checker: Checker) -> None:
    r"""The stator follows the run-out by the complex share

    $$ \frac{K_f + i \omega D_f / 2}{K_s + K_f - I \omega^2 + i \omega (D_s + D_f / 2)} $$

    and an axial shake of frequency $\Omega$ by $(k + i \Omega c) / (k_s + k - m \Omega^2 + i \Omega (c_s +
    c))$. The rest of each motion opens and closes the film.
    """
    speed, frequency, runout, shake = 200.0, 330.0, 2e-7, 1e-7
    film = STIFFNESS + 0.5j * speed * DAMPING
    tilt = film / (film + SPRING - 2 * INERTIA * speed**2 + 1j * speed * DAMPER)
    film = STIFFNESS + 1j * frequency * DAMPING
    shift = film / (film + SPRING - MASS * frequency**2 + 1j * frequency * DAMPER)
    run = checker.solve(
        **SEAL | {"speed": speed},
        support_damping=DAMPER,
        support_angular_damping=DAMPER / 2,
        runout=runout,
        axial_shake=shake,
        shake_frequency=frequency,
    )
    for output, expected in {
        "tilt_transmissibility": abs(tilt),
        "relative_tilt": runout * abs(1 - tilt),
        "axial_transmissibility": abs(shift),
        "relative_shake": shake * abs(1 - shift),
        "min_dynamic_film": INSIDE - runout * abs(1 - tilt) - shake * abs(1 - shift),
    }.items():
        checker.expect(output, run, output, expected, GRID)
