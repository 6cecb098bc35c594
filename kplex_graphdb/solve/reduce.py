"""`reduce`: the part of a graph that can hold a large group."""

from typing import Any

import numpy as np

from kplex_graphdb.errors import InputError
from kplex_graphdb.graph import Graph
from kplex_graphdb.question import Question
from kplex_graphdb.solve.inputs import graph_for
from kplex_graphdb.solve.part import Part
from kplex_graphdb.solve.peelers import peeler_for
from kplex_graphdb.solve.record import Record


def reduce(graph: Any, k: int, *, min_size: int, model: str = "plex", threads: int | None = None) -> Graph:
    """Remove nodes and edges that are in no group of `min_size` or more, to feed another solver.

    The model's rules run until they remove nothing more. Every such group keeps its nodes and the
    edges among them. Smaller groups may be lost.

    >>> from kplex_graphdb import Graph
    >>> reduce(Graph.from_edges([(1, 2), (2, 3), (3, 1), (3, 4)]), k=1, min_size=3).nodes()
    [1, 2, 3]
    """
    if min_size is None:
        raise InputError("reduce needs min_size: the size of the groups that it must keep.")
    question = Question(mode="reduce", k=k, model=model, min_size=min_size, threads=threads)
    graph = graph_for(graph, question)
    peeler, q = peeler_for(Record(question, graph)), question.least_size
    part = peeler.peel(peeler.trim(Part.whole(graph), q), q)
    part = part.on(np.argsort(part.ids))
    sources = np.repeat(np.arange(part.graph.order, dtype=np.uint32), np.diff(part.graph.start))
    return Graph(
        graph._names[part.ids], np.column_stack([sources, part.graph.neighbours])[sources < part.graph.neighbours]
    )
