"""Pulling a graph with the user's own Cypher (`--query`), which returns nodes as `source` and `target`."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import neo4j
import numpy as np

from kplex_graphdb.data.arrays import distinct
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.connection import Connection, Transaction
from kplex_graphdb.database.failures import TooBigError
from kplex_graphdb.database.numeric_ids import id_of
from kplex_graphdb.errors import InputError, refusal
from kplex_graphdb.read.pull.arcs import EDGES_PER_RECORD
from kplex_graphdb.read.pull.id_index import IdIndex, Ids
from kplex_graphdb.read.pull.keys import names_of, with_origin
from kplex_graphdb.read.pull.nodes import NODES_PER_RECORD, pull_nodes
from kplex_graphdb.read.pull.weights import checked_weights, weight_of
from kplex_graphdb.read.weights import weighted
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import quote

_NULL, _NOT_A_NODE = -1, -2
_NO_TEXT = "''"
_ENDS = ", ".join(
    f"CASE WHEN {end} IS NULL THEN {_NULL} "  # the mixed list below compiles for a column of any type
    f"WHEN {end} IS :: NODE THEN {id_of(f'[{end}, 0, {_NO_TEXT}][0]')} ELSE {_NOT_A_NODE} END AS {end}"
    for end in ("source", "target")
)
_BATCH = f"[i..i + {EDGES_PER_RECORD}]"
_IN_BATCHES = (
    "WITH collect(source) AS s, collect(target) AS t, collect(weight) AS w "
    f"UNWIND range(0, size(s) - 1, {EDGES_PER_RECORD}) AS i RETURN s{_BATCH}, t{_BATCH}, w{_BATCH}"
)
_ROW_BY_ROW = "RETURN [source], [target], [x IN [weight] WHERE x IS NOT NULL]"

Rows = tuple[Ids, list[Any]]  # each row's source and target id, and its weight if one was asked for

_GAP = r"(?:\s|//[^\n]*|/\*.*?\*/)*+"  # spaces and comments
_OPTIONS = re.compile(rf"(?:{_GAP}CYPHER\b(?:{_GAP}\d[\d.]*)?(?:{_GAP}\w+{_GAP}={_GAP}\w+)*+)*+", re.I | re.S)
_MODE = re.compile(rf"{_GAP}(EXPLAIN|PROFILE)\b", re.I | re.S)
_UNKNOWN_NAME = ("01N50", "01N51", "01N52")  # the server's status codes for an unknown label, type and property


class _Plan(NamedTuple):
    columns: list[str]
    writes: bool
    unknown_names: list[str]  # the server's warnings about unknown labels, types and properties


def pull_by_query(connection: Connection, projection: Projection) -> NamedGraph:
    text, parameters = str(projection.query).strip().removesuffix(";"), dict(projection.param or {})
    plan = _checked_plan(connection, text, parameters)
    for warning in plan.unknown_names:
        progress.listener().note(f"Neo4j warns about the query: {warning}")
    progress.listener().step("pull edges")
    if projection.weight not in (None, *plan.columns):
        cure = f"Add it to RETURN, as in: r.minutes AS {quote(projection.weight)}"
        raise refusal(
            "With <query>, <weight> names one of its columns, and it has no {!r}. {}", projection.weight, cure
        )
    ends, cells = _pull_rows(connection, text, parameters, plan.columns, projection.weight)
    if (ends == _NOT_A_NODE).any():
        raise refusal(
            "The query must return whole nodes as `source` and `target`. Use <key> to name them by a property."
        )
    nodes = pull_nodes(connection, projection, distinct(ends[ends != _NULL]))  # one null end: an isolated node
    places = IdIndex(nodes.ids).positions(ends)
    rows = np.flatnonzero((places >= 0).all(axis=1))
    graph, weights = NamedGraph.from_ends(names_of(projection, nodes), links := places[rows]), None
    if projection.weight is not None:
        cure = "Correct it, or leave out such links in the query's WHERE clause."
        weights = checked_weights(cells, rows, projection.weight, graph.names, links, lambda _: cure)
    graph = weighted(graph, links, weights) if projection.is_weighted else graph
    return with_origin(
        graph, projection, nodes, empty_with_unknown_names=bool(plan.unknown_names) and not graph.edge_count
    )


def _plan(connection: Connection, text: str, parameters: Mapping[str, Any]) -> _Plan:
    """Inspect the query with EXPLAIN, which does not run it."""

    def explain(tx: Transaction) -> _Plan:
        result = tx.run(f"EXPLAIN {text}", dict(parameters))
        columns, summary = list(result.keys()), result.consume()
        warnings = (
            status.status_description for status in summary.gql_status_objects if status.gql_status in _UNKNOWN_NAME
        )
        return _Plan(
            columns, summary.query_type != "r", [text.partition(". ")[2] or text for text in dict.fromkeys(warnings)]
        )

    return connection.read(explain, notifications="WARNING")


def _checked_plan(connection: Connection, text: str, parameters: Mapping[str, Any]) -> _Plan:
    """Validate the query. One that writes is refused here, since a read transaction is not access control."""
    if not text:
        raise InputError("The query is empty. An example: MATCH (source)-[:KNOWS]->(target) RETURN source, target")
    if mode := _MODE.match(_split_options(text)[1]):
        raise refusal("<query> needs a query that returns rows, not a plan. Leave {} out.", mode[1])
    try:
        plan = _plan(connection, text, parameters)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"A query parameter cannot be sent to Neo4j: {error}.") from None
    if plan.writes:
        raise refusal("The query writes, so it was not run. <query> takes Cypher that only reads.")
    if not {"source", "target"} <= set(plan.columns):
        raise InputError(
            f"The query must return nodes as `source` and `target`. It returns: {', '.join(plan.columns)}."
        )
    return plan


def _split_options(text: str) -> tuple[str, str]:
    """Split a query into its options prefix, such as `CYPHER 5 runtime=slotted`, and its body."""
    options = _OPTIONS.match(text)
    return (options[0], text[options.end() :]) if options else ("", text)


def _pull_rows(
    connection: Connection, text: str, parameters: Mapping[str, Any], columns: list[str], weight: str | None
) -> Rows:
    """If Cypher allows, the query runs as a subquery, to batch its rows in lists."""
    options, body = _split_options(text)
    wrapped = f"{options}\nCALL () {{\n{_with_aliases(body, columns)}\n}} WITH {_ENDS}, "
    wrapped += f"{'null' if weight is None else weight_of(quote(weight))} AS weight"
    try:
        _plan(connection, f"{wrapped} {_IN_BATCHES}", parameters)
    except InputError:
        progress.listener().note("This query cannot be a subquery, so its rows come one by one, which is slow.")
        return _ends_of_rows(connection, text, parameters, weight)
    with suppress(TooBigError):
        return connection.read(lambda tx: _ends_of_lists(tx.run(f"{wrapped} {_IN_BATCHES}", dict(parameters))))
    progress.listener().note("The server has too little memory to batch this query's rows, so the pull is slow.")
    return connection.read(lambda tx: _ends_of_lists(tx.run(f"{wrapped} {_ROW_BY_ROW}", dict(parameters))))


def _with_aliases(body: str, columns: list[str]) -> str:
    """Add an alias to each returned expression that lacks one, as a subquery requires.

    Such a column is named by its expression, so that text is searched for after the last RETURN. If the wrong
    occurrence is changed, the column still has no alias, and the planner rejects the subquery.
    """
    last_return = max((match.end() for match in re.finditer(r"\bRETURN\b", body, re.I)), default=0)
    head, tail = body[:last_return], body[last_return:]
    for column in columns:
        if not column.isidentifier() and quote(column) not in tail:
            item = rf"(?<![\w.`$]){re.escape(column)}(?={_GAP}(?i:,|$|ORDER\b|SKIP\b|OFFSET\b|LIMIT\b))"
            tail = re.sub(item, lambda found: f"{found[0]} AS {quote(found[0])}", tail, count=1, flags=re.S)
    return head + tail


def _ends_of_lists(result: neo4j.Result) -> Rows:
    sources, targets, weights = [], [], []
    for record in result:
        sources += record[0]
        targets += record[1]
        weights += record[2]
    return np.array([sources, targets], np.int64).T, weights


def _ends_of_rows(connection: Connection, text: str, parameters: Mapping[str, Any], weight: str | None) -> Rows:
    """The slow fallback: run the query as it was written, then look up the ids of the nodes that it returned."""

    def named(end: Any) -> str | int:
        return end.element_id if isinstance(end, neo4j.graph.Node) else _NULL if end is None else _NOT_A_NODE

    rows = connection.read(
        lambda tx: [
            (named(r["source"]), named(r["target"]), weight and r[weight]) for r in tx.run(text, dict(parameters))
        ]
    )
    ends = [end for row in rows for end in row[:2]]
    element_ids, ids = list({end for end in ends if isinstance(end, str)}), {}
    look_up = f"UNWIND $ids AS given MATCH (a) WHERE elementId(a) = given RETURN collect([given, {id_of('a')}])"
    for at in range(0, len(element_ids), NODES_PER_RECORD):
        ids.update(connection.value(look_up, ids=element_ids[at : at + NODES_PER_RECORD]))
    numbers = np.array([ids.get(end, _NULL) if isinstance(end, str) else end for end in ends], np.int64)
    return numbers.reshape(-1, 2), [row[2] for row in rows]
