"""Divides a graph into communities: weigh its edges, choose the scale, nest the levels, and give each community a core.

docs/communities.md describes the method.
"""

from typing import NamedTuple

import numpy as np

from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.search.communities.cores import NO_CORE
from kplex_graphdb.search.communities.triangle_counts import triangle_counts
from kplex_graphdb.search.communities.weighted_graph import Weights, weighted
from kplex_graphdb.solve.communities.add_cores import with_cores, with_larger_cores
from kplex_graphdb.solve.communities.levels import nested_levels
from kplex_graphdb.solve.communities.null_model import has_little_structure
from kplex_graphdb.solve.communities.scales import rated_scales
from kplex_graphdb.sparse.canonical_order import canonical_order
from kplex_graphdb.sparse.csr import induced, renumbered_values

_FINISHING = 6  # the steps that no time limit can skip take about this many times as long as ordering the graph


class Division(NamedTuple):
    """Labels are given for the vertices in `order`. A label of -1 means none."""

    order: Vertices  # the vertices that have an edge, in an order that follows from the graph alone
    levels: list[Int32Array]  # each vertex's community in each level, the broadest level first
    chosen: int  # the answer's position in `levels`
    core: Int32Array
    cored: int  # the position of the level in which the cores were found
    complete: bool = True  # whether no step was cut short
    attached: int = 0  # how many vertices of the default level were in a community without a core, and joined another
    little_structure: bool = False


def divide(graph: NamedGraph, resolution: float, level: int | None, all_levels: bool, state: SearchState) -> Division:
    """`level` counts from 1, and one beyond the finest means the finest. With `all_levels`, no level splits a core."""
    if not graph.edge_count:
        return Division(np.empty(0, np.uint32), [np.empty(0, np.int32)], 0, np.empty(0, np.int32), 0)
    with state.stage("order", "numba"):
        order, edges, given = _in_canonical_order(graph)
    state.reserve(_FINISHING * state.stages[0].seconds)
    # A division at one scale matters most, so the steps before it leave half of the time.
    threads, is_half_time = state.question.thread_count, state.after_share(0.5)
    with state.stage("triangles", "numba"):
        counted = triangle_counts(edges, threads, is_half_time)
        triangles = np.zeros(len(edges.neighbours), np.float32) if counted is None else counted
        heavy = weighted(edges, given, triangles)
    with state.stage("scales", "numba"):
        scales = rated_scales(heavy, threads, is_half_time)
    with state.stage("levels", "numba"):
        levels = nested_levels(heavy, scales, resolution, state.out_of_time)
        complete = len(scales) > 1 and not state.out_of_time()
    with state.stage("cores", "numba"):
        cored, default = with_cores(heavy, triangles, levels, state), levels.labels[levels.default]
        had_core = np.bincount(default, cored.core != NO_CORE)[default] > 0
        labels, chosen = _distinct(cored.levels, levels.default)
        chosen, finest = chosen if level is None else min(level, len(labels)) - 1, len(labels) - 1
        if chosen < finest and not all_levels:
            cored = with_larger_cores(heavy, triangles, labels[chosen], cored, state)
    with state.stage("chance", "numba"):
        strongest = max(scales, key=lambda scale: scale.modularity).label if len(scales) > 1 else default
        is_chance = (cored.core != NO_CORE).any() and has_little_structure(edges, given, strongest, state)
    attached = int((~had_core & (labels[0] >= 0)).sum())
    where = finest if all_levels else chosen
    return Division(order, labels, chosen, cored.core, where, complete and cored.complete, attached, bool(is_chance))


def _in_canonical_order(graph: NamedGraph) -> tuple[Vertices, Csr, Weights | None]:
    """The linked vertices by ascending degree, their graph, and the square roots of its weights.

    Raw weights are often so skewed that a few links would decide everything. They are taken relative to the largest,
    and rounded to single precision, so that their unit leaves no trace.
    """
    adjacency, weights = graph.adjacency, graph.weights
    order = canonical_order(adjacency, graph.names)[np.count_nonzero(adjacency.degrees == 0) :]
    if weights is None or not weights.any():
        return order, induced(adjacency, order), None
    roots = np.sqrt((weights / weights.max()).astype(np.float32))
    return order, induced(adjacency, order), renumbered_values(adjacency, order, roots)


def _distinct(levels: list[Int32Array], default: int) -> tuple[list[Int32Array], int]:
    """Leave out each other level that is like its neighbour, or has only one community.

    Nested levels are alike if they have the same number of communities.
    """
    numbers = [np.count_nonzero(np.bincount(level + 1)[1:]) for level in levels]
    places = {number: at for at, number in enumerate(numbers) if number > 1} | {numbers[default]: default}
    kept = sorted(places.values())
    return [levels[at] for at in kept], kept.index(default)
