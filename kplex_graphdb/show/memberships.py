"""An answer as a table with a row for each member of each group or community, as `kplex query members` has it."""

from collections.abc import Iterator
from typing import Any

from kplex_graphdb.data.answer import Answer
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.partition import Partition


def membership_table(answer: Answer) -> tuple[list[str], Iterator[list[Any]]]:
    if answer.partition:
        return ["communityId", "member", "caption", "inCore"], _of_communities(answer.graph, answer.partition)
    return ["rank", "size", "member", "caption", "innerDegree", "anchor"], _of_groups(answer)


def _of_communities(graph: NamedGraph, partition: Partition) -> Iterator[list[Any]]:
    for number, members in enumerate(partition.members(), 1):
        columns = graph.names[members].tolist(), graph.captions_of(members), partition.in_core[members].tolist()
        yield from ([number, *row] for row in zip(*columns, strict=True))


def _of_groups(answer: Answer) -> Iterator[list[Any]]:
    graph = answer.graph
    for rank, group in enumerate(answer.groups, 1):
        names, degrees = graph.names[group.vertices].tolist(), group.adjacency.degrees.tolist()
        for v, name, caption, degree in zip(
            group.vertices, names, graph.captions_of(group.vertices), degrees, strict=True
        ):
            yield [rank, group.size, name, caption, degree, v in answer.anchors]
