"""The datasets and suites that workbooks and records of format 2 were made for. This list never changes."""

from __future__ import annotations

from tribo.cases.library import LibraryEntry

_NAMES = """
ansys-vm245 awaited brito brito-profile butenschoen etsion face-seal-appendix face-seal-cavitating
face-seal-claims face-seal-closed-forms face-seal-contact face-seal-full-film face-seal-heat face-seal-mass
face-seal-mixed face-seal-mixed-waves face-seal-moving face-seal-openairbearing face-seal-smooth
face-seal-units face-seal-vibration face-seal-wear ferron ferron-film ferron-flow ferron-profiles fillon
film-balances film-manufactured film-plate-series friswell gci-examples gear-appendix gear-chaos gear-claims
gear-exact-impacts gear-figures gear-limits gear-methods gear-periodic-orbits gear-pyharm gear-real-pairs
gear-ross gear-torques gear-units grid-convergence-sequences journal-cavity journal-charts
journal-coefficients journal-conserving journal-convergence journal-effective journal-energy journal-expanding
journal-fits journal-grooved journal-heat-balance journal-independent journal-isoviscous-iterations
journal-limits journal-lobed journal-misaligned journal-properties journal-ross journal-solutions
journal-thd-iterations journal-thermal journal-tilting journal-turbulent journal-units lund-thomsen
lund-thomsen-lemon miller-green-table-1 miller-green-table-2 miller-green-table-3 oil-grades oil-table
pad-openairbearing raimondi-boyd rarefied-flow someya spherical-pad-claims spherical-pad-coefficients
spherical-pad-dimensional spherical-pad-friction spherical-pad-limits spherical-pad-properties
spherical-pad-rarefied spherical-pad-static spherical-pad-units squeeze-film-axial squeeze-film-extremes
squeeze-film-fits squeeze-film-inertia squeeze-film-linearity squeeze-film-methods squeeze-film-motion
squeeze-film-nonlinear squeeze-film-properties squeeze-film-real-gas squeeze-film-slip squeeze-film-tilt
squeeze-film-units
"""
EARLIER = frozenset(_NAMES.split())


def is_newer(entry: LibraryEntry) -> bool:
    """Whether it is tribo's, and was added since."""
    return not entry.users and entry.name not in EARLIER
