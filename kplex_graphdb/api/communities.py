"""`find_communities`, and what it returns."""

import functools
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from kplex_graphdb.api.graph import unwrap
from kplex_graphdb.api.result import Group, Outputs, group_of
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError
from kplex_graphdb.jobs import search_for
from kplex_graphdb.jobs.communities.levels import as_json as levels_as_json
from kplex_graphdb.jobs.communities.question import CommunitiesQuestion
from kplex_graphdb.jobs.communities.result import Partition


@dataclass(frozen=True)
class Community:
    """A connected set of nodes that contains at least one core (a k-plex).

    `edges` counts the links inside it. `conductance` is the share of its members' links that leave it, so a low value
    means that it is well separated. If it has most of the graph's links, the share is of the other nodes' links.
    """

    id: int
    name: str
    size: int
    members: list[Any] = field(repr=False)
    edges: int
    conductance: float
    cores: list[Group] = field(repr=False)


@dataclass(frozen=True)
class Communities(Outputs):
    """The answer of `find_communities`.

    Attributes:
        communities: The largest first. Each has `id`, `name`, `size`, `members`, `edges`, `conductance` and `cores`.
        assigned: The share of the nodes that are in a community, from 0 to 1.
        modularity: The share of links that lie within communities, minus the share expected by chance.
            A node without a community counts as a community of its own.
        complete: False if the time limit cut the search short.
    """

    communities: list[Community] = field(repr=False)
    assigned: float
    modularity: float
    complete: bool
    _answer: Partition = field(repr=False, compare=False)

    @property
    def weighted_modularity(self) -> float | None:
        """The same as `modularity`, with each link counted by its weight. None for a graph without weights."""
        return self._answer.weighted_modularity

    @functools.cached_property
    def levels(self) -> list[dict[str, Any]] | None:
        """With `levels=True`, the nested divisions as they are in JSON, the broadest first. Otherwise None."""
        return levels_as_json(self._answer) if self._answer.levels else None

    @functools.cached_property
    def membership(self) -> dict[Any, int]:
        """A dict from each node to its community's id. Nodes without a community are left out."""
        return {member: community.id for community in self.communities for member in community.members}

    @functools.cached_property
    def _by_id(self) -> dict[int, Community]:
        return {community.id: community for community in self.communities}

    def community(self, id: int) -> Community:
        """The community with this id.

        >>> from kplex_graphdb import Graph
        >>> found = find_communities(Graph.from_edges([("a", "b"), ("b", "c"), ("x", "y")]))
        >>> found.community(found.membership["x"]).members
        ['x', 'y']
        """
        if not isinstance(id, Hashable) or id not in self._by_id:
            raise InputError(f"There is no community {id!r}. `membership` gives the id of each node's community.")
        return self._by_id[id]


def find_communities(
    graph: Any,
    *,
    k: int = 3,
    min_size: int | None = None,
    resolution: float = 1.0,
    time_limit: float | None = None,
    threads: int | None = None,
    levels: bool = False,
    level: int | None = None,
    weight: str | int | None = None,
    weight_by_count: bool = False,
) -> Communities:
    """Divide a graph into disjoint, connected communities. The same graph always gives the same answer.

    Each community contains at least one core: a connected k-plex, checked against the graph. Every node that has a
    link is put into a community, or with `min_size` every node that has a path to a core.

    Args:
        graph: A `Graph`, a table of edges, a NetworkX or igraph graph, a SciPy sparse array or a `graphblas.Matrix`.
        k: Each member of a core may lack links to k - 1 of the others. In a small core k is capped at half its size.
        min_size: The minimum number of members in a core. By default it is 3, or 2 in a connected part of the graph
            that has no core of 3.
        resolution: A higher value gives smaller communities. At 1 they have the scale that suits the graph best.
        time_limit: Give a rougher division if the full search would take longer than this many seconds.
        threads: The maximum number of threads; one for each CPU core by default.
        levels: Also give up to five nested divisions, in the result's `levels`.
        level: Make this level the answer. Level 1 is the broadest.
        weight: The edge attribute or the column that holds the weights, or "weight" for a matrix's values. A `Graph`
            takes this option and the next where it is read.
        weight_by_count: A link weighs the number of its edges or rows.

    >>> from kplex_graphdb import Graph
    >>> found = find_communities(Graph.from_edges([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4), (6, 7)]))
    >>> [community.members for community in found.communities]
    [[4, 5, 6, 7], [1, 2, 3]]
    """
    question, options = CommunitiesQuestion.of(locals()), ReadOptions(weight=weight, weight_by_count=weight_by_count)
    found = search_for(unwrap(graph, options), question).solve()
    communities = [
        Community(**fields, cores=[group_of(found.graph, core) for core in cores])
        for fields, cores in found.each_community()
    ]
    return Communities(communities, found.assigned, found.modularity, found.complete, found)
