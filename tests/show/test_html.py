"""The report, in a real headless Chromium."""

import shutil

import networkx as nx
import pytest
import rings
import samples
import servers
from playwright.sync_api import sync_playwright

import kplex_graphdb as kp
from kplex_graphdb.api.result import answer_in
from kplex_graphdb.show.report.page import render
from kplex_graphdb.show.report.sections import section_of

NASTY = "</script><img src=x onerror=alert(1)>"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found or servers.lacking("Chromium on the PATH"), args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a file on a phone's screen. It must load nothing, report nothing, and not be wider than the screen."""
    page, trouble = browser.new_page(viewport={"width": 375, "height": 700}, offline=True), []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, trouble.append)
    page.on("request", lambda request: request.is_navigation_request() or trouble.append(request.url))

    def show(html):
        (file := tmp_path / "shown.html").write_text(html, encoding="utf-8")
        page.goto(file.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        return page

    yield show
    page.close()
    assert trouble == []


def from_result(result, title=None):
    return section_of(answer_in(result), title)


def column(page, number):
    return page.locator(f".members tbody tr:visible td:nth-child({number})").all_text_contents()


def test_search_and_sorting(show):
    page = show(render([from_result(kp.find(nx.les_miserables_graph(), 3, containing="Marius"))]))
    assert page.locator("h1").text_content() == "The largest 3-plex around Marius has 12 members. This is proved."
    assert (page.locator("circle.member").count(), page.locator("circle.anchor").count()) == (11, 1)
    assert page.locator("path.missing").get_attribute("d").count("z") == 8
    page.get_by_role("button", name="Links", exact=False).first.click()
    assert column(page, 2) == ["9"] * 4 + ["11"] * 8
    for _ in range(2):
        page.get_by_role("button", name="Member").click()
    assert column(page, 1) == sorted(column(page, 1), reverse=True)
    page.get_by_role("searchbox").fill("MÀ")
    assert column(page, 1) == ["Marius", "Mabeuf"]


def test_names_stay_text(show, kplex, tmp_path):
    names = [NASTY, '"><svg onload=alert(1)>', "{{ 7*7 }}", "]]></text>"]
    graph = nx.Graph([*samples.clique(names), (NASTY + "!", names[0]), (NASTY + "!", names[1])])
    result = kp.find(graph, 1, containing=[NASTY], top=2, overlap=3)
    page = show(render([from_result(result, NASTY)] * 2))
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)
    assert set(names) <= set(column(page, 2))
    notebook = show(result._repr_html_())
    assert NASTY in notebook.frame_locator("iframe").locator("h1").text_content()


def test_large_results_say_what_they_leave_out(show):
    large = nx.complete_graph(230)
    large.remove_edges_from((v, v + 1) for v in range(0, 60, 2))
    many = kp.Graph.from_edges([pair for i in range(5000) for pair in samples.clique(range(3 * i, 3 * i + 3))])
    results = [kp.find(large, 2), kp.find(many, 1, top="all"), kp.find(nx.star_graph(80), 2, model="club")]
    results += [kp.find(large, 2, min_size=500), kp.find(kp.Graph.from_edges(samples.too_hard()), 4, time_limit=0)]
    html = render([from_result(result, f"run {number}") for number, result in enumerate(results)])
    text = " ".join(show(html).locator("body").inner_text().split())
    for said in (
        "the 200 best-linked",
        "first 12 of 5,000 groups",
        "first 1,500 of 15,000 rows",
        "Only bounded",
        "There is no 2-plex",
    ):
        assert said in text
    assert len(html) < 1_000_000


def test_from_a_file(show, kplex, tmp_path):
    file = samples.write_edges(tmp_path / "friends.txt", [*samples.clique("abcd"), "ea", "eb"])
    kplex("find", file, "-k", 1, "--report", tmp_path / "out.html")
    page = show((tmp_path / "out.html").read_text())
    assert (column(page, 1), page.locator("rect.outsider").text_content().strip()) == (list("abcd"), "e")
    assert "Cannot write" in kplex("find", file, "-k", 1, "--report", tmp_path / "no/out.html", status=2).stderr


def test_from_stored_runs(show, kplex, neo, db, tmp_path):
    neo.add([*samples.clique("abcd"), "ea", "eb", "ec", ("f", "a"), (odd := "it's \\u0027 \\ `" + NASTY, "a")])
    graph = db.project(node_labels="Person", key="name")
    db.write(kp.find(graph, 1, containing="d"), odd)
    for k in (1, 2):
        db.write(kp.find(graph, k), f"k{k}", member_label=k == 1)
    kplex("report", "-o", tmp_path / "out.html", env=neo.env)
    page = show((tmp_path / "out.html").read_text())
    assert "How the group grows with k" in page.locator("h2").all_text_contents()
    assert page.locator("#run-3 rect.outsider").text_content().strip() == "e"
    assert [len(neo.rows(text)) for text in page.locator("pre").all_text_contents()] == [5, 4, 4]
    section = from_result(kp.find(graph, 1, containing=odd))
    unstored = section.cypher(section.run.groups[0])
    assert sorted(row["member"]["name"] for row in neo.rows(unstored)) == ["a", odd]


def test_a_ring_is_drawn_with_what_it_shares(show):
    homes = [{"account": f"{home}-{i}", "Address": f"{NASTY}{home}"} for home in range(20) for i in range(7)]
    graph = kp.Graph.from_table(rings.story() + homes, key="account", **rings.OPTIONS)
    page = show(render([from_result(kp.find(graph, 2, top="all"))]))
    assert "the Address 1 Long Road (30)" in page.locator("h1 + p").text_content()
    assert (page.locator("details:visible").count(), page.locator("img").count()) == (13, 0)
    page.get_by_label("Hide 21 single-source groups").check()
    ring = page.locator("details:visible")
    assert ring.locator("h2").text_content() == "Group 22: 5 accounts, tied by 10 Phone"
    assert (ring.locator(".ring circle:visible").count(), ring.locator(".ring .thing").count()) == (5, 10)
    assert sum(path.get_attribute("d").count("M") for path in ring.locator(".ring path.link").all()) == 20
    assert sorted(column(page, 2)) == rings.RING


def test_communities_are_listed_and_their_cores_drawn(show):
    found = kp.find_communities(nx.relabel_nodes(nx.les_miserables_graph(), {"Valjean": NASTY}))
    page = show(render([section_of(found._answer)]))
    assert page.locator("h1").text_content() == f"{len(found.communities)} communities hold all 77 nodes."
    assert page.locator(".communities td:nth-child(2)").all_text_contents() == [each.name for each in found.communities]
    assert page.locator("details h2").first.text_content().startswith("Core 1, in community ")
