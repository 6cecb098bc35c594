"""The docs' examples, run as they stand.

A `sh` block runs in bash, a `python` block in Python and a `cypher` block on the server. Each line
of a `text` block must be in the output of the block before it, numbers with a decimal point aside.
A `console` block is not run: it installs, benchmarks, or needs a server of the reader's own.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import samples

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```(sh|python|cypher|text)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if BLOCK.search(page.read_text())]


def words(text):
    return " ".join(re.sub(r"\d+\.\d+", "", text).split())


def run_shell(code, kplex):
    """A plain `kplex` command is called, which saves starting a process. Any other goes to bash."""
    output = ""
    for command in re.findall(r"(?ms)[^\n]*<<END$.*?^END$|(?:[^\n]*\\\n)*[^\n]+", code):
        outside_quotes = re.sub(r"'[^']*'|\"[^\"$`]*\"", "", command := command.replace("\\\n", ""))
        if command.startswith("kplex ") and not re.search(r"[|<>$;&*`]", outside_quotes):
            output += kplex(*shlex.split(command, comments=True)[1:]).stdout
        else:
            done = subprocess.run(["bash", "-ec", command], capture_output=True, text=True, stdin=subprocess.DEVNULL)
            assert done.returncode == 0, f"{command}\n{done.stderr}"
            output += done.stdout
    return output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, local, kplex, tmp_path, monkeypatch, capsys):
    friends = [*samples.clique(["Ann", "Bo", "Cy", "Di"]), ("Ed", "Ann"), ("Ed", "Bo"), ("Ed", "Cy"), ("Ed", "Flo")]
    (tmp_path / "friends.csv").write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in friends))
    local.add(friends)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLEX_HOME", str(local.local.home))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    output = ""
    for kind, code in BLOCK.findall(page.read_text()):
        if kind == "text":
            assert [line for line in code.splitlines() if words(line) not in words(output)] == [], output
        elif kind == "cypher":
            output = str([local.rows(statement) for statement in code.split(";\n") if statement.strip()])
        elif kind == "sh":
            output = run_shell(code, kplex)
        else:
            exec(code, {"__name__": "__main__"})
            output = capsys.readouterr().out


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", re.sub(r"(?ms)^```.*?^```", "", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    links = [
        (page, file, anchor)
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())
    ]
    assert len(links) > 50
    for page, file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors_in(target)), (page.name, file, anchor)
