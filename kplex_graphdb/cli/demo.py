"""`kplex demo`."""

import os
from pathlib import Path

from kplex_graphdb import folders
from kplex_graphdb.cli.find import search_and_print
from kplex_graphdb.cli.report import write_html
from kplex_graphdb.cli.terminal import print_table, say, watched
from kplex_graphdb.question import Question

_LABEL, _TYPE, _KEY, _RUN = "Character", "APPEARS_WITH", "name", "demo"
# The first bound alone proves the sample's largest groups. This question needs every stage.
_K, _HERO = 3, "Valjean"
_READ_BACK = (
    f"MATCH (:KPlexRun {{name: '{_RUN}'}})-[:FOUND]->(:KPlex)<-[:IN_KPLEX]-(m) RETURN collect(m.{_KEY}) AS members"
)
_REPORT = "kplex-demo.html"
_FIND = f"kplex find --label {_LABEL} --rel-type {_TYPE} --key {_KEY}"


def demo() -> None:
    """Start the local Neo4j, load a sample, find a tight group, store it and draw it.

    It uses the local server only, whatever the NEO4J_* variables say.
    """
    import networkx

    from kplex_graphdb.database.address import Address
    from kplex_graphdb.database.client import open_address
    from kplex_graphdb.database.load import load
    from kplex_graphdb.database.values import run_statement
    from kplex_graphdb.graph import Graph
    from kplex_graphdb.local.server import LocalServer

    say("1. Start a private Neo4j", "bold cyan")
    setup = watched(LocalServer().start)
    say(f"Neo4j {setup.version} is running at {setup.uri}.")
    database = open_address(Address.of_local(setup))

    say("\n2. Load who appears with whom in Les Misérables (D. E. Knuth, 1993)", "bold cyan")
    sample = Graph.from_edges(networkx.les_miserables_graph().edges)
    watched(lambda: load(database._link, sample, _LABEL, _TYPE, _KEY))
    say(f"{sample.node_count} {_LABEL} nodes and {sample.edge_count} {_TYPE} relationships.")

    say(f"\n3. Find the largest group around {_HERO} in which nobody misses more than {_K - 1} others", "bold cyan")
    say(f"$ {_FIND} -k {_K} --containing {_HERO} --write {_RUN}", "dim")
    graph = watched(
        lambda: database.project(node_labels=_LABEL, relationship_types=_TYPE, key=_KEY, k=_K, containing=_HERO)
    )
    say(f"Pulled the {graph.node_count} nodes within two hops of {_HERO}, and {graph.edge_count} edges.\n")
    result = search_and_print(graph, Question(k=_K, containing=_HERO), json=False)
    watched(lambda: database.write(result, _RUN))
    say(f"\nStored as the run {_RUN!r}.")

    say("\n4. Read it back with Cypher", "bold cyan")
    say(f'$ kplex db cypher "{_READ_BACK}"', "dim")
    table = run_statement(database._link, _READ_BACK)
    print_table(table.columns, table.rows)

    say("\n5. Draw it", "bold cyan")
    say(f"$ kplex report {_RUN} -o {_REPORT}", "dim")
    report = Path(_REPORT).absolute() if os.access(".", os.W_OK) else folders.home() / _REPORT
    watched(lambda: write_html(database._link, [_RUN], report))
    say(f"Open {report.as_uri()}")
    database.close()

    say("\nThe server is still running. Next, try:", "bold cyan")
    say(f"  {_FIND} -k 2")
    say(f"  kplex runs show {_RUN}")
    say("  kplex load YOUR_EDGES.csv")
    say("  kplex db stop")
