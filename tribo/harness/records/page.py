"""What a run record keeps of a dataset or a suite, so that its page needs nothing else."""

from __future__ import annotations

from tribo.figures import Figure
from tribo.harness.records.stored import Stored, Text
from tribo.model import Table


class Source(Stored):
    citation: Text
    table: str = ""
    obtained: Text
    second_hand: bool = False
    rig: str = ""  # names the rig, where several datasets hold measurements from one
    same_machine_as: str = ""  # another rig, whose faults this one may share


class Correction(Stored):
    """An error in a source, with the evidence for its correction."""

    title: str
    printed: str
    corrected: str
    evidence: Text


class Inference(Stored):
    """An input that the source leaves out."""

    name: str
    value: str
    evidence: Text


class Section(Stored):
    """A column of a dataset, or a case of a suite. Only a case, which is our own code, has Markdown."""

    name: str
    title: str
    markdown: str = ""
    is_column: bool = False
    figures: list[Figure] = []
    tables: list[Table] = []


class Page(Stored):
    """A dataset, a suite, or both of one name."""

    name: str
    title: str
    model: str
    description: str = ""
    markdown: str = ""
    source: Source | None = None
    equations: list[str] = []
    key_headings: list[str] = []
    inputs: dict[str, str] = {}
    listing: dict[str, list[str]] = {}  # the table itself, where it has no result column
    errata: list[Correction] = []
    inferred: list[Inference] = []
    sections: list[Section] = []
    figures: list[Figure] = []
    users: bool = False  # whether it is a user's own dataset
    warnings: list[str] = []  # about the reading of its table
    data: dict[str, str] = {}  # hash of each data file
    tolerances: str = ""  # hash of the dataset's tolerances and pins
    code: dict[str, str] = {}  # hash of each file of the suite's code, which holds its tolerances
    # An outside solver's outputs, or its state, at each call of the suite, so that they can be judged again.
    answers: dict[str, dict[str, float] | str] = {}
