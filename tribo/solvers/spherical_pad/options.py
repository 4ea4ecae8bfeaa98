"""The pieces of physics that a gas bearing can use. Each, and each pair, needs an independent check."""

from __future__ import annotations

from collections.abc import Mapping

from tribo.solvers.spherical_pad.inputs import SphericalPadInputs


def options(inputs: SphericalPadInputs, groups: Mapping[str, float]) -> list[str]:
    """One dimensionless ring of light pads, with the journal at a given position, is the base."""
    used = {
        f"a {inputs.geometry} journal": True,
        "a mirrored ring": inputs.mirrored,
        "sizes with units": inputs.form == "dimensional",
        "a given load": inputs.applied_radial_load is not None or inputs.applied_axial_load is not None,
        "slip": inputs.mean_free_path,
        "the pads' inertia": inputs.pad_inertia,
        "unloaded pads": groups.get("unloaded"),
        "the uniform grid": inputs.grid == "uniform",
    }
    return [words for words, on in used.items() if on]
