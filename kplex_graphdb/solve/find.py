"""`find`: from a graph and a question to a checked result."""

from kplex_graphdb.errors import InputError
from kplex_graphdb.graph import Graph
from kplex_graphdb.question import Question
from kplex_graphdb.result import Result
from kplex_graphdb.search.csr import Csr
from kplex_graphdb.solve.check import checked_group
from kplex_graphdb.solve.maximum import find_maximum
from kplex_graphdb.solve.record import Record, Size


def find(
    graph: Graph,
    k: int,
    *,
    min_size: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Result:
    """Find a largest k-plex: a group in which each member is linked to all but at most k, itself counted.

    Args:
        graph: The graph to search.
        k: 1 asks for a clique, and each step up lets every member miss one more.
        min_size: Nothing smaller is wanted. If no group is that large, the result has none.
        time_limit: Seconds after which to return the best group so far, with a bound.
        threads: The most threads to use; all cores by default. With 1, results repeat exactly.

    >>> square = Graph.from_edges([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    >>> find(square, k=2).members
    ['a', 'b', 'c', 'd']
    """
    return Finding(graph, Question(k, min_size, time_limit, threads)).run()


class Finding:
    """One call of `find`. While it runs, another thread may cancel it and ask for the result so far."""

    def __init__(self, graph: Graph, question: Question) -> None:
        if not isinstance(graph, Graph):
            raise InputError(f"Expected a Graph, not {type(graph).__name__}. Use Graph.from_edges or read_graph.")
        self._graph, self._question = graph, question
        self.record = Record(question, Size(graph.node_count, graph.edge_count))

    def run(self) -> Result:
        find_maximum(Csr(self._graph._start, self._graph._neighbours), self.record)
        return self.result()

    def result(self) -> Result:
        record = self.record
        bound, group = record.bound, record.group  # in this order: a later group is only better
        proved = bound <= max(len(group), (self._question.min_size or 1) - 1)
        return Result(
            groups=[checked_group(self._graph, self._question, group)] if group else [],
            optimal=proved,
            upper_bound=len(group) if proved else bound,
            branches=record.branches,
            stages=list(record.stages),
            _question=self._question,
            _graph=self._graph,
        )
