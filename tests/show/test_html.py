"""The report, in a real headless Chromium."""

import itertools
import random
import shutil

import networkx as nx
import pytest
import rings
import samples
import servers
from playwright.sync_api import sync_playwright

import kplex_graphdb as kp
from kplex_graphdb.api.result import answer_in
from kplex_graphdb.show.report.page import PageFormat, render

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
    return answer_in(result).section(title)


def column(page, number, table=".members"):
    return page.locator(f"{table} tbody tr:visible td:nth-child({number})").all_text_contents()


def said(page, selector="body"):
    return " ".join(" ".join(page.locator(selector).all_inner_texts()).split())


def look_up(page, name):
    page.get_by_role("searchbox").fill(name)
    page.keyboard.press("Enter")


@pytest.fixture(scope="module")
def thousands():
    """Groups of 3 to 9 members whose names are as long as element ids, in chains."""
    rng, names = random.Random(1), (f"4:0b5c1e7a-9f2c-4d11-8a3e-5d6f7a8b9c0d:{i}" for i in itertools.count())
    groups = [list(itertools.islice(names, rng.randrange(3, 10))) for _ in range(5000)]
    chains = [(a[i], b[i]) for a, b in zip(groups[::2], groups[1::2], strict=True) for i in range(2)]
    return kp.find(
        kp.Graph.from_edges([*chains, *(pair for group in groups for pair in samples.clique(group))]), 1, top="all"
    )


def test_one_group(show):
    page = show(render([from_result(kp.find(nx.les_miserables_graph(), 3, containing="Marius"))]))
    assert said(page, ".question").startswith("What is the largest group around Marius in which each member is linked")
    assert page.locator("h1").text_content() == "The largest 3-plex around Marius has 12 members. This is proved."
    assert (page.locator("circle.member").count(), page.locator("circle.anchor").count()) == (11, 1)
    assert page.locator("path.missing").get_attribute("d").count("z") == 8
    assert page.locator("path.link").get_attribute("d").count("M") == 62
    assert dict(zip(column(page, 1), column(page, 3), strict=True))["Marius"] == "Prouvaire, Grantaire"
    page.get_by_role("searchbox").fill("MÀ")
    assert sorted(column(page, 1)[:2]) == sorted(page.locator("mark").all_text_contents()) == ["Mabeuf", "Marius"]
    for _ in range(2):
        page.get_by_role("button", name="Links").click()
    assert column(page, 2) == ["9"] * 4 + ["11"] * 8
    page.get_by_role("button", name="Member").click()
    assert column(page, 1) == sorted(column(page, 1))


def test_the_last_member_of_the_last_of_thousands_of_groups(show, thousands):
    html = render([from_result(thousands)])
    page, last = show(html), thousands.groups[-1]
    assert len(html.encode()) < 5_000_000 and last.members[-1] in html and "To stay quick" not in html
    assert page.locator(".map circle:not(.current)").count() == len(thousands.groups) == 5000
    assert "5,000 groups 100% of the nodes covered" in " ".join(
        f"{each.locator('dd').inner_text()} {each.locator('dt').inner_text()}"
        for each in page.locator(".figures div").all()
    )
    look_up(page, last.members[-1])
    assert said(page, ".chosen h2") == "Group 5000: 3 members"
    assert (column(page, 1)[0], sorted(column(page, 1))) == (last.members[-1], sorted(last.members))
    assert column(page, 1, ".listing")[0] == "5000"
    page.get_by_role("searchbox").fill("nobody")
    assert "No member on this page" in said(page, ".search") and column(page, 1, ".listing") == []


def test_the_table_sorts_and_filters_and_prints(show, thousands):
    page, sizes = show(render([from_result(thousands)])), [group.size for group in thousands.groups]
    page.get_by_label("At least so many").fill("4")
    page.get_by_label("At most so many").fill("5")
    kept = sizes.count(4) + sizes.count(5)
    assert f"1 to 10 of {kept:,} groups" in said(page, ".listing") and page.locator(".map .kept").count() == kept
    for _ in range(2):
        page.locator(".listing").get_by_role("button", name="Size").click()
    assert column(page, 2, ".listing") == ["4"] * 10
    page.locator(".listing").get_by_role("button", name="Last").click()
    assert set(column(page, 2, ".listing")) == {"5"}
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert (len(column(page, 1, ".listing")), page.get_by_role("searchbox").count()) == (200, 0)
    assert said(page, ".listing th") == "Group Size Density Members"


def test_the_map_by_mouse_and_by_keyboard(show):
    cliques = [samples.clique(names) for names in ("abcdef", "fghij", "klmn", "xyz")]
    graph = kp.Graph.from_edges([tuple(pair) for pair in [*itertools.chain(*cliques), "ak", "bl", "cm", "nx"]])
    page = show(render([from_result(kp.find(graph, 1, top="all", overlap=1))]))
    circles = page.locator(".map circle:not(.current)").all()
    areas = [float(circle.get_attribute("r")) ** 2 for circle in circles]
    assert [round(6 * area / areas[0], 1) for area in areas] == [6, 5, 4, 3]
    assert "Joined to group 2 (1 member in common), group 3 (3 links or more)." in said(page, ".chosen")
    assert [path.get_attribute("d").count("M") for path in page.locator(".join").all()] == [1, 1]
    circles[3].click()
    assert (column(page, 1), "Joined to" in said(page, ".chosen")) == (list("xyz"), False)
    page.reload()
    for key in ("Tab", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    assert said(page, ".chosen h2") == "Group 3: 4 members"
    page.get_by_role("button", name="Group 2", exact=True).press("Enter")
    assert sorted(column(page, 1)) == list("fghij") and page.evaluate("document.activeElement.className") == "chosen"


def test_names_stay_text(show):
    names = [NASTY, '"><svg onload=alert(1)>', "{{ 7*7 }}", "]]></text><!--<script>", "half \ud800"]
    graph = nx.Graph([*samples.clique(names), (NASTY + "!", names[0]), (NASTY + "!", names[1])])
    result = kp.find(graph, 1, containing=[NASTY], top=2, overlap=3)
    page = show(render([from_result(result, NASTY)] * 2))
    look_up(page, "</script>")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 3)
    assert set(names[:4]) <= set(column(page, 1))
    assert said(page, ".hits li").startswith(f"{NASTY} is in group 1, group 2 of {NASTY}")


def test_the_search_passes_over_accents_and_spaces(show):
    names = {"lukasz orsted": "Łukasz Ørsted", "STRASSE": "Straße", "a b": "a  b", "doe, j": "Doe, Jo"}
    page = show(render([from_result(kp.find(nx.complete_graph(list(names.values())), 1))]))
    for typed, name in names.items():
        page.get_by_role("searchbox").fill(typed)
        assert page.locator(".hits b").all_text_contents() == [name]


def test_a_notebook_shows_a_compact_form(show, thousands):
    frame = show(thousands._repr_html_()).frame_locator("iframe")
    assert "Found 5,000 groups" in frame.locator("h1").text_content()
    assert frame.locator(".listing tbody tr").count() == 5
    found = kp.find_communities(nx.relabel_nodes(nx.les_miserables_graph(), {"Valjean": NASTY}))
    frame = show(found._repr_html_()).frame_locator("iframe")
    frame.get_by_role("searchbox").fill(NASTY)
    assert frame.locator(".hits li").text_content() == f"{NASTY} is in community {found.membership[NASTY]}"


def test_odd_results(show):
    large = nx.complete_graph(230)
    large.remove_edges_from((v, v + 1) for v in range(0, 60, 2))
    results = [kp.find(large, 2), kp.find(nx.star_graph(80), 2, model="club"), kp.find(nx.empty_graph(1), 1)]
    results += [kp.find(large, 2, min_size=500), kp.find(kp.Graph.from_edges(samples.too_hard()), 4, time_limit=0)]
    sections = [from_result(result, f"run {number}") for number, result in enumerate(results)]
    page = show(render([*sections, kp.find_communities(nx.path_graph(5), min_size=3)._answer.section()]))
    for link in page.locator(".contents a").all()[:5]:
        link.click()
    for text in (
        "the 200 best-linked",
        "Dark cells are the links",
        "Not fully proved",
        "There is no 2-plex",
        "No community",
    ):
        assert text in said(page)


def test_a_page_that_would_be_too_large_says_what_it_left_out(show, thousands):
    ring = nx.relabel_nodes(nx.ring_of_cliques(4000, 5), lambda v: f"{v:060}")
    star = nx.relabel_nodes(nx.star_graph(30_000), lambda v: f"{v:060}")
    for answer in answer_in(thousands), kp.find_communities(ring)._answer, answer_in(kp.find(star, 2, model="club")):
        html = render([answer.section()], form=PageFormat(1, is_compact=False))
        assert 600_000 < len(html.encode()) < 1_000_000
        page = show(html)
        names = page.evaluate("JSON.parse(document.querySelector('script').textContent).labels.length")
        assert "under 1 MB" in said(page, ".caution")
        assert f"{names:,} of the {answer.graph.node_count:,} members" in said(page, ".caution")
        look_up(page, name := column(page, 1)[0])
        assert page.locator(".members mark").first.text_content() == name


def test_from_a_file(show, kplex, tmp_path):
    file = samples.write_edges(tmp_path / "friends.txt", [*samples.clique("abcd"), "ea", "eb"])
    kplex("find", file, "-k", 1, "--report", tmp_path / "out.html")
    page = show((tmp_path / "out.html").read_text())
    assert (column(page, 1), page.locator("rect.outsider").text_content().strip()) == (list("abcd"), "e")
    assert "Cannot write" in kplex("find", file, "-k", 1, "--report", tmp_path / "no/out.html", status=2).stderr


def test_a_sweep_has_a_chart(show, kplex, tmp_path):
    file = samples.write_edges(tmp_path / "novel.txt", nx.les_miserables_graph().edges)
    kplex("sweep", file, "--max-k", 4, "--report", tmp_path / "out.html")
    page = show((tmp_path / "out.html").read_text())
    assert (said(page, "h1"), said(page, ".columns b"), said(page, ".suggested b")) == (
        "Try k = 3.",
        "10 10 12 12",
        "12",
    )
    assert len(column(page, 1)) == 12
    page.locator(".columns a").first.click()
    assert len(column(page, 1, "#run-1 .members")) == 10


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
    unstored = show(render([from_result(kp.find(graph, 1, containing=odd))])).locator("pre").text_content()
    assert sorted(row["member"]["name"] for row in neo.rows(unstored)) == ["a", odd]


def test_stored_communities_are_drawn_as_when_they_were_found(show, kplex, neo, db, tmp_path):
    neo.add(nx.les_miserables_graph().edges)
    now, later = tmp_path / "now.html", tmp_path / "later.html"
    kplex("communities", "--label", "Person", "--key", "name", "--write", "novel", "--report", now, env=neo.env)
    kplex("report", "-o", later, env=neo.env)

    def seen(file):
        look_up(page := show(file.read_text()), "Cosette")
        return said(page, ".chosen > p"), sorted(zip(*(column(page, i) for i in (1, 2, 3)), strict=True))

    assert seen(now) == seen(later) and "Joined to community" in seen(later)[0]
    neo.rows("MATCH (n:Person) WHERE n.name STARTS WITH 'M' REMOVE n.name, n:Person")
    neo.rows("MATCH (n {name: 'Valjean'}) DETACH DELETE n")
    kplex("report", "-o", later, env=neo.env)
    names = {name for name, _, _ in seen(later)[1]}
    assert "Cosette" in names and "None" not in names
    assert said(show(later.read_text()), ".caution") == "1 member has been deleted since."


def test_a_ring_is_drawn_with_what_it_shares(show):
    homes = [{"account": f"{home}-{i}", "Address": f"{NASTY}{home}"} for home in range(20) for i in range(7)]
    graph = kp.Graph.from_table(rings.story() + homes, key="account", **rings.OPTIONS)
    page = show(render([from_result(kp.find(graph, 2, top="all"))]))
    assert "the Address 1 Long Road (30)" in page.locator("h1 + p").text_content()
    assert said(page, ".chosen h2") == "Group 22: 5 accounts, tied by 10 Phones"
    assert (page.locator(".ring circle").count(), page.locator(".ring .thing").count()) == (5, 10)
    assert sum(path.get_attribute("d").count("M") for path in page.locator(".ring path.link").all()) == 20
    assert sorted(column(page, 1)) == rings.RING
    look_up(page, "12 elm")
    assert (sorted(column(page, 1)), said(page, ".evidence mark")) == (rings.HOUSEHOLD, "12 Elm Street")
    assert column(page, 3, ".evidence") == ["all 6"]
    page.get_by_role("searchbox").fill("long road")
    assert "It was skipped, since 30 nodes share it" in said(page, ".search")
    assert "member.`account` IN" in page.locator(".cypher pre").text_content()
    page.get_by_role("searchbox").fill("")
    assert page.locator("img").count() == 0
    page.get_by_label("Hide 21 single-source groups").check()
    assert column(page, 1, ".listing") == ["22"]


def test_a_community_is_drawn_with_its_cores(show):
    found = kp.find_communities(nx.relabel_nodes(nx.les_miserables_graph(), {"Valjean": NASTY}))
    page = show(render([found._answer.section()]))
    assert page.locator("h1").text_content() == f"{len(found.communities)} communities hold all 77 nodes."
    assert column(page, 3, ".listing") == [each.name for each in found.communities]
    look_up(page, "Napoleon")
    community = found.communities[found.membership["Napoleon"] - 1]
    core = community.cores[0].members
    assert sorted(column(page, 1)) == sorted(community.members)
    assert sum(map(int, column(page, 2))) == 2 * community.edges
    assert (page.locator("circle.in-core").count(), page.locator("circle.loose").count()) == (
        len(core),
        community.size - len(core),
    )
    page.locator(".cores tbody button").click()
    assert sorted(column(page, 1)) == sorted(core) and f"a core of community {community.id}" in said(page, ".chosen")
