"""What Windows takes differently, in a form that any platform can test."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tribo.resources import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

# Windows PowerShell 5.1 is the one that comes with Windows.
ANYWHERE = {
    "it has its own variables and escapes": r"[$`]",
    "it drops an empty argument": r"""(^|\s)(""|'')(\s|$)""",
    "it drops a quotation mark inside an argument": r'''\\"|(^|\s)'[^']*"''',
}
OUTSIDE_QUOTES = {
    "a backslash neither continues a line nor escapes": r"\\",
    "it has no && or ||, and pipes and redirections change the encoding": r"[&|<>]",
    "a comma makes an array, and brackets an expression": r"[,;(){}]",
    "a leading @ expands a variable": r"\s@",
    "it leaves * and ~ as they are": r"\*|\s~",
    "it splits a short option at a dot": r"\s-\w+[.=:]",
    "it sets variables in its own way": r"^(export |source |\w+=)",
}


def powershell_objects(command):
    bare = re.sub(r""""[^"]*"|'[^']*'""", "text", command).partition(" #")[0]
    return [
        why
        for rules, text in ((ANYWHERE, command), (OUTSIDE_QUOTES, bare))
        for why, pattern in rules.items()
        if re.search(pattern, text)
    ]


@pytest.mark.parametrize(
    "command",
    [
        "tribo solve a.toml \\",
        "tribo verify $(ls)",
        'ssh-keygen -N "" -f key',
        """tribo solve '{"a": 1}'""",
        "tribo list && tribo verify",
        "cat key.pub > allowed_signers",
        "tribo sweep a.toml --show load,flow",
        "curl --data-binary @a.csv",
        "tribo verify records/*",
        "cc -std=c99 a.c",
        "export TRIBO_TRACE=0",
        "TRIBO_TRACE=0 tribo validate",
    ],
)
def test_a_command_for_a_posix_shell_alone_is_noticed(command):
    assert powershell_objects(command)


def test_the_manuals_commands_mean_the_same_in_powershell():
    commands = [
        (page.name, line.removeprefix("$ "))
        for page in PAGES
        for language, block in re.findall(r"(?ms)^```(console|sh)\n(.*?)^```", page.read_text("utf-8"))
        for line in block.splitlines()
        if language == "sh" or line.startswith("$ ")
    ]
    assert len(commands) > 50
    assert [(page, line, why) for page, line in commands for why in powershell_objects(line)] == []


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_baseline_keeps_a_git_name_that_the_code_page_lacks(spring, work, tribo_command):
    name = "Łucja Müller"
    (work / "gitconfig").write_text(f"[user]\nname = {name}\n", "utf-8")
    assert tribo_command("validate", "--reference", "mine", "--only", "spring", "--no-site").status == 0
    not_utf8 = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": ""}
    subprocess.run(
        [sys.executable, "-m", "tribo", "baseline", "accept", "--reason", "First values."],
        env=os.environ | not_utf8 | {"GIT_CONFIG_GLOBAL": str(work / "gitconfig")},
        check=True,
    )
    assert json.loads((work / "reports/baseline.json").read_bytes())["accepted"][-1]["who"] == name
