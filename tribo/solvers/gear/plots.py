"""The figure of one motion: its history, phase plane and Poincaré section."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tribo.figures import Axis, Figure, Panel, Series
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.pair import MeshRatios
from tribo.solvers.gear.trajectory import State, Trajectory

DISPLACEMENT = Axis("Displacement u, in half-backlashes")
VELOCITY = Axis("Velocity du/dt")
TIME = Axis("Time, in mesh periods")
GREY = 6


@dataclass(frozen=True)
class MeshHistory:
    periods: np.ndarray
    u: np.ndarray
    v: np.ndarray
    tooth_load: np.ndarray


def history(mesh: GearMesh, start: State, periods: int, per_cycle: int = 96) -> MeshHistory:
    """Samples of the motion, `per_cycle` to each mesh period or natural vibration, whichever is shorter."""
    cycles = periods * max(mesh.mesh_periods, 1 / mesh.frequency)
    time = np.linspace(0, periods * mesh.duration, int(min(per_cycle * cycles, 200_000)) + 1)
    u, v = Trajectory(mesh, start, periods).at(time)
    return MeshHistory(time / mesh.duration * mesh.mesh_periods, u, v, mesh.tooth_load(time, u))


def history_panel(motion: MeshHistory, title: str = "") -> Panel:
    ends = motion.periods[[0, -1]]
    flanks = (Series(ends, [at, at], style="dotted", colour=GREY) for at in _flanks(motion))
    return Panel(TIME, DISPLACEMENT, (Series(motion.periods, motion.u, colour=0), *flanks), title=title)


def phase_panel(motion: MeshHistory, title: str = "") -> Panel:
    ends = [motion.v.min(), motion.v.max()]
    flanks = (Series([at, at], ends, style="dotted", colour=GREY) for at in _flanks(motion))
    return Panel(DISPLACEMENT, VELOCITY, (Series(motion.u, motion.v, colour=0), *flanks), title=title)


def section_panel(section: np.ndarray, motion: MeshHistory, title: str = "") -> Panel:
    """The section, on the scale of the whole motion, so that a single point shows as one."""

    def axis(label: str, values: np.ndarray) -> Axis:
        margin = 0.05 * np.ptp(values) + 1e-9
        return Axis(label, limits=(float(values.min() - margin), float(values.max() + margin)))

    u, v = section.T
    points = Series(u, v, style="dots" if len(section) > 64 else "points", colour=0)
    x, y = axis(DISPLACEMENT.label, np.append(u, motion.u)), axis(VELOCITY.label, np.append(v, motion.v))
    return Panel(x, y, (points,), title=title)


def motion_figure(ratios: MeshRatios, motion: MeshHistory, section: np.ndarray) -> Figure:
    force = Axis("Tooth force", "force") if ratios.force else Axis("Tooth force w g(u)")
    load, static = motion.tooth_load * (ratios.force or 1), ratios.preload * (ratios.force or 1)
    forces = (Series(motion.periods, load), Series(motion.periods[[0, -1]], [static] * 2, "Static", "dashed"))
    once = "once a mesh period" if ratios.mesh_periods == 1 else f"every {ratios.mesh_periods} mesh periods"
    panels = (
        history_panel(motion, "Time history"),
        Panel(TIME, force, forces, title="Tooth force"),
        phase_panel(motion, "Phase plane"),
        section_panel(section, motion, f"Poincaré section, {once}"),
    )
    return Figure("motion", "The motion of the mesh. Dotted lines mark the flanks that it reaches.", panels)


def _flanks(motion: MeshHistory) -> list[float]:
    return [at for at in (-1.0, 1.0) if motion.u.min() <= at <= motion.u.max()]
