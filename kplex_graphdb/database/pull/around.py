"""Finding named nodes, and the nodes within a few hops of them."""

import functools
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from kplex_graphdb.database.link import Transaction
from kplex_graphdb.database.projection import Projection
from kplex_graphdb.database.pull.packed import Ids, in_batches
from kplex_graphdb.database.pull.via import shared_degrees
from kplex_graphdb.database.statements import among, quote
from kplex_graphdb.errors import InputError


def look_up(tx: Transaction, projection: Projection, name: Any) -> list[int]:
    """The ids of the nodes with this key. An index on the key is used if there is one."""
    if not isinstance(name, str | int | float) or (isinstance(name, int) and not -(2**63) <= name < 2**63):
        return []
    key = f"a.{quote(projection.key)}" if projection.key else "elementId(a)"
    text = f"MATCH (a) WHERE {key} = $name AND {among('a', projection.node_labels)} RETURN id(a)"
    return tx.run(text, name=name if projection.key else str(name)).value()


def as_stored(tx: Transaction, projection: Projection, text: str) -> str | int | float:
    """What a typed name stands for: that text, or else the number that is written so."""
    for kind in (int, float):
        with suppress(ValueError):
            if str(number := kind(text)) == text and not look_up(tx, projection, text):
                return number
    return text


def find_anchors(tx: Transaction, projection: Projection, names: Sequence[Hashable]) -> list[int]:
    anchors = []
    for name in names:
        if not (found := look_up(tx, projection, name)):
            cure = "Check its spelling, and the labels." if projection.key else "Name the property with --key."
            raise InputError(f"The graph has no node whose {projection.key or 'elementId'} is {name!r}. {cure}")
        anchors += found  # more than one is a repeated key, which the pull reports
    return anchors


def neighbourhood(tx: Transaction, projection: Projection, anchors: list[int], hops: int) -> Ids:
    """The anchors, and the nodes within so many hops of every one of them."""
    balls = (_ball(tx, projection, anchor, hops) for anchor in anchors)
    return np.union1d(functools.reduce(np.intersect1d, balls), anchors)


def _ball(tx: Transaction, projection: Projection, centre: int, hops: int) -> Ids:
    seen = frontier = np.array([centre], np.int64)
    while hops and len(frontier):
        if projection.via:
            shared = _neighbours(tx, projection, frontier, projection.via)
            frontier = shared[shared_degrees(tx, projection, shared) <= (projection.max_via_degree or 0)]
        frontier = np.setdiff1d(_neighbours(tx, projection, frontier, projection.node_labels), seen)
        seen, hops = np.union1d(seen, frontier), hops - 1
    return seen


def _neighbours(tx: Transaction, projection: Projection, ids: Ids, labels: Sequence[str]) -> Ids:
    text = (
        f"UNWIND $ids AS i MATCH (a) WHERE id(a) = i MATCH (a){projection.either_way}(b) "
        f"WHERE {among('b', labels)} RETURN collect(DISTINCT id(b))"
    )
    found = [i for batch in in_batches(ids) for i in tx.run(text, ids=batch).single(strict=True)[0]]
    return np.unique(np.array(found, np.int64))
