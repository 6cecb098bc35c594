"""Pulling nodes, in packed batches.

The driver spends about 20 microseconds on a record and next to nothing on a list item, so each
record here holds thousands of nodes. Each statement is a transaction of its own, and so
stays within the server's limits on time and memory.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.reader import Reader
from kplex_graphdb.read.pull.conditions import Predicate, all_hold
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import among, either_way, quote

Ids = NDArray[np.int64]

NODES_PER_RECORD = 4_000
_RECORDS_PER_STATEMENT = 8
_MOST_COLLECTED = 100_000  # nodes whose ids the server may hold in one list
_STIRRING_PRIME = 10_007  # ids that come at even intervals have all remainders by it
# Ids are tried one by one only if at least one in so many is wanted: where one list could hold them, and where not.
_DENSE_RANGE, _THINNEST_RANGE = 2, 20


@dataclass
class Nodes:
    """Columns with an entry for each node."""

    ids: list[int] = field(default_factory=list)
    element_ids: list[str] = field(default_factory=list)
    keys: list[Any] = field(default_factory=list)
    captions: list[Any] = field(default_factory=list)
    tested: int = 0  # how many the conditions chose these from
    projected: int | None = None  # how many the whole projection has, if they were counted

    def positions(self, ids: Ids) -> Ids:
        """Where these ids are, and -1 for any that is not here."""
        known = np.array(self.ids, np.int64)
        if not len(known):
            return np.full_like(ids, -1)
        low, high = known.min(), known.max()
        if high - low < _THINNEST_RANGE * len(known):
            table = np.full(high - low + 3, -1)  # with a -1 at either end
            table[known - low + 1] = np.arange(len(known))
            return table.take(ids - low + 1, mode="clip")
        by_id = np.argsort(known)
        places = by_id.take(known[by_id].searchsorted(ids), mode="clip")
        return np.where(known[places] == ids, places, -1)


def pull_nodes(reader: Reader, projection: Projection, only: Ids | None = None, least_degree: int = 0) -> Nodes:
    """The projection's nodes, or those of them that have one of these ids and this many relationships."""
    progress.listener().step("pull nodes")
    columns = {"ids": "id(a)", "element_ids": "elementId(a)"}
    for column, name in (("keys", projection.key), ("captions", projection.show)):
        if name:
            columns[column] = f"a.{quote(name)}"
    enough = f"AND COUNT {{ (a){either_way(projection.relationship_types)}() }} >= $least" if least_degree > 0 else ""
    lists = ", ".join(f"[a IN found | {value}] AS {column}" for column, value in columns.items())
    kept = all_hold("a", projection.filters.node_where)
    candidates, nodes = _candidates(reader, projection, kept) if only is None else (only, Nodes())
    batches = (
        "UNWIND range($low, $high, $step) AS i WITH range(i, i + $step - 1) AS batch"
        if isinstance(candidates, range)
        else "UNWIND range(0, size($ids) - 1, $step) AS i WITH $ids[i..i + $step] AS batch"
    )
    text = (
        f"{batches} CALL (batch) {{ UNWIND batch AS i MATCH (a) WHERE id(a) = i "
        f"WITH a WHERE {among('a', projection.node_labels)} {enough} "
        f"RETURN collect(CASE WHEN {kept.text} THEN a END) AS found, count(*) AS tested }} RETURN tested, {lists}"
    )
    step = NODES_PER_RECORD * _RECORDS_PER_STATEMENT
    for at in range(0, len(candidates), step):
        ids = candidates[at : at + step]
        parameters = {"low": ids[0], "high": ids[-1]} if isinstance(ids, range) else {"ids": ids.tolist()}
        parameters |= {"step": NODES_PER_RECORD, "least": least_degree, **kept.parameters}
        for tested, *record in reader.records(text, parameters):
            nodes.tested += tested
            for column, values in zip(columns, record, strict=True):
                getattr(nodes, column).extend(values)
        progress.listener().step("pull nodes", at + len(ids), len(candidates))
    return nodes


def _candidates(reader: Reader, projection: Projection, kept: Predicate) -> tuple[Ids | range, Nodes]:
    """The ids of the projection's nodes, or a range that holds them if trying each of its ids costs less.

    Then empty columns, with the counts that are known already.
    """
    scan = f"MATCH (a) WHERE {among('a', projection.node_labels)}"
    counting = f"{scan} RETURN count(a), count(CASE WHEN {kept.text} THEN a END), min(id(a)), max(id(a))"
    [(labelled, count, low, high)] = reader.records(counting, kept.parameters)
    scans = -(-count // max(_MOST_COLLECTED, 1))
    if count and high - low < (max(_THINNEST_RANGE, scans) if scans > 1 else _DENSE_RANGE) * count:
        return range(low, high + 1), Nodes(projected=count)
    text = f"{scan} AND id(a) % {_STIRRING_PRIME} % $scans = $scan AND {kept.text} RETURN collect(id(a))"
    ids = [i for n in range(scans) for i in reader.value(text, scans=scans, scan=n, **kept.parameters)]
    return np.sort(np.array(ids, np.int64)), Nodes(tested=labelled - count, projected=count)
