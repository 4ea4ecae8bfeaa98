"""Limits in which a bearing with a further effect must agree with a simpler one, or with a closed form."""

from __future__ import annotations

import math
from typing import Any

from tribo.harness.planning.suite import Checker, Run, Suite, Tolerance

SUITE = Suite("journal-limits", model="journal", title="Journal bearing: each model's limits")
SIZE: dict[str, Any] = {"speed": 300.0, "radius": 0.05, "length": 0.06, "radial_clearance": 1e-4, "load": 6e3}
PLAIN = SIZE | {"viscosity": 0.02, "density": 860.0}
HEATED = SIZE | {"oil": "ISO VG 32", "inlet_temperature": 313.15, "thermal": "energy"}
GROOVES = {"grooves": 2, "groove_arc": math.radians(20)}
LOBES = {"bore": "lobed", "pads": 2, "pad_arc": math.radians(160)}
PADS = {"bore": "tilting-pad", "pads": 5, "pad_arc": math.radians(60), "preload": 0.5}
CONSERVING = {"cavitation": "mass-conserving"}
GRIDS = Tolerance("The two may use different grids, each good to a few parts in a thousand.", relative=0.005)
OUTPUTS = ("min_film_thickness", "max_pressure", "kyy", "cyy")


def _same(checker: Checker, name: str, fuller: Run, simpler: Run, outputs: tuple[str, ...] = OUTPUTS) -> None:
    for output in outputs:
        checker.compare(f"{output}, {name}", fuller[output] / simpler[output], 1, GRIDS, at=[fuller, simpler])


@SUITE.case("Lobes with no preload are lands", "property", any_solver=True, origin="self")
def lobes(checker: Checker) -> None:
    """Two lobes of 160° on one centre are a plain bore with two grooves of 20°, with and without heat."""
    for name, given in (("isothermal", PLAIN), ("energy", HEATED)):
        _same(checker, name, checker.solve(**given | LOBES), checker.solve(**given | GROOVES))


@SUITE.case("A pivot that hardly yields is rigid", "property", any_solver=True, origin="self")
def pivot(checker: Checker) -> None:
    """The pivot is ten thousand times as stiff as the film, and the pads weigh next to nothing."""
    slight = {"pivot_stiffness": 1e13, "pad_mass": 1e-6, "pad_inertia": 1e-9}
    _same(checker, "five pads", checker.solve(**PLAIN | PADS | slight), checker.solve(**PLAIN | PADS))


@SUITE.case("A pad that is only just loaded damps as a full film", "exact", any_solver=True)
def squeeze(checker: Checker) -> None:
    r"""Four pads of 80° with next to no preload, loaded on one. The two at the sides are all but concentric,
    so their damping is that of squeezing an even film, which is a cosine series round the pad. A massless pad
    tilts as it whirls at the ratio $\gamma$, which leaves the share $1 - 1/(4\gamma^2)$ of that.
    """
    arc, radius, half = math.radians(80), SIZE["radius"], SIZE["length"] / (2 * SIZE["radius"])
    series = sum(
        (2 * math.cos(arc / 2) / (k * k - 1)) ** 2 * (half - math.tanh(k * half) / k)
        for k in (n * math.pi / arc for n in range(1, 100, 2))
    )
    each = 48 / arc * series * PLAIN["viscosity"] * radius**4 / SIZE["radial_clearance"] ** 3
    limit = Tolerance(
        "The series is exact; this allows for the default grid, and the preload.", relative=0.005
    )
    for ratio in (1.0, 2.0):
        pads = {"bore": "tilting-pad", "pads": 4, "pad_arc": arc, "preload": 1e-4, "whirl_ratio": ratio}
        damping = 2 * each * (1 - 1 / (4 * ratio**2))
        checker.expect(f"cxx, whirl ratio {ratio:g}", checker.solve(**PLAIN | pads), "cxx", damping, limit)


@SUITE.case("A film fed at its thickest never starves", "property", any_solver=True, origin="self")
def flooded(checker: Checker) -> None:
    """It then has Reynolds' pressure, though it conserves mass."""
    simpler = checker.solve(**PLAIN)
    groove = {
        "grooves": 1,
        "groove_arc": math.radians(1),
        "groove_angle": math.pi + simpler["attitude_angle"],
    }
    fuller = checker.solve(**PLAIN | CONSERVING | groove)
    _same(checker, "one narrow groove", fuller, simpler, ("min_film_thickness", "max_pressure", "side_flow"))


@SUITE.case("A flow gives back the pressure that drove it", "property", any_solver=True, origin="self")
def supply(checker: Checker) -> None:
    """The side flow at a supply pressure, given as the supply."""
    fed = PLAIN | CONSERVING | GROOVES
    simpler = checker.solve(**fed, supply_pressure=2e5)
    fuller = checker.solve(**fed, supply_flow=simpler["side_flow"])
    _same(checker, "two grooves", fuller, simpler, ("min_film_thickness", "max_pressure"))
    checker.compare(
        "supply_pressure", fuller["supply_pressure"], 2e5, GRIDS, kind="gauge_pressure", at=fuller
    )


@SUITE.case("Below the transition the flow is laminar", "property", any_solver=True, origin="self")
def laminar(checker: Checker) -> None:
    """The Reynolds number here is 65."""
    fuller = checker.solve(**PLAIN, turbulence="ng-pan")
    _same(checker, "plain bore", fuller, checker.solve(**PLAIN), (*OUTPUTS, "power_loss"))


@SUITE.case("A slight slope is none", "property", any_solver=True, origin="self")
def aligned(checker: Checker) -> None:
    """The journal's ends are off by a few ten-thousandths of the clearance."""
    for name, bore in (("plain bore", {}), ("five pads", PADS)):
        _same(checker, name, checker.solve(**PLAIN | bore, misalignment=1e-6), checker.solve(**PLAIN | bore))


@SUITE.case("Like metals at one temperature keep their clearance", "property", any_solver=True, origin="self")
def expansion(checker: Checker) -> None:
    """With the effective temperature, the journal and the bush grow alike."""
    warm = HEATED | {"thermal": "effective"}
    fuller = checker.solve(**warm, journal_expansion=12e-6, bush_expansion=12e-6)
    _same(checker, "plain bore", fuller, checker.solve(**warm))


@SUITE.case("The other sense of rotation is the mirror image", "property", any_solver=True)
def mirror(checker: Checker) -> None:
    """The cross terms change sign, and nothing else changes."""
    forward = checker.solve(**PLAIN | GROOVES)
    backward = checker.solve(**PLAIN | GROOVES | {"speed": -SIZE["speed"]})
    for output, sign in {"attitude_angle": 1, "power_loss": 1, "kyy": 1, "kyx": -1, "cxy": -1}.items():
        checker.compare(output, backward[output] / forward[output], sign, GRIDS, at=[backward, forward])


@SUITE.case("With no load the loss is Petroff's", "exact", any_solver=True)
def petroff(checker: Checker) -> None:
    r"""A centred journal loses $2\pi\mu\omega^2 R^3 L / C$. Ng and Pan's turbulence multiplies that by
    $1 + 0.0012\,\mathrm{Re}^{0.94}$.
    """
    for name, viscosity, more in (
        ("laminar", 0.02, {}),
        ("short", 0.02, {"method": "short", "length": 0.025}),
        ("turbulent", 5e-4, {"turbulence": "ng-pan"}),
    ):
        run = checker.solve(**PLAIN | {"load": 0.0, "viscosity": viscosity} | more)
        shear = viscosity * SIZE["speed"] * SIZE["radius"] / SIZE["radial_clearance"]
        power = 2 * math.pi * shear * SIZE["speed"] * SIZE["radius"] ** 2 * run.inputs.length
        reynolds = PLAIN["density"] * SIZE["speed"] * SIZE["radius"] * SIZE["radial_clearance"] / viscosity
        wanted = power * (1 + 0.0012 * reynolds**0.94 if name == "turbulent" else 1)
        exact = Tolerance("The film is even, so no grid matters.", relative=1e-4)
        checker.expect(name, run, "power_loss", wanted, exact)
