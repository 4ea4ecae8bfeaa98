"""Prony fitting against pyvisco 2.1.3, and the cost of a longer table.

TRIBO_PYVISCO_PYTHON names a Python that has pyvisco. TRIBO_PYVISCO_DATA names time_user_master.csv, from
the sample data in NREL's pyvisco repository. Both sides are timed from the loaded table to the series.
"""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import Ratio, best_time
from tribo.numerics.prony_fit import fit_tolerance
from tribo.numerics.prony_samples import PronySamples
from tribo.studies.fit.run import fit

# pyvisco's faster setting, with its relaxation times fixed, and without the plotting table of its `fit`.
_PEER = """
import json, sys, time
import numpy as np
import pyvisco

master, _ = pyvisco.load.user_master(pyvisco.load.file(sys.argv[1]), "time", 0, "E")
master = pyvisco.master.smooth(master, 1)
times = []
for _ in range(4):
    start = time.perf_counter()
    series = pyvisco.prony.fit_time(pyvisco.prony.discretize(master), master, opt=False)
    times.append(time.perf_counter() - start)
terms = series["df_terms"]
relaxed = 1 - np.exp(-master["t"].to_numpy()[:, None] / terms["tau_i"].to_numpy())
errors = series["E_0"] * (1 - relaxed @ terms["alpha_i"].to_numpy()) / master["E_relax"].to_numpy() - 1
print(json.dumps([min(times), len(terms), float(np.sqrt(np.mean(errors**2)))]))
"""


def run() -> list[Ratio]:
    return [_against_pyvisco(), _longer_table()]


def _against_pyvisco() -> Ratio:
    name = "Prony fit to 1 %, times faster than pyvisco"
    python, data = os.environ.get("TRIBO_PYVISCO_PYTHON"), os.environ.get("TRIBO_PYVISCO_DATA")
    if not (python and data):
        return Ratio(name, None, "Set TRIBO_PYVISCO_PYTHON and TRIBO_PYVISCO_DATA.", at_least=100)
    environment = os.environ | {"MPLBACKEND": "Agg"}
    peer = subprocess.run(
        [python, "-c", _PEER, data], capture_output=True, text=True, check=True, env=environment
    )
    their_time, their_terms, their_misfit = json.loads(peer.stdout.splitlines()[-1])
    times, values = np.loadtxt(data, delimiter=",", skiprows=2).T
    tolerance = min(0.01, their_misfit)

    def ours():
        return fit_tolerance(PronySamples.of(times, values, in_time=True, relative=True), tolerance)

    our_time, found = best_time(ours, 30), ours()
    if found.misfit > tolerance:
        raise RuntimeError(f"the fit reached only {found.misfit:.2%}")
    detail = (
        f"{len(times)} points: {len(found.series)} terms and {found.misfit:.2%} relative RMS in "
        f"{1000 * our_time:.1f} ms, against {their_terms} terms and {their_misfit:.2%} in {their_time:.2f} s."
    )
    return Ratio(name, their_time / our_time, detail, at_least=100)


def _longer_table() -> Ratio:
    spent = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (10_000, 100_000):
            path, times = Path(folder) / f"{rows}.csv", np.linspace(0, 1000, rows)
            columns = np.column_stack([times, 1 + 9 * (1 + times) ** -0.3])
            np.savetxt(path, columns, "%.7g", ",", header="time [s],modulus [MPa]", comments="")
            spent.append(best_time(lambda path=path: fit(path), 3))
    detail = f"Reading and fitting 100 000 rows takes {spent[1]:.2f} s, and 10 000 rows {spent[0]:.2f} s."
    return Ratio("Prony fit, time for ten times the rows", spent[1] / spent[0], detail, at_most=12)
