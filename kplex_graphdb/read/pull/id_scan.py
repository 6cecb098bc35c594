"""Pulling most of a database's relationships in the order of their ids.

That reads the store from front to back, and is about twice as fast as following each node's relationships.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.failures import TimedOutError
from kplex_graphdb.database.numeric_ids import has_id_in, id_of
from kplex_graphdb.database.reader import Reader
from kplex_graphdb.read.pull.arcs import Arcs
from kplex_graphdb.read.pull.nodes import Nodes
from kplex_graphdb.read.pull.weights import weight_of
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import any_of, either_way, quote

_IDS_PER_STATEMENT = 60_000
_MIN_NODES = 10_000  # in a smaller pull, the statements that plan the scan take as long as it saves
_MAX_IDS_PER_RELATIONSHIP = 2  # the most ids to scan for each wanted relationship
_MAX_TYPES = 16


def count_relationships(
    reader: Reader, types: Sequence[str], source: Sequence[str] = (), target: Sequence[str] = ()
) -> int:
    """Count relationships. The server has the count stored if `source` and `target` give at most one label in all."""
    return reader.value(f"MATCH ({any_of(source)}){either_way(types)}>({any_of(target)}) RETURN count(r)")


def ids_to_scan(reader: Reader, projection: Projection, nodes: Nodes) -> range:
    """A range that covers the ids of the projection's relationships. It is empty if a scan is not worthwhile."""
    filters, types = projection.filters, projection.relationship_types
    if filters.node_where or filters.rel_where or len(nodes.ids) < _MIN_NODES:
        return range(0)
    if nodes.projected is None or _MAX_IDS_PER_RELATIONSHIP * len(nodes.ids) < nodes.projected:
        return range(0)
    sources = [[label] for label in projection.node_labels] or [[]]
    wanted = sum(count_relationships(reader, types, source) for source in sources)
    types = types or tuple(reader.column("CALL db.relationshipTypes()"))
    if not 0 < len(types) <= _MAX_TYPES:
        return range(0)
    # In the block format any one id shows that ids are not dense. In the record formats, the relationship type index
    # lists relationships by id, so finding the last reads one entry for each type.
    for order in ("", "ORDER BY r DESC"):
        one = (f"MATCH (){either_way([kind])}>() WITH r {order} LIMIT 1 RETURN {id_of('r')} AS id" for kind in types)
        try:
            end = max(reader.column(" UNION ALL ".join(one)), default=-1) + 1
        except TimedOutError:  # the index was dropped
            return range(0)
        if end > _MAX_IDS_PER_RELATIONSHIP * wanted:
            return range(0)
    return range(end)


def arcs_by_id(reader: Reader, types: Sequence[str], ids: range, weight: str | None) -> Iterator[Arcs]:
    weights = "" if weight is None else f", collect({weight_of(f'r.{quote(weight)}')})"
    text = (  # SKIP 0 keeps the planner from scanning all of a type for each batch
        f"MATCH (a)-[r]->(b) WHERE {has_id_in('r', 'range($low, $low + $step - 1)')} "
        f"{f'WITH a, r, b SKIP 0 WHERE r{any_of(types)} ' if types else ''}"
        f"RETURN collect({id_of('a')}), collect({id_of('b')}){weights}"
    )
    lows = ids[::_IDS_PER_STATEMENT]
    batches = reader.batches(text, ({"low": low, "step": _IDS_PER_STATEMENT} for low in lows))
    for done, (_, [record]) in enumerate(batches, 1):
        sources, targets = (np.fromiter(each, np.int64, len(each)) for each in record[:2])
        yield Arcs(sources, targets, len(sources), len(sources), *record[2:])
        progress.listener().step("pull edges", done, len(lows))
