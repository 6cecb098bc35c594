"""The nodes within a few hops of some anchors."""

import functools

import numpy as np

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.read.pull.edges import pull_neighbours
from kplex_graphdb.read.pull.nodes import Ids
from kplex_graphdb.read.pull.via import shared_degrees


def neighbourhood(connection: Connection, projection: Projection, anchors: list[int], hops: int) -> Ids:
    """The anchors, and the nodes within so many hops of every one of them."""
    balls = (_ball(connection, projection, anchor, hops) for anchor in anchors)
    return np.union1d(functools.reduce(np.intersect1d, balls), anchors)


def _ball(connection: Connection, projection: Projection, centre: int, hops: int) -> Ids:
    seen = frontier = np.array([centre], np.int64)
    while hops and len(frontier):
        if projection.via:
            shared = np.unique(pull_neighbours(connection, projection, frontier, projection.via)[1])
            frontier = shared[shared_degrees(connection, projection, shared) <= (projection.max_via_degree or 0)]
        frontier = np.setdiff1d(pull_neighbours(connection, projection, frontier, projection.node_labels)[1], seen)
        seen, hops = np.union1d(seen, frontier), hops - 1
    return seen
