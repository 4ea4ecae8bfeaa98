"""Which design, solver and version a result came from."""

from __future__ import annotations

import functools
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tribo.files import sha256
from tribo.studies.design import Design


@dataclass(frozen=True)
class Provenance:
    """`solver` is the title of a user's own, and `code` the hash of each of its files."""

    design: Design
    solver: str = ""
    code: dict[str, str] = field(default_factory=dict)

    @property
    def solver_hash(self) -> str:
        """Of all of the solver's code; empty if none of that is known."""
        from tribo.harness.records.fingerprint import solver_hashes

        code = self.code if self.solver else solver_hashes(self.design.model)
        return sha256("".join(sorted(code.values()))) if code else ""

    @property
    def stamp(self) -> str:
        return stamp_of(self.design) + f", solver {self.solver}" * bool(self.solver)

    def document(self) -> dict[str, Any]:
        named = {"solver": self.solver} if self.solver else {}
        return {"model": self.design.model.name, "design": self.design.file, "version": version(), **named}


def stamp_of(design: Design) -> str:
    """Words for the foot of a plot or a file's head. The hash tells two states of one file apart."""
    inputs = sha256(json.dumps(design.values, sort_keys=True))[:8]
    name = Path(design.file).name if design.file else f"a {design.model.name} design"
    return f"{' '.join(name.split())} (inputs {inputs}), tribo {version()}"


@functools.cache
def version() -> str:
    from importlib import metadata

    return metadata.version("tribo")
