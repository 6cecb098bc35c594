"""The community queries of procedures/cypher."""

from typing import Any

from neo4j import READ_ACCESS

from kplex_graphdb.database.link import Link
from kplex_graphdb.database.projection import Projection, suggestion
from kplex_graphdb.database.pull.around import as_stored, find_anchors
from kplex_graphdb.database.runs import find_run, only_run
from kplex_graphdb.database.statements import checked_name, statement
from kplex_graphdb.database.values import Table, as_table
from kplex_graphdb.errors import InputError

NAMES = ["members", "of-node", "overlap", "fringe", "bridges", "summary"]
_FOLLOW_LINKS = ("fringe", "bridges")


def query_text(name: str) -> str:
    if name not in NAMES:
        raise InputError(f"There is no query {name!r}. {suggestion(str(name), NAMES)}")
    return statement(name)


def ask(link: Link, name: str, run_name: str | None, node: Any) -> Table:
    text = query_text(name)
    if (node is None) == (name == "of-node"):
        raise InputError("of-node needs --node." if node is None else f"--node is for of-node, not for {name}.")
    link.skip_dead_connections(READ_ACCESS)
    run = find_run(link, only_run(link) if run_name is None else checked_name(run_name, "run name"))
    if name in _FOLLOW_LINKS and "query" in run:
        raise InputError(
            f"{name} follows the links of a run's projection, and {run['name']!r} came from --query, whose links "
            "are not in the database. Use members, of-node, overlap or summary."
        )

    table = link.read(lambda tx: as_table(tx.run(text, run=run["name"], node=None if node is None else str(node))))
    if node is not None and not table.rows:  # is it in no group, or not there at all?
        projection = Projection(tuple(run.get("nodeLabels", ())), key=run.get("key"))
        find_anchors(link, projection, [as_stored(link, projection, str(node))])
    return table


def fringe_of_first(link: Link, run_name: str, groups: int) -> list[dict[str, Any]]:
    """The fringe query, for the first few groups of a run that may have thousands."""
    text = statement("fringe").replace("WHERE run.query IS NULL", "WHERE run.query IS NULL AND group.rank <= $groups")
    return link.read(lambda tx: as_table(tx.run(text, run=run_name, groups=groups)).dicts())
