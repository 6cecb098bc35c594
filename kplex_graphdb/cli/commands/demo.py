"""`kplex demo`."""

import os
from pathlib import Path
from typing import Any

from kplex_graphdb.cli.terminal import Terminal
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.jobs.find.question import FindQuestion
from kplex_graphdb.show.terminal.console import say
from kplex_graphdb.show.terminal.progress_bar import with_progress
from kplex_graphdb.show.terminal.tables import print_table
from kplex_graphdb.support import folders
from kplex_graphdb.usecases.answer import DatabaseSource, answer

_LABEL, _TYPE, _KEY, _RUN = "Character", "APPEARS_WITH", "name", "demo"
# The first upper bound already proves the sample's largest groups. This question is chosen to run every stage.
_K, _HERO = 3, "Valjean"
_READ_BACK = (
    f"MATCH (:KPlexRun {{name: '{_RUN}'}})-[:FOUND]->(:KPlex)<-[:IN_KPLEX]-(m) RETURN collect(m.{_KEY}) AS members"
)
_REPORT = "kplex-demo.html"
_FIND = f"kplex find --label {_LABEL} --rel-type {_TYPE} --key {_KEY}"


class _Narrator(Terminal):
    def follow(self, search: Any) -> Any:
        graph = search.graph
        say(f"Pulled the {graph.node_count} nodes within two hops of {_HERO}, and {graph.edge_count} links.\n")
        return super().follow(search)


def demo() -> None:
    """Start the local Neo4j, load a sample graph, find a group, store it and draw it.

    The demo uses only the local server, and ignores the NEO4J_* variables.
    """
    import networkx

    from kplex_graphdb.data.graph import NamedGraph
    from kplex_graphdb.database.address import Address
    from kplex_graphdb.database.connection import Connection
    from kplex_graphdb.database.values import run_statement
    from kplex_graphdb.local_server.server import LocalServer
    from kplex_graphdb.store.load import LoadTarget, load
    from kplex_graphdb.usecases.report import write_html

    say("1. Start a private Neo4j", "bold cyan")
    setup = with_progress(LocalServer().start)
    say(f"Neo4j {setup.version} is running at {setup.uri}.")
    connection = Connection.open(Address.of_local(setup))

    say("\n2. Load which characters appear together in Les Misérables (D. E. Knuth, 1993)", "bold cyan")
    sample = NamedGraph.from_edges(networkx.les_miserables_graph().edges)
    with_progress(lambda: load(connection, LoadTarget(_LABEL, _TYPE, _KEY), sample))
    say(f"{sample.node_count} {_LABEL} nodes and {sample.edge_count} {_TYPE} relationships.")

    say(f"\n3. Find the largest group around {_HERO} in which each member lacks at most {_K - 1} links", "bold cyan")
    say(f"$ {_FIND} -k {_K} --containing {_HERO} --write {_RUN}", "dim")
    source = DatabaseSource(connection, Projection(node_labels=(_LABEL,), relationship_types=(_TYPE,), key=_KEY))
    answer(FindQuestion(k=_K, containing=_HERO), source, _Narrator(), Destination(name=_RUN))

    say("\n4. Read it back with Cypher", "bold cyan")
    say(f'$ kplex db cypher "{_READ_BACK}"', "dim")
    table = run_statement(connection, _READ_BACK)
    print_table(table.columns, table.rows)

    say("\n5. Draw it", "bold cyan")
    say(f"$ kplex report {_RUN} -o {_REPORT}", "dim")
    report = Path(_REPORT).absolute() if os.access(".", os.W_OK) else folders.home() / _REPORT
    with_progress(lambda: write_html(connection, [_RUN], report))
    say(f"Open {report.as_uri()}")
    connection.close()

    say("\nThe server is still running. Next, try:", "bold cyan")
    say(f"  {_FIND} -k 2")
    say(f"  kplex runs show {_RUN}")
    say("  kplex load YOUR_EDGES.csv")
    say("  kplex db stop")
