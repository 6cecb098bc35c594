"""Pulling the relationships of given nodes in batches. Each is packed into one integer, and a batch into one record."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.numeric_ids import has_id_in, id_of, spread
from kplex_graphdb.database.reader import Parameters, Reader
from kplex_graphdb.read.pull.conditions import ALWAYS, Predicate, all_hold
from kplex_graphdb.read.pull.id_index import Ids
from kplex_graphdb.read.pull.weights import weight_of
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import either_way, quote

EDGES_PER_RECORD = 240_000
_FIRST_BATCH = 256  # in nodes
_LARGEST_BATCH = 20_000
_SPAN_BITS = 22  # a packed edge is (target id << _SPAN_BITS) + (source id - the batch's lowest id)


class Arcs(NamedTuple):
    sources: Ids
    targets: Ids
    tested: int  # how many relationships matched the pattern,
    kept: int  # and how many of those met the conditions
    weights: Sequence[Any] = ()  # if they were asked for, as `weight_of` gives them


class _ArcQuery:
    """The statement for the arcs of one batch of nodes. Its record is (packed arcs, matches tested, any weights)."""

    def __init__(self, pattern: str, where: Predicate, kept: Predicate, target: str, weight: str | None) -> None:
        # The first SKIP 0 keeps the planner from scanning all relationships for each batch. The second keeps it from
        # trying each `b` that has a label against each `a`: a plan like that, made while few nodes had the label, stays
        # cached and later exhausts the server's memory.
        barrier = "" if where is ALWAYS else "WITH a, r, b SKIP 0 "
        start = f"MATCH (a) WHERE {has_id_in('a', '$ids')} WITH a SKIP 0"
        self._match = f"{start} MATCH {pattern} {barrier}WHERE {where.text}"
        self._bits = _SPAN_BITS if target == "b" else 0  # a relationship's id may need all the bits
        arc = f"{id_of('b')} * {1 << _SPAN_BITS} + {id_of('a')} - $low" if self._bits else id_of(target)
        self._collect = (
            f"WITH a, {target} LIMIT $most WITH collect({arc}) AS arcs RETURN arcs, size(arcs)"
            if kept is ALWAYS
            else f"WITH a, r, b LIMIT $most RETURN collect(CASE WHEN {kept.text} THEN {arc} END), count(*)"
        )
        if weight is not None:
            arc, weight = (
                x if kept is ALWAYS else f"CASE WHEN {kept.text} THEN {x} END"
                for x in (arc, weight_of(f"r.{quote(weight)}"))
            )
            self._collect = f"WITH a, r, b LIMIT $most RETURN collect({arc}), count(*), collect({weight})"
        self.most = EDGES_PER_RECORD // (1 if weight is None else 2)
        self._constants = {"most": self.most, **where.parameters, **kept.parameters}

    def text(self, by_modulus: bool = False) -> str:
        part = f"AND {spread('r', '$modulus')} = $remainder " * by_modulus
        return f"{self._match} {part}{self._collect}"

    def parameters(self, ids: list[int]) -> Parameters:
        return {"ids": ids, "low": ids[0], **self._constants}

    def unpack(
        self, reader: Reader, given: Parameters, arcs: list[int], tested: int, weights: Sequence[Any] = ()
    ) -> Iterator[Arcs]:
        """Decode the record of the batch `given`. If it overflowed, query that batch again in parts."""
        if tested < self.most:
            packed = np.fromiter(arcs, np.int64, len(arcs))
            sources = given["low"] + (packed & ((1 << self._bits) - 1))
            yield Arcs(sources, packed >> self._bits, tested, len(arcs), weights)
            return
        for part in self._parts(given):
            yield from self.unpack(reader, part, *reader.records(self.text("modulus" in part), part)[0])

    def _parts(self, given: Parameters) -> list[Parameters]:
        """Split a batch by nodes or, if it is a single node, by relationship id modulo a number."""
        if len(ids := given["ids"]) > 1:
            step = len(ids) // 8 + 1
            return [self.parameters(ids[at : at + step]) for at in range(0, len(ids), step)]
        modulus, remainder = given.get("modulus", 1), given.get("remainder", 0)
        return [{**given, "modulus": 4 * modulus, "remainder": own} for own in range(remainder, 4 * modulus, modulus)]


def arcs_from(
    reader: Reader,
    ids: Ids,
    pattern: str,
    where: Predicate = ALWAYS,
    kept: Predicate = ALWAYS,
    target: str = "b",
    weight: str | None = None,
) -> Iterator[Arcs]:
    """Match a `pattern` such as `(a)-[r]->(b)` from each node `a` in `ids`, and yield the ids of `a` and `target`.

    Matches that fail `where` are ignored. Matches that fail `kept` are left out, but counted as tested. Each batch is
    sized from an earlier one to fill a third of a record. If `target` is the relationship, ignore the sources.
    """
    query, ids, size, done = _ArcQuery(pattern, where, kept, target, weight), np.sort(ids), _FIRST_BATCH, 0

    def batches() -> Iterator[Parameters]:
        start = 0
        while start < len(ids):
            end = min(start + size, int(ids.searchsorted(ids[start] + (1 << _SPAN_BITS))))
            yield query.parameters(ids[start:end].tolist())
            start = end

    for given, [record] in reader.batches(query.text(), batches()):
        tested, count = 0, len(given["ids"])
        for arcs in query.unpack(reader, given, *record):
            tested += arcs.tested
            yield arcs
        size, done = min(1 + count * query.most // (3 * tested + 1), 16 * size, _LARGEST_BATCH), done + count
        progress.listener().step("pull edges", done, len(ids))


def pull_arcs(
    reader: Reader, ids: Ids, pattern: str, where: Predicate = ALWAYS, kept: Predicate = ALWAYS, target: str = "b"
) -> Arcs:
    """All batches of `arcs_from`, concatenated."""
    batches = [Arcs(ids[:0], ids[:0], 0, 0), *arcs_from(reader, ids, pattern, where, kept, target)]
    sources, targets, tested, counts, _ = zip(*batches, strict=True)
    return Arcs(np.concatenate(sources), np.concatenate(targets), sum(tested), sum(counts))


def pull_neighbours(reader: Reader, projection: Projection, ids: Ids, where: Predicate) -> Arcs:
    """The distinct pairs of a node in `ids` and a neighbour `b` that meets `where`. `--rel-where` applies."""
    pattern, kept = f"(a){either_way(projection.relationship_types)}(b)", all_hold("r", projection.filters.rel_where)
    arcs = pull_arcs(reader, ids, pattern, where & Predicate("b <> a", {}), kept)
    order = np.lexsort((arcs.targets, arcs.sources))
    sources, targets = arcs.sources[order], arcs.targets[order]
    is_new = (np.diff(sources, prepend=-1) != 0) | (np.diff(targets, prepend=-1) != 0)
    return arcs._replace(sources=sources[is_new], targets=targets[is_new])
