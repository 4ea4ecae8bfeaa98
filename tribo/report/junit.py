"""The run as JUnit XML. Only a pass is a passed test; an incomplete run has a case that says so."""

from __future__ import annotations

import itertools
import re
from xml.etree import ElementTree

from tribo.harness.records.record import RunRecord
from tribo.report.wording import account, outcome, scope_lines

Case = tuple[str, str, str, str, str]  # suite, name, outcome's tag, message, standard error


def junit(record: RunRecord) -> bytes:
    cases: list[Case] = []
    for check in record.checks:
        tag = {"pass": "", "fail": "failure"}.get(check.verdict, "skipped")
        message = f"{check.verdict}: {account(check)} {check.finding}".strip() if tag else ""
        cases.append((check.dataset, check.id.partition("/")[2], tag, message, check.stderr))
    cases += [("baseline", f"{c.id} ({c.what})", "failure", c.detail, "") for c in record.changes if c.fails]
    if "nothing was checked" in record.problems:
        cases.append(("run", "something was checked", "failure", "nothing was checked", ""))
    if record.missing:  # it stops a pipeline only where the exit status does: under a scope
        tag = "failure" if record.scope else "skipped"
        cases.append(("run", "incomplete", tag, f"incomplete: {'; '.join(record.missing)}", ""))

    root = _element(None, "testsuites", name="tribo", **_totals(cases))
    head = [("outcome", record.outcome), ("summary", outcome(record))]
    head += [
        (name.lower(), text)
        for name, text in (scope_lines(record.scope, record.drawn) if record.scope else ())
    ]
    for name, group in itertools.groupby(cases, key=lambda case: case[0]):
        members = list(group)
        suite = _element(
            root, "testsuite", name=name, timestamp=record.created.rstrip("Z"), **_totals(members)
        )
        properties = _element(suite, "properties")
        for key, text in head if len(root) == 1 else head[:1]:
            _element(properties, "property", name=key, value=text)
        for _, title, tag, message, stderr in members:
            case = _element(suite, "testcase", classname=name, name=title)
            if tag:
                _element(case, tag, message=message).text = _legal(message)  # GitLab shows only the text
            if stderr:
                _element(case, "system-err").text = _legal(stderr)
    ElementTree.indent(root)
    content: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return content


def _totals(cases: list[Case]) -> dict[str, str]:
    tags = [case[2] for case in cases]
    totals = {
        "tests": len(tags),
        "failures": tags.count("failure"),
        "errors": 0,
        "skipped": tags.count("skipped"),
    }
    return {name: str(total) for name, total in totals.items()}


def _element(parent: ElementTree.Element | None, tag: str, **attributes: str) -> ElementTree.Element:
    element = ElementTree.Element(tag, {name: _legal(value) for name, value in attributes.items()})
    if parent is not None:
        parent.append(element)
    return element


def _legal(text: str) -> str:
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
