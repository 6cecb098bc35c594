"""An answer as a table with a row for each membership. The columns are those of the query `members`."""

from collections.abc import Iterator
from typing import Any

from kplex_graphdb.data.answer import Answer

MEMBERSHIP_COLUMNS = ["rank", "size", "member", "caption", "innerDegree", "anchor"]


def membership_rows(answer: Answer) -> Iterator[list[Any]]:
    graph = answer.graph
    for rank, group in enumerate(answer.groups, 1):
        names, degrees = graph.names[group.vertices].tolist(), group.adjacency.degrees.tolist()
        for v, name, degree in zip(group.vertices, names, degrees, strict=True):
            yield [rank, group.size, name, graph.captions[v] if graph.captions else None, degree, v in answer.anchors]
