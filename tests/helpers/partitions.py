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


def has_short_cycle(graph, k):
    return any(nx.simple_cycles(graph, length_bound=4 if k > 1 else 3))


def check_levels(graph, found):
    levels, parent_of = found.levels, dict.fromkeys(found.membership)
    assert [each["level"] for each in levels] == list(range(1, len(levels) + 1)) and len(levels) <= 5
    [answer] = (each["communities"] for each in levels if each["default"])
    assert [(c["id"], c["name"], c["members"]) for c in answer] == [
        (c.id, c.name, c.members) for c in found.communities
    ]
    for level in levels:
        for each in level["communities"]:
            assert nx.is_connected(graph.subgraph(each["members"])) and each["size"] == len(each["members"])
            assert {parent_of[v] for v in each["members"]} == {each["parent"]}
        own = {v: each["id"] for each in level["communities"] for v in each["members"]}
        assert own.keys() == parent_of.keys() and (level is levels[0] or max(own.values()) > max(parent_of.values()))
        assert all(len({own[v] for v in core.members}) == 1 for each in found.communities for core in each.cores)
        parent_of = own


def check(graph, found, k=3, min_size=None):
    """Returns the nodes without a community."""
    communities = found.communities
    assert [each.id for each in communities] == list(range(1, len(communities) + 1))
    assert [each.size for each in communities] == sorted((len(each.members) for each in communities), reverse=True)
    assert len(found.membership) == sum(each.size for each in communities)
    for each in communities:
        inside, in_cores = graph.subgraph(each.members), [v for core in each.cores for v in core.members]
        assert nx.is_connected(inside) and each.edges == inside.number_of_edges()
        assert each.cores and len(set(in_cores)) == len(in_cores) and set(in_cores) <= set(each.members)
        for core in each.cores:
            assert core.size == len(core.members) >= (min_size or 2) and is_core(graph, core.members, k)
            if core.size < 3 and min_size is None:
                assert not has_short_cycle(graph.subgraph(nx.node_connected_component(graph, core.members[0])), k)
            assert core.edges == graph.subgraph(core.members).number_of_edges()
        cut = nx.cut_size(graph, each.members)
        assert math.isclose(each.conductance, cut and nx.conductance(graph, each.members), abs_tol=1e-6)
    left = [v for v in graph if v not in found.membership]
    assert not nx.cut_size(graph, left)  # so none of them has a path to a core
    assert min_size or not any(map(graph.degree, left))
    assert found.assigned == (len(found.membership) / len(graph) if graph else 0)
    parts = [each.members for each in communities] + [[v] for v in left]
    assert math.isclose(found.modularity, nx.community.modularity(graph, parts) if graph.edges else 0, abs_tol=1e-6)
    return left
