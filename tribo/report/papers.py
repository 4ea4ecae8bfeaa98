"""The source papers' tables and properties, to which a report's first page leads."""

from __future__ import annotations

from collections.abc import Iterator

from tribo.harness.records.check import Check
from tribo.harness.records.record import RunRecord

# A page, the section of it if not all, and what it is.
_LEADS = (
    ("miller-green-table-2", "", "Miller and Green's Table 2: the Prony coefficients of a gas film"),
    ("miller-green-table-3", "", "Their Table 3: natural frequencies"),
    ("journal-isoviscous-iterations", "", "The journal bearing's iteration table, at one viscosity"),
    ("journal-thd-iterations", "", "Its iteration table with heat"),
    ("squeeze-film-linearity", "", "The gas film is linear"),
    ("squeeze-film-properties", "passive", "Its loss modulus is positive"),
)


def leads(record: RunRecord) -> Iterator[tuple[str, str, str, list[Check]]]:
    """Those that this run has, each with its checks."""
    for page, section, words in _LEADS:
        if checks := [c for c in record.checks if c.dataset == page and section in ("", c.section)]:
            yield page, section, words, checks
