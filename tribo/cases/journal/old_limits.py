"""The limits in which each further piece of physics is the plain, laminar, aligned bearing again."""

from __future__ import annotations

import math
from typing import Any

from tribo.harness.judging.suite import Bench, Run, Suite, Tolerance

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


def _same(bench: Bench, name: str, new: Run, old: Run, outputs: tuple[str, ...] = OUTPUTS) -> None:
    for output in outputs:
        bench.compare(f"{output}, {name}", new[output] / old[output], 1, GRIDS, at=[new, old])


@SUITE.case("Lobes with no preload are lands", "property", door=True, origin="self")
def lobes(bench: Bench) -> None:
    """Two lobes of 160° on one centre are a plain bore with two grooves of 20°, with and without heat."""
    for name, given in (("isothermal", PLAIN), ("energy", HEATED)):
        _same(bench, name, bench.solve(**given | LOBES), bench.solve(**given | GROOVES))


@SUITE.case("A pivot that hardly yields is rigid", "property", door=True, origin="self")
def pivot(bench: Bench) -> None:
    """The pivot is ten thousand times as stiff as the film, and the pads weigh next to nothing."""
    slight = {"pivot_stiffness": 1e13, "pad_mass": 1e-6, "pad_inertia": 1e-9}
    _same(bench, "five pads", bench.solve(**PLAIN | PADS | slight), bench.solve(**PLAIN | PADS))


@SUITE.case("A film fed at its thickest never starves", "property", door=True, origin="self")
def flooded(bench: Bench) -> None:
    """It then has Reynolds' pressure, though it conserves mass."""
    old = bench.solve(**PLAIN)
    groove = {"grooves": 1, "groove_arc": math.radians(1), "groove_angle": math.pi + old["attitude_angle"]}
    new = bench.solve(**PLAIN | CONSERVING | groove)
    _same(bench, "one narrow groove", new, old, ("min_film_thickness", "max_pressure", "side_flow"))


@SUITE.case("A flow gives back the pressure that drove it", "property", door=True, origin="self")
def supply(bench: Bench) -> None:
    """The side flow at a supply pressure, given as the supply."""
    fed = PLAIN | CONSERVING | GROOVES
    old = bench.solve(**fed, supply_pressure=2e5)
    new = bench.solve(**fed, supply_flow=old["side_flow"])
    _same(bench, "two grooves", new, old, ("min_film_thickness", "max_pressure"))
    bench.compare("supply_pressure", new["supply_pressure"], 2e5, GRIDS, kind="gauge_pressure", at=new)


@SUITE.case("Below the transition the flow is laminar", "property", door=True, origin="self")
def laminar(bench: Bench) -> None:
    """The Reynolds number here is 65."""
    new = bench.solve(**PLAIN, turbulence="ng-pan")
    _same(bench, "plain bore", new, bench.solve(**PLAIN), (*OUTPUTS, "power_loss"))


@SUITE.case("A slight slope is none", "property", door=True, origin="self")
def aligned(bench: Bench) -> None:
    """The journal's ends are off by a few ten-thousandths of the clearance."""
    for name, bore in (("plain bore", {}), ("five pads", PADS)):
        _same(bench, name, bench.solve(**PLAIN | bore, misalignment=1e-6), bench.solve(**PLAIN | bore))


@SUITE.case("Like metals at one temperature keep their clearance", "property", door=True, origin="self")
def expansion(bench: Bench) -> None:
    """With the effective temperature, the journal and the bush grow alike."""
    warm = HEATED | {"thermal": "effective"}
    new = bench.solve(**warm, journal_expansion=12e-6, bush_expansion=12e-6)
    _same(bench, "plain bore", new, bench.solve(**warm))


@SUITE.case("The other sense of rotation is the mirror image", "property", door=True)
def mirror(bench: Bench) -> None:
    """The cross terms change sign, and nothing else changes."""
    forward = bench.solve(**PLAIN | GROOVES)
    backward = bench.solve(**PLAIN | GROOVES | {"speed": -SIZE["speed"]})
    for output, sign in {"attitude_angle": 1, "power_loss": 1, "kyy": 1, "kyx": -1, "cxy": -1}.items():
        bench.compare(output, backward[output] / forward[output], sign, GRIDS, at=[backward, forward])


@SUITE.case("With no load the loss is Petroff's", "exact", door=True)
def petroff(bench: Bench) -> None:
    r"""A centred journal loses $2\pi\mu\omega^2 R^3 L / C$. Ng and Pan's turbulence multiplies that by
    $1 + 0.0012\,\mathrm{Re}^{0.94}$.
    """
    for name, viscosity, more in (
        ("laminar", 0.02, {}),
        ("short", 0.02, {"method": "short", "length": 0.025}),
        ("turbulent", 5e-4, {"turbulence": "ng-pan"}),
    ):
        run = bench.solve(**PLAIN | {"load": 0.0, "viscosity": viscosity} | more)
        shear = viscosity * SIZE["speed"] * SIZE["radius"] / SIZE["radial_clearance"]
        power = 2 * math.pi * shear * SIZE["speed"] * SIZE["radius"] ** 2 * run.inputs.length
        reynolds = PLAIN["density"] * SIZE["speed"] * SIZE["radius"] * SIZE["radial_clearance"] / viscosity
        wanted = power * (1 + 0.0012 * reynolds**0.94 if name == "turbulent" else 1)
        exact = Tolerance("The film is even, so no grid matters.", relative=1e-4)
        bench.expect(name, run, "power_loss", wanted, exact)
