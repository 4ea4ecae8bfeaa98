"""The result of a grid study: each estimate, the JSON document and the plot."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from tribo.errors import InputError
from tribo.figures import Axis, Figure, Panel, Series
from tribo.files import PathLike
from tribo.harness.trust.standing import Trust
from tribo.studies.evidence import SolvedDesign
from tribo.units import System, quantity
from tribo.units.kinds import difference_kind

if TYPE_CHECKING:
    import matplotlib.figure

_MOST_PANELS = 12


@dataclass(frozen=True)
class Estimate:
    """One result's grid study. A figure that the sequence does not support is None.

    A design's values are pint quantities, and a table's are numbers in its column's `unit`.

    Attributes:
        behaviour: "monotonic", "oscillatory", "unchanged", "irregular" or "divergent".
        value, uncertainty: The value on the design's own grid, or a table's finest, and a bound on its error.
        extrapolated: Richardson's estimate of the value on an infinitely fine grid.
        values, spread: The value on each grid, from fine to coarse, and the range of the first three.
        order, asymptotic: The observed order, and whether it is within 10 % of the formal one.
        gci: The finest grid's convergence index, as a fraction.
        unit: The unit of a table's column.

    Example:
        >>> import tribo
        >>> from tribo.resources import EXAMPLES
        >>> load = tribo.converge_table(EXAMPLES / "grid-study.csv", order=2)["load"]
        >>> load.behaviour, round(load.order, 1), round(load.extrapolated), load.unit
        ('monotonic', 2.0, 4214, 'N')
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
    """A grid study. ``study["name"]`` is one result's `Estimate`.

    Attributes:
        sizes: The grids' spacings over the finest, from fine to coarse.
        formal_order: The scheme's order, or None if it is not known.
        warnings: What the reader must know, such as a result that diverges.
        taken: For a table, a sentence on the columns that were read.

    Example:
        >>> import tribo
        >>> from tribo.resources import EXAMPLES
        >>> study = tribo.converge_table(EXAMPLES / "grid-study.csv", order=2)
        >>> list(study.estimates), study.diverging
        (['load', 'peak pressure'], ())
    """

    sizes: tuple[float, ...]
    formal_order: float | None
    warnings: tuple[str, ...]
    _plain: dict[str, tuple[Estimate, str | None]] = field(repr=False)  # in coherent SI, each with its kind
    taken: str = ""  # which columns of a table were read
    _stamp: str = field(default="", repr=False)
    _answer: SolvedDesign | None = field(default=None, repr=False)

    @property
    def trust(self) -> Trust | None:
        """A design's standing on its own grid; a table has none."""
        return self._answer.trust if self._answer else None

    @property
    def estimates(self) -> Mapping[str, Estimate]:
        """Each result's `Estimate`, by name."""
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
            **(cover.document() if cover else {}),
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

        Raises:
            InputError: If there is nothing to draw, or the file exists.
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
