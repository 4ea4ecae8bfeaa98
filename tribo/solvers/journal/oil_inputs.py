"""The inputs that describe an oil, which the journal bearing and the oil model share."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.errors import InputError
from tribo.model import Caution, assumption, declare
from tribo.solvers.journal.oils import (
    COLDEST,
    DENSITY,
    HOTTEST,
    ISO_VG,
    NAMES,
    Oil,
    exponential,
    named_oil,
    through,
)
from tribo.solvers.refusals import refuse

NEAR, FAR = 15.0, 30.0  # K beyond an oil's two points; at the second, laws through them differ by a fifth
_ALIASES = {f"{word} {grade}": f"ISO VG {grade}" for grade in ISO_VG for word in ("VG", "ISO")}
_POINTS = ("cold_temperature", "cold_viscosity", "hot_temperature", "hot_viscosity")


@dataclass(frozen=True, kw_only=True)
class OilInputs:
    oil: str | None = declare("choice", "A grade of oil", choices=NAMES, default=None, aliases=_ALIASES)
    cold_temperature: float | None = declare(
        "temperature", "Your own oil: the lower of two temperatures", at_least=COLDEST, default=None
    )
    cold_viscosity: float | None = declare(
        "viscosity", "Your own oil: its viscosity there", above=0, default=None
    )
    hot_temperature: float | None = declare(
        "temperature", "Your own oil: the higher temperature", at_most=HOTTEST, default=None
    )
    hot_viscosity: float | None = declare(
        "viscosity", "Your own oil: its viscosity there", above=0, default=None
    )
    viscosity_law: str | None = declare(
        "choice",
        "Your own oil: the law through its two points; Vogel's if left out",
        choices=("vogel", "exponential"),
        default=None,
        implied=lambda inputs: "vogel" if inputs.cold_viscosity else None,
        opt_in=True,
    )
    density: float | None = declare(
        "density",
        "Density of the oil; if left out, 860 kg/m³ for an ISO grade, or else 830",
        above=0,
        default=None,
    )

    @property
    def has_oil(self) -> bool:
        return self.oil is not None or self.cold_viscosity is not None

    def law(self) -> Oil:
        """The oil's law of viscosity, where `has_oil`."""
        if self.oil:
            return named_oil(self.oil, self.density)
        law = exponential if self.viscosity_law == "exponential" else through
        return law(*self._points(), self.density or DENSITY)

    def _points(self) -> tuple[tuple[float, float], tuple[float, float]]:
        values = [getattr(self, name) for name in _POINTS]
        return (values[0], values[1]), (values[2], values[3])

    def extrapolation(self, temperature: float) -> Caution | None:
        """A warning if a user's own oil is used far from its two points."""
        if not (self.cold_temperature and self.hot_temperature):
            return None
        beyond = max(self.cold_temperature - temperature, temperature - self.hot_temperature)
        if beyond <= NEAR:
            return None
        return assumption(
            f"The oil runs {beyond:.0f} K outside its two given temperatures, so its viscosity is uncertain.",
            "unchecked" if beyond > FAR else None,
        )

    def __post_init__(self) -> None:
        given = {name: getattr(self, name) for name in _POINTS if getattr(self, name) is not None}
        if not given:
            refuse(self, "needs your own oil: its cold and hot viscosities", "viscosity_law")
            return
        if self.oil:
            raise InputError("describes your own oil, so leave out `oil`", field=next(iter(given)))
        for name in _POINTS:
            if name not in given:
                raise InputError("is missing: an oil needs two temperatures and two viscosities", field=name)
        if given["hot_temperature"] < given["cold_temperature"] + 1:
            raise InputError("must be at least 1 K above `cold_temperature`", field="hot_temperature")
        if given["hot_viscosity"] >= given["cold_viscosity"]:
            raise InputError("must be below `cold_viscosity`: oil thins as it warms", field="hot_viscosity")
        if through(*self._points(), DENSITY).slope > 5000:
            raise InputError(
                "falls from `cold_viscosity` far more steeply than any oil's", field="hot_viscosity"
            )
