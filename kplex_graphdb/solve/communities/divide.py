"""Divides a graph into communities: weigh its edges, choose the scale, nest the levels, and give each community a core.

docs/communities.md describes the method.
"""

from typing import NamedTuple

import numpy as np

from kplex_graphdb.data.csr import Int32Array, Vertices
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.search.communities.triangle_counts import triangle_counts
from kplex_graphdb.search.communities.weighted_graph import Weights, from_vertex, weighted
from kplex_graphdb.solve.communities.core_search import CoreSearch, has_core
from kplex_graphdb.solve.communities.levels import nested_levels
from kplex_graphdb.solve.communities.nesting import Nesting
from kplex_graphdb.solve.communities.null_model import has_little_structure
from kplex_graphdb.solve.communities.scales import rated_scales
from kplex_graphdb.sparse.canonical_order import canonical_order
from kplex_graphdb.sparse.components import components
from kplex_graphdb.sparse.csr import induced, renumbered_values

_CAPPED_FROM = 0.999  # a quantile of the weights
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
        order, minor = _ordered(graph)
        edges, given = induced(graph.adjacency, order), _roots_of_weights(graph, order)
    state.reserve(_FINISHING * state.stages[0].seconds)
    # A division at one scale matters most, so the steps before it leave half of the time.
    threads, is_half_time = state.question.thread_count, state.after_share(0.5)
    with state.stage("triangles", "numba"):
        counted = triangle_counts(edges, threads, is_half_time)
        triangles = np.zeros(len(edges.neighbours), np.float32) if counted is None else counted
        heavy = weighted(edges, given, triangles)
    with state.stage("scales", "numba"):
        scales = rated_scales(main := from_vertex(heavy, minor), threads, is_half_time)
    with state.stage("levels", "numba"):
        nesting = Nesting(heavy, triangles, CoreSearch(edges, triangles, state), state.out_of_time)
        factor = heavy.volume.sum() / main.volume.sum()  # what a resolution in the main parts is in the whole graph
        scales = [scale._replace(resolution=factor * scale.resolution) for scale in scales]
        levels, chosen = nested_levels(nesting, scales, resolution, threads)
        chosen = chosen if level is None else min(level, len(levels)) - 1
    with state.stage("cores", "numba"):
        cored = levels[-1 if all_levels else chosen]
        core = nesting.cores.largest(cored.label, cored.core)
        is_assigned = has_core(cored.label, core)[cored.label]
        complete = len(scales) > 1 and not state.out_of_time()
    with state.stage("chance", "numba"):
        strongest = max(scales, key=lambda scale: scale.modularity).label if len(scales) > 1 else cored.label[minor:]
        of_main = None if given is None else given[edges.start[minor] :]
        is_chance = bool(is_assigned.any()) and has_little_structure(main.edges, of_main, strongest, state)
        if is_chance and minor:  # the small parts may be the structure
            whole = np.append(cored.label[:minor], strongest + len(order)).astype(np.int32)
            is_chance = has_little_structure(edges, given, whole, state)
    labels = [np.where(is_assigned, each.label, -1) for each in levels]
    return Levels(order, labels, chosen, core, complete, levels[chosen].attached, is_chance)


def _ordered(graph: NamedGraph) -> tuple[Vertices, int]:
    """The linked vertices, and how many of them, which come first, are in minor parts. Each lot ascends by degree.

    A connected part is minor if its size is below the square root of the largest part's. Such parts have no say in the
    choice of the scale: they are whole at nearly every scale, so many of them would make any scale look good.
    """
    order = canonical_order(graph.adjacency, graph.names)[np.count_nonzero(graph.adjacency.degrees == 0) :]
    part = components(graph.adjacency, np.zeros(graph.node_count, np.int32))
    sizes = np.bincount(part)
    is_minor = (sizes**2 < sizes.max())[part[order]]
    return np.append(order[is_minor], order[~is_minor]), int(is_minor.sum())


def _roots_of_weights(graph: NamedGraph, order: Vertices) -> Weights | None:
    """The square roots of the weights, for the graph in this order. None if there are none, or all are zero.

    Raw weights are often so skewed that a few links would decide everything, so the heaviest are also capped. They are
    taken relative to the cap, and rounded to single precision, so that their unit leaves no trace.
    """
    if graph.weights is None or not graph.weights.any():
        return None
    cap = np.quantile(graph.weights[graph.weights > 0], _CAPPED_FROM, method="lower", overwrite_input=True)
    roots = np.sqrt((np.minimum(graph.weights, cap) / cap).astype(np.float32))
    return renumbered_values(graph.adjacency, order, roots)
