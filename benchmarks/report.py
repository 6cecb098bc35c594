"""The size of the report of a graph's groups and of its communities, and Chromium's time to open and search it."""

import argparse
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import kplex_graphdb as kp
from kplex_graphdb.api.result import answer_in

_PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def _open_and_search(browser: Browser, file: Path, name: str) -> tuple[float, float]:
    """Seconds until the page is painted, and then until the member's group is."""
    page, began = browser.new_page(), time.perf_counter()
    page.goto(file.as_uri())
    page.evaluate(_PAINTED)
    opened = time.perf_counter()
    page.get_by_role("searchbox").fill(name)
    page.keyboard.press("Enter")
    page.evaluate(_PAINTED)
    found = time.perf_counter()
    assert page.locator(".members mark").first.text_content() == name
    page.close()
    return opened - began, found - opened


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="a graph")
    graph = kp.read_graph(parser.parse_args().file)
    groups, communities = kp.find(graph, 2, top="all"), kp.find_communities(graph)
    cases = [
        (f"{len(groups.groups):,} groups", answer_in(groups), groups.groups[0].members[-1]),
        (
            f"{len(communities.communities):,} communities",
            communities._answer,  # noqa: SLF001
            communities.communities[0].cores[0].members[-1],
        ),
    ]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, file = (
            playwright.chromium.launch(executable_path=shutil.which("chromium")),
            Path(folder, "report.html"),
        )
        for title, answer, member in cases:
            began = time.perf_counter()
            answer.write_report(file, title)
            written = time.perf_counter() - began
            times = [_open_and_search(browser, file, str(member)) for _ in range(5)]
            opened, found = (statistics.median(each) for each in zip(*times, strict=True))
            print(
                f"{title}: {file.stat().st_size / 1e6:.2f} MB, written in {written:.1f} s, "
                f"open in {opened:.2f} s, a member found in {found:.2f} s"
            )


if __name__ == "__main__":
    main()
