"""Divides a graph into communities: weigh its edges, choose the scale, nest the levels, and give each community a core.

docs/communities.md describes the method.
"""

from typing import NamedTuple

import numpy as np

from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.search.communities.triangle_counts import triangle_counts
from kplex_graphdb.search.communities.weighted_graph import Weights, weighted
from kplex_graphdb.solve.communities.core_search import CoreSearch, has_core
from kplex_graphdb.solve.communities.levels import nested_levels
from kplex_graphdb.solve.communities.nesting import Nesting
from kplex_graphdb.solve.communities.null_model import has_little_structure
from kplex_graphdb.solve.communities.scales import rated_scales
from kplex_graphdb.sparse.canonical_order import canonical_order
from kplex_graphdb.sparse.csr import induced, renumbered_values

_FINISHING = 6  # the steps that no time limit can skip take about this many times as long as ordering the graph


class Levels(NamedTuple):
    """Labels are given for the vertices in `order`. A label of -1 means none."""

    order: Vertices  # the vertices that have an edge, in an order that follows from the graph alone
    labels: list[Int32Array]  # each vertex's community in each level, the broadest level first
    chosen: int  # the answer's position in `labels`
    core: Int32Array
    complete: bool = True  # whether no step was cut short
    attached: int = 0  # how many vertices of the answer joined a community because their own had no core
    little_structure: bool = False


def divide(graph: NamedGraph, resolution: float, level: int | None, all_levels: bool, state: SearchState) -> Levels:
    """`level` counts from 1, and one beyond the finest means the finest.

    The cores are found in the answer's level. With `all_levels` they are found in the finest, so that none splits one.
    """
    if not graph.edge_count:
        return Levels(np.empty(0, np.uint32), [np.empty(0, np.int32)], 0, np.empty(0, np.int32))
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
        nesting = Nesting(heavy, CoreSearch(edges, triangles, state), state.out_of_time)
        levels, chosen = nested_levels(nesting, scales, resolution, threads)
        chosen = chosen if level is None else min(level, len(levels)) - 1
    with state.stage("cores", "numba"):
        cored = levels[-1 if all_levels else chosen]
        core, is_assigned = (
            nesting.cores.largest(cored.label, cored.core),
            has_core(cored.label, cored.core)[cored.label],
        )
        complete = len(scales) > 1 and not state.out_of_time()
    with state.stage("chance", "numba"):
        strongest = max(scales, key=lambda scale: scale.modularity).label if len(scales) > 1 else cored.label
        is_chance = bool(is_assigned.any()) and has_little_structure(edges, given, strongest, state)
    labels = [np.where(is_assigned, each.label, -1) for each in levels]
    return Levels(order, labels, chosen, core, complete, levels[chosen].attached, is_chance)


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
