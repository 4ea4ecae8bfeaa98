"""A journal bearing's stiffness and damping over a range of speeds, as a table or as a file for ROSS."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tribo.errors import ConvergenceError, InputError, located
from tribo.files import PathLike, listed, refuse_existing, write_file
from tribo.studies.design import Design, DesignSource, read_design
from tribo.studies.input_file import input_file, inputs_document
from tribo.studies.opening import built_in_evidence
from tribo.studies.origin import Provenance
from tribo.studies.solve import solve_design
from tribo.studies.sweep.plan import make_plan
from tribo.tables import heading, write_table
from tribo.units import KINDS, System, display_unit, from_si, quantity

if TYPE_CHECKING:
    import pint

    from tribo.harness.trust.standing import Trust

__all__ = ["Coefficients", "coefficients"]

MAX_SPEEDS = 1000
COLUMNS = {"speed": "speed"} | {
    letter + pair: kind
    for letter, kind in (("k", "stiffness"), ("c", "damping"))
    for pair in ("xx", "xy", "yx", "yy")
}


@dataclass(frozen=True)
class Coefficients:
    """A journal bearing's stiffness and damping, by rising speed.

    ``table["speed"]`` and ``table["kxx"]`` to ``table["cyy"]`` are pint arrays, in rad/s, N/m and N s/m.
    The load is along -y, the spin is from x to y, and the film force is -K q - C dq/dt.

    Attributes:
        warnings: The solver's, each with the speeds that have it.
        trust: Each speed's `Trust`.

    Example:
        >>> import tribo
        >>> from tribo.resources import EXAMPLES
        >>> table = tribo.coefficients(EXAMPLES / "journal.toml", "1000 rpm:2000 rpm:2")
        >>> table["speed"].m_as("rpm").round().tolist()
        [1000.0, 2000.0]
    """

    warnings: tuple[str, ...]
    _values: Mapping[str, list[float]] = field(repr=False)
    trust: tuple[Trust, ...] = field(default=(), repr=False)
    _origin: Provenance | None = field(default=None, repr=False, compare=False)
    _frequency: str = field(default="", repr=False)  # at which the coefficients hold, in words

    def __getitem__(self, name: str) -> pint.Quantity:
        return quantity(self._values[name], COLUMNS[name])

    def document(self) -> dict[str, Any]:
        """What ``tribo export --json`` prints."""
        outputs = {
            name: {"value": self._values[name], "unit": KINDS[kind].coherent}
            for name, kind in COLUMNS.items()
        }
        trust = [each.document() for each in self.trust]
        found = {"model": "journal", "outputs": outputs, "warnings": list(self.warnings), "trust": trust}
        if self._origin:
            found |= self._origin.document() | {"inputs": inputs_document(self._origin.design)}
        return found | {"frequency": self._frequency}

    @property
    def standings(self) -> list[str]:
        """Each standing, with the speeds that have it, in words."""
        speeds: dict[str, list[float]] = {}
        for speed, trust in zip(self._values["speed"], self.trust, strict=False):
            speeds.setdefault(trust.standing, []).append(speed)
        return [f"{standing} {_at(where)}" for standing, where in speeds.items()]

    def save(
        self, path: PathLike, units: System = "si", *, node: int = 0, overwrite: bool = False, ross: int = 3
    ) -> None:
        """Write the coefficients to a file.

        Args:
            path: A .csv or .xlsx table, or a .toml bearing element for ROSS, which is always in SI.
            units: "si" or "us", for a table.
            node: The bearing's node in the ROSS rotor.
            overwrite: Whether to replace a file that exists.
            ross: The major version of the ROSS that will load it, 2 or 3: their files differ.

        Raises:
            InputError: If the file exists, cannot be written, or has another ending.
        """
        check_target(path, units, node, overwrite=overwrite, ross=ross)
        if Path(path).suffix.lower() == ".toml":
            return write_file(path, self._for_ross(node, ross), overwrite=overwrite)
        shown = {name: display_unit(kind, units) for name, kind in COLUMNS.items()}
        columns = [
            [from_si(value, COLUMNS[name], shown[name]) for value in self._values[name]] for name in shown
        ]
        headings = [heading(name, unit) for name, unit in shown.items()]
        if self.trust:
            headings.append("standing")
            columns.append([trust.standing for trust in self.trust])
        if self._origin:  # before the standing, which stays the last column
            headings.insert(len(COLUMNS), "from")
            columns.insert(len(COLUMNS), [self._origin.stamp] * len(columns[0]))
        write_table(path, headings, zip(*columns, strict=True), overwrite=overwrite)

    def _design_lines(self) -> list[str]:
        if self._origin is None:
            return []
        lines = input_file(self._origin.design, {}, "").splitlines()[1:]
        return [
            f"From {self._origin.stamp}:",
            *(f"  {line}" for line in lines if not line.startswith("speed =")),
        ]

    def _for_ross(self, node: int, ross: int) -> str:
        # ROSS 2 calls the speed `frequency`. ROSS 3 would load that, but as the frequency of whirl.
        keys = {name: name for name in COLUMNS} | {"speed": "frequency" if ross == 2 else "speed"}
        lines = [
            "# A journal bearing from tribo, for ross.BearingElement.load. Units: rad/s, N/m and N s/m.",
            f"# This file is for ROSS {ross}. For ROSS {5 - ross}, export it with --ross {5 - ross}.",
            "# Load along -y, spin from x to y, film force = -K q - C dq/dt.",
            f"# {self._frequency}",
            *(f"# {line}" for line in self._design_lines()),
            *(f"# Standing: {standing}." for standing in self.standings),
            *(f"# Warning: {warning}" for warning in self.warnings),
            f"[BearingElement_b{node}]",
            f"n = {node}",
            *(f"{key} = {self._values[name]!r}" for name, key in keys.items()),
        ]
        return "\n".join(lines) + "\n"


def coefficients(
    design: DesignSource, speeds: Any, /, *, reference: PathLike | Sequence[PathLike] = (), **inputs: Any
) -> Coefficients:
    """Solve a journal bearing at each speed, for its stiffness and damping.

    Args:
        design: An input file's path, or a mapping with the same keys.
        speeds: ``"FROM:TO:COUNT"`` with units, or a list or array of quantities.
        reference: Folders of your own datasets, which bear on each speed's standing.
        **inputs: Entries that add to or replace the design's: pint quantities, or texts with units.

    Returns:
        The `Coefficients`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.
        ConvergenceError: If any speed has no answer, as a rotor model would interpolate across the gap.

    Example:
        >>> import tribo
        >>> from tribo.resources import EXAMPLES
        >>> len(tribo.coefficients(EXAMPLES / "journal.toml", "1000 rpm:2000 rpm:2")["kyy"])
        2
    """
    bearing = read_design(design, inputs)
    if bearing.model.name != "journal":
        raise InputError('must be "journal" for an export', field="model", file=bearing.file)
    values: dict[str, list[float]] = {name: [] for name in COLUMNS}
    warned: dict[str, list[float]] = {}
    trust = []
    evidence = built_in_evidence(bearing.model, reference=listed(reference))
    for speed in _speeds(bearing, speeds):
        try:
            result = solve_design(
                Design(bearing.model, bearing.values | {"speed": speed}, bearing.file), evidence
            )
        except InputError as error:
            raise InputError(f"{error.cause} ({_at([speed])})", field=error.field, file=error.file) from None
        except ConvergenceError as error:
            raise type(error)(f"{_at([speed])}, {error}") from None
        for name, kind in COLUMNS.items():
            values[name].append(speed if name == "speed" else result.value(name, KINDS[kind].coherent))
        trust.append(result.trust)
        for warning in result.warnings:
            warned.setdefault(warning, []).append(speed)
    return Coefficients(
        tuple(f"{_at(where)}: {warning}" for warning, where in warned.items()),
        values,
        tuple(trust),
        Provenance(bearing),
        _frequency(result._design),
    )


def _frequency(design: Design) -> str:
    ratio = design.model.understood(design.inputs()).get("whirl_ratio")
    if ratio is None:
        return "The coefficients hold at every frequency of whirl."
    times = "the running speed (synchronous)" if ratio == 1 else f"{ratio:g} times the running speed"
    return f"The coefficients hold only at a frequency of whirl of {times}; `whirl_ratio` sets that."


def check_target(path: PathLike, units: System, node: int, *, overwrite: bool, ross: int = 3) -> None:
    """Refuse a file that cannot be written as asked, before any work is spent on it."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".xlsx", ".toml"):
        raise InputError("must end in .csv or .xlsx for a table, or in .toml for ROSS", file=path)
    if suffix == ".toml" and units != "si":
        raise InputError("a file for ROSS is always in SI", field="units")
    if type(node) is not int or node < 0 or (node and suffix != ".toml"):
        raise InputError("must be a whole number from 0, and only a file for ROSS holds it", field="node")
    if ross not in (2, 3) or (ross == 2 and suffix != ".toml"):
        raise InputError("must be 2 or 3, and only a file for ROSS has a version", field="ross")
    refuse_existing(path, overwrite=overwrite)


def _speeds(bearing: Design, speeds: Any) -> list[float]:
    try:
        axis = make_plan(bearing, {"speed": speeds}, None).axes["speed"]
    except InputError as error:
        if (error.field or "").startswith("vary"):
            error.field = "speeds"
        raise
    with located(field="speeds"):
        if len(axis) > MAX_SPEEDS:
            raise InputError(f"are more than the limit of {MAX_SPEEDS}")
        rising = sorted({float(axis[index]) for index in range(len(axis))})
        if rising[0] * rising[-1] <= 0:
            raise InputError("must be above 0, or all below 0 for the other sense of rotation")
    return rising


def _at(speeds: list[float]) -> str:
    first, last = (f"{from_si(speed, 'speed', 'rpm'):.6g}" for speed in (speeds[0], speeds[-1]))
    return f"at {first} rpm" if len(speeds) == 1 else f"at {len(speeds)} speeds from {first} to {last} rpm"
