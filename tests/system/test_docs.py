"""The docs' examples, run as they stand.

A `sh` block runs in bash, a `python` block in Python and a `cypher` block on the server. Each line
of a `text` block must be in the output of the block before it, numbers with a decimal point aside.
A `console` block is not run: it installs, benchmarks, or needs a server of the reader's own.
"""

import os
import re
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, local, tmp_path):
    friends = [*samples.clique(["Ann", "Bo", "Cy", "Di"]), ("Ed", "Ann"), ("Ed", "Bo"), ("Ed", "Cy"), ("Ed", "Flo")]
    (tmp_path / "friends.csv").write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in friends))
    local.add(friends)
    env = os.environ | {
        "KPLEX_HOME": str(local.local.home),
        "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
    }
    output = ""
    for kind, code in BLOCK.findall(page.read_text()):
        if kind == "text":
            assert [line for line in code.splitlines() if words(line) not in words(output)] == [], output
        elif kind == "cypher":
            output = str([local.rows(statement) for statement in code.split(";\n") if statement.strip()])
        else:
            command = ["bash", "-ec", code] if kind == "sh" else [sys.executable, "-c", code]
            done = subprocess.run(
                command, cwd=tmp_path, env=env, capture_output=True, text=True, stdin=subprocess.DEVNULL
            )
            assert done.returncode == 0, f"{code}\n{done.stderr}"
            output = done.stdout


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
