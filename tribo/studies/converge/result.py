"""The result of a grid study: each estimate, the JSON document and the plot."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from tribo.errors import InputError
from tribo.figures import Axis, Figure, Panel, Series
from tribo.files import PathLike
from tribo.harness.trust.standing import Trust
from tribo.studies.designer import Solved
from tribo.units import System, quantity
from tribo.units.kinds import difference_kind

if TYPE_CHECKING:
    import matplotlib.figure

_MOST_PANELS = 12


@dataclass(frozen=True)
class Estimate:
    """One result's study. A figure that the sequence does not support is None.

    `value` is on the design's own grid, or a table's finest, and `uncertainty` bounds its error. `gci` is
    the finest grid's index, as a fraction. `values` run from fine to coarse, and `spread` is the range of
    the first three. A design's figures are pint quantities; a table's are numbers in its column's `unit`.
    """

    behaviour: str
    value: Any
    uncertainty: Any
    extrapolated: Any
    spread: Any
    values: tuple[Any, ...]
    order: float | None
    gci: float | None
    asymptotic: bool | None
    unit: str


@dataclass(frozen=True)
class Convergence:
    """``study["name"]`` is a result's `Estimate`. `sizes` are the grids' spacings over the finest."""

    sizes: tuple[float, ...]
    formal_order: float | None
    warnings: tuple[str, ...]
    _plain: dict[str, tuple[Estimate, str | None]] = field(repr=False)  # in coherent SI, each with its kind
    taken: str = ""  # which columns of a table were read
    _stamp: str = field(default="", repr=False)
    _answer: Solved | None = field(default=None, repr=False)

    @property
    def trust(self) -> Trust | None:
        """A design's standing on its own grid; a table has none."""
        return self._answer.trust if self._answer else None

    @property
    def estimates(self) -> Mapping[str, Estimate]:
        return {name: self[name] for name in self._plain}

    @property
    def diverging(self) -> tuple[str, ...]:
        """The results that have no error estimate."""
        return tuple(name for name, (found, _) in self._plain.items() if found.uncertainty is None)

    def __getitem__(self, name: str) -> Estimate:
        found, kind = self._plain[name]
        if kind is None:
            return found
        kinds = dict.fromkeys(("value", "extrapolated"), kind)
        kinds |= dict.fromkeys(("uncertainty", "spread"), difference_kind(kind))
        changes: dict[str, Any] = {
            key: quantity(value, kinds[key]) for key in kinds if (value := getattr(found, key)) is not None
        }
        return replace(found, values=tuple(quantity(value, kind) for value in found.values), **changes)

    def document(self) -> dict[str, Any]:
        """What ``tribo converge --json`` prints."""
        cover = self._answer.cover if self._answer else None
        return {
            **({"trust": self.trust.document()} if self.trust else {}),
            **({"signoff": cover.name, "cover": cover.document()} if cover else {}),
            "sizes": list(self.sizes),
            "formal_order": self.formal_order,
            "outputs": {
                name: vars(found) | {"values": list(found.values)} for name, (found, _) in self._plain.items()
            },
            "diverging": list(self.diverging),
            "warnings": list(self.warnings),
            "taken": self.taken,
        }

    def plot(
        self, path: PathLike | None = None, units: System = "si", *, overwrite: bool = False
    ) -> matplotlib.figure.Figure:
        """Draw the first twelve results that depend on the grid.

        Args:
            path: A .png, .svg or .pdf file to write, if any.
            units: "si" or "us".
            overwrite: Whether to replace a file that exists.

        Returns:
            The matplotlib figure.
        """
        from tribo.report.draw import save_figures

        panels = []
        for name, (found, kind) in self._plain.items():
            if found.behaviour != "unchanged":
                series = [Series(self.sizes, found.values, "Grids", "line-points")]
                if found.extrapolated is not None:
                    series.append(Series([0.0], [found.extrapolated], "Extrapolated", "circles"))
                label = f"{name} [{found.unit}]" if kind is None and found.unit else name
                panels.append(
                    Panel(Axis("Spacing / finest spacing"), Axis(label, kind or "number"), tuple(series))
                )
        if not panels:
            raise InputError("no result changes with the grid, so there is nothing to plot", field="plot")
        figure = Figure(
            "convergence", "Each result against the grid's spacing.", tuple(panels[:_MOST_PANELS]), 3
        )
        return save_figures([figure], path, units, overwrite=overwrite, stamp=self._stamp)
