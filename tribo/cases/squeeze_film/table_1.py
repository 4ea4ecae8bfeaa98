"""Table 1's own consistency."""

from __future__ import annotations

from tribo.harness.planning.suite import Checker, Suite, Tolerance

SUITE = Suite("miller-green-table-1", model="squeeze-film")


@SUITE.case("The angular supports follow from the axial ones", "claim", any_solver=False, apart="identity")
def supports(checker: Checker) -> None:
    r"""Springs and dampers spread evenly round the outer radius give, by the paper's Eq. 1,

    $$k_\gamma = \frac{1}{2} k_z r_o^2, \qquad d_\gamma = \frac{1}{2} d_z r_o^2.$$

    No solver takes part: this checks the table and its transcription.
    """
    axial, tilt = (row.values for row in checker.dataset.rows)
    tolerance = Tolerance("The printed numbers are exact products.", relative=1e-9)
    for name in ("stiffness", "damping"):
        spread = axial[f"support_{name}"] * axial["outer_radius"] ** 2 / 2
        checker.compare(f"angular {name}", spread, tilt[f"support_{name}"], tolerance, kind=f"angular_{name}")
