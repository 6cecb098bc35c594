"""Finding named nodes, and the nodes within a few hops of them."""

import functools
import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from kplex_graphdb.database.link import Link
from kplex_graphdb.database.projection import Projection
from kplex_graphdb.database.pull.packed import Ids, pull_neighbours
from kplex_graphdb.database.pull.via import shared_degrees
from kplex_graphdb.database.statements import among, quote
from kplex_graphdb.errors import InputError

_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,30}\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


def look_up(link: Link, projection: Projection, name: Any) -> list[int]:
    """The ids of the nodes with this key. An index on the key is used if there is one."""
    if not isinstance(name, str | int | float) or (isinstance(name, int) and not -(2**63) <= name < 2**63):
        return []
    key = f"a.{quote(projection.key)}" if projection.key else "elementId(a)"
    text = f"MATCH (a) WHERE {key} = $name AND {among('a', projection.node_labels)} RETURN id(a)"
    return link.column(text, name=name if projection.key else str(name))


def as_stored(link: Link, projection: Projection, text: str) -> str | int | float:
    """What a typed name stands for: that text, or else the number, however it is written."""
    if not _NUMBER.fullmatch(text) or look_up(link, projection, text):
        return text
    return int(text) if text.lstrip("+-").isdecimal() else float(text)


def find_anchors(link: Link, projection: Projection, names: Sequence[Hashable]) -> list[int]:
    anchors = []
    for name in names:
        if not (found := look_up(link, projection, name)):
            cure = "Check its spelling, and the labels." if projection.key else "Name the property with --key."
            raise InputError(f"The graph has no node whose {projection.key or 'elementId'} is {name!r}. {cure}")
        anchors += found  # more than one is a repeated key, which the pull reports
    return anchors


def neighbourhood(link: Link, projection: Projection, anchors: list[int], hops: int) -> Ids:
    """The anchors, and the nodes within so many hops of every one of them."""
    balls = (_ball(link, projection, anchor, hops) for anchor in anchors)
    return np.union1d(functools.reduce(np.intersect1d, balls), anchors)


def _ball(link: Link, projection: Projection, centre: int, hops: int) -> Ids:
    seen = frontier = np.array([centre], np.int64)
    while hops and len(frontier):
        if projection.via:
            shared = np.unique(pull_neighbours(link, projection, frontier, projection.via)[1])
            frontier = shared[shared_degrees(link, projection, shared) <= (projection.max_via_degree or 0)]
        frontier = np.setdiff1d(pull_neighbours(link, projection, frontier, projection.node_labels)[1], seen)
        seen, hops = np.union1d(seen, frontier), hops - 1
    return seen
