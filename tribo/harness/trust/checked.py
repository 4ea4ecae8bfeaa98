"""What a run has shown of a model, in the form from which the standing of any design follows."""

from __future__ import annotations

import functools
import json
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from tribo.harness.records.check import Check
from tribo.harness.records.record import ModelInfo, RunRecord
from tribo.harness.trust.accuracy import accuracies, error_words, is_additive, scale_of
from tribo.harness.trust.rigs import known_biases
from tribo.harness.trust.shipped import Checked, shipped_checks


def checked(record: RunRecord, model: ModelInfo) -> Checked:
    """For each method: the designs that were checked, their errors, and the bias against measurements."""
    places: dict[str, dict[tuple[str, str], list[Check]]] = defaultdict(lambda: defaultdict(list))

    @functools.cache  # a design has many checks
    def place(*groups: tuple[str, float]) -> str:
        return json.dumps({name: _short(value, 6) for name, value in groups})

    for check in record.checks:
        counts = check.anchored and check.points and check.verdict != "not-checkable"
        if check.model == model.name and counts and check.apart != "symmetry":
            point = check.points[0]
            places[point.method][place(*point.groups.items()), place(*(point.like or {}).items())].append(
                check
            )
    methods: Checked = {
        method: {
            "points": [
                _point(json.loads(at), json.loads(like), checks, model)
                for (at, like), checks in found.items()
            ],
            "bias": {},
        }
        for method, found in sorted(places.items())
    }
    for item in accuracies(record, model):
        if (bias := item.measured) and item.method in methods:
            methods[item.method]["bias"][item.output] = {
                "mean": _short(bias.mean, 3),
                "half_width": _short(bias.half_width, 3),
                "additive": bias.additive,
                "size": _short(max(check.size for check in bias.checks), 3),
                "rigs": len(bias.rigs),
                "words": bias.words,
                "flatters": item.flatters,
            }
    return methods


def biases_elsewhere(record: RunRecord, model: ModelInfo, output: str) -> dict[str, dict[str, Any]]:
    """The built-in solver's unsafe biases, by method, on the rigs that a scope leaves out."""
    checks = [check for check in record.checks if check.output == output and check.points]
    if not record.scope or record.solver.kind != "built-in" or any(c.origin == "measurement" for c in checks):
        return {}
    methods = dict.fromkeys(check.points[0].method for check in checks)
    found = (known_biases(shipped_checks(model.name), method, output) for method in methods)
    return {name: bias for biases in found for name, bias in biases.items() if bias["flatters"]}


def spans_of(record: RunRecord, model: ModelInfo) -> list[tuple[str, int, dict[str, tuple[float, float]]]]:
    """Each method, its number of verified designs, and the range of each group that is not always zero."""
    found = []
    for method, known in checked(record, model).items():
        places = [point["at"] for point in known["points"] if "verified" in point["is"]]
        values = {group: [at[group] for at in places if group in at] for group in model.groups}
        spans = {group: (min(own), max(own)) for group, own in values.items() if any(own)}
        found += [(method, len(places), spans)] if places else []
    return found


def checked_text(methods: Checked, options: Iterable[str]) -> str:
    """JSON with one design a line, so that a review shows what moved."""
    parts = (
        f' {json.dumps(name)}: {{\n  "bias": {json.dumps(method["bias"])},\n  "points": [\n'
        + ",\n".join(f"   {json.dumps(point, separators=(',', ':'))}" for point in method["points"])
        + "\n  ]}"
        for name, method in methods.items()
    )
    head = f'{{"format": 3,\n"options": {json.dumps(sorted(options), indent=1)},\n"methods": {{\n'
    return head + ",\n".join(parts) + "\n}}\n"


def _point(
    groups: dict[str, float], like: dict[str, float], checks: list[Check], model: ModelInfo
) -> dict[str, Any]:
    """`errors` has each output's error, its reference's accuracy, and whether those are differences."""
    computed = [check for check in checks if check.origin != "measurement"]
    errors: dict[str, list[Any]] = {}
    for check in computed:
        additive = is_additive(check, model)
        if check.error is not None and (scale := scale_of(check, additive)):
            sizes = [
                _short(max(size / scale, 1e-12), 2) for size in (abs(check.error), check.reference_accuracy)
            ]
            errors[str(check.output)] = max([*sizes, additive], errors.get(str(check.output), []))
    flags = {
        "verified": any(check.agrees for check in computed),
        "failed": any(check.verdict == "fail" for check in computed),
    }
    point = {"at": groups, "errors": errors, "is": [name for name, flag in flags.items() if flag]}
    if like and (
        readings := [check for check in checks if check.origin == "measurement" and check.error is not None]
    ):
        missed = {
            str(c.output): [_short((c.error or 0.0) / (c.size or 1.0), 3), c.dataset, error_words(c, model)]
            for c in readings
            if c.verdict == "fail"
        }
        point |= {
            "like": like,
            "measured": sorted({str(check.output) for check in readings}),
            "missed": missed,
        }
    return point


def _short(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
