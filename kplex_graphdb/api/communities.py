"""`find_communities`, and what it returns."""

import functools
from dataclasses import dataclass, field
from typing import Any

from kplex_graphdb.api.graph import unwrap
from kplex_graphdb.api.result import Group, as_data_frame, group_of, notebook_view
from kplex_graphdb.data.answer import Answer
from kplex_graphdb.data.options import from_options
from kplex_graphdb.data.question import Question
from kplex_graphdb.show.json_output import communities_as_json, each_community
from kplex_graphdb.show.memberships import membership_table


@dataclass(frozen=True)
class Community:
    """A connected set of nodes with a core or more. `conductance` is the share of its members' links that leave it."""

    id: int
    name: str
    size: int
    members: list[Any] = field(repr=False)
    edges: int
    conductance: float
    cores: list[Group] = field(repr=False)


@dataclass(frozen=True)
class Communities:
    """The answer of `find_communities`.

    Attributes:
        communities: The largest first. Each has `id`, `name`, `size`, `members`, `edges`, `conductance` and `cores`.
        assigned: The share of the nodes that have a community.
        modularity: The share of links within communities, less what chance would give. A node without a
            community counts as one of its own.
        complete: False if the time limit cut the search for cores short.
    """

    communities: list[Community] = field(repr=False)
    assigned: float
    modularity: float
    complete: bool
    _answer: Answer = field(repr=False, compare=False)

    @functools.cached_property
    def membership(self) -> dict[Any, int]:
        """Each node's community id. A node without a community is not in it."""
        return {member: community.id for community in self.communities for member in community.members}

    def to_dict(self) -> dict[str, Any]:
        """The result as `kplex communities --json` prints it."""
        return communities_as_json(self._answer)

    def to_pandas(self) -> Any:
        """A pandas DataFrame with a row for each member, as `kplex communities --csv` prints it."""
        return as_data_frame(*membership_table(self._answer))

    def _repr_html_(self) -> str:
        return notebook_view(self._answer)


def find_communities(
    graph: Any,
    *,
    k: int = 3,
    min_size: int = 3,
    resolution: float = 1.0,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Communities:
    """Give a community to every node that has a path to a core. The same graph always gives the same answer.

    Communities are disjoint and connected. Each holds at least one core: a connected k-plex, checked against the graph.

    Args:
        graph: A `Graph`, a table of edges, a NetworkX or igraph graph, a SciPy sparse array or a `graphblas.Matrix`.
        k: Each member of a core may miss k members, itself counted, and never more than half of the core.
        min_size: The fewest members of a core.
        resolution: A higher one gives smaller communities.
        time_limit: Seconds after which to finish with the cores that were found by then.
        threads: The most threads to use; all cores by default.

    >>> from kplex_graphdb import Graph
    >>> found = find_communities(Graph.from_edges([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4), (6, 7)]))
    >>> [community.members for community in found.communities]
    [[4, 5, 6, 7], [1, 2, 3]]
    """
    question = from_options(Question, locals(), mode="communities")
    from kplex_graphdb.usecases.communities import partition_graph  # `connect` imports this module, and needs no numba

    answer = partition_graph(unwrap(graph), question)
    assert answer.partition is not None
    communities = [
        Community(**fields, cores=[group_of(answer.graph, core) for core in cores])
        for fields, cores in each_community(answer)
    ]
    overview = answer.partition.overview
    return Communities(communities, overview.assigned, overview.modularity, answer.complete, answer)


def answer_in_communities(communities: Communities) -> Answer:
    return communities._answer  # noqa: SLF001
