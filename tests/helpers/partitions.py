"""Plain checks of what `find_communities` promises."""

import itertools
import math

import networkx as nx


def is_core(graph, members, k):
    group = graph.subgraph(members)
    return all(len(members) - degree <= min(k, len(members) // 2) for _, degree in group.degree) and nx.is_connected(
        group
    )


def has_small_core(graph, k, min_size):
    sizes = range(min_size, 5)
    return any(is_core(graph, some, k) for size in sizes for some in itertools.combinations(graph, size))


def check(graph, found, k=3, min_size=3):
    communities = found.communities
    assert [each.id for each in communities] == list(range(1, len(communities) + 1))
    assert [each.size for each in communities] == sorted((len(each.members) for each in communities), reverse=True)
    assert len(found.membership) == sum(each.size for each in communities)
    for each in communities:
        inside, in_cores = graph.subgraph(each.members), [v for core in each.cores for v in core.members]
        assert nx.is_connected(inside) and each.edges == inside.number_of_edges()
        assert each.cores and len(set(in_cores)) == len(in_cores) and set(in_cores) <= set(each.members)
        for core in each.cores:
            assert core.size == len(core.members) >= min_size and is_core(graph, core.members, k)
            assert core.edges == graph.subgraph(core.members).number_of_edges()
        cut = nx.cut_size(graph, each.members)
        assert math.isclose(each.conductance, cut and nx.conductance(graph, each.members), abs_tol=1e-6)
    left = [v for v in graph if v not in found.membership]
    assert not nx.cut_size(graph, left)  # so none of them has a path to a core
    assert found.assigned == (len(found.membership) / len(graph) if graph else 0)
    parts = [each.members for each in communities] + [[v] for v in left]
    assert math.isclose(found.modularity, nx.community.modularity(graph, parts) if graph.edges else 0, abs_tol=1e-6)
    return left
