"""The questions that Python code can ask. Each passes its own keywords on as the options of a `Question`."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, Literal

from kplex_graphdb.api.graph import Graph, unwrap
from kplex_graphdb.api.result import Result, result_of
from kplex_graphdb.data.options import from_options
from kplex_graphdb.data.question import Question
from kplex_graphdb.errors import InputError
from kplex_graphdb.usecases.enumerate import Listing
from kplex_graphdb.usecases.find import Solver
from kplex_graphdb.usecases.reduce import reduce_graph


def find(
    graph: Any,
    k: int,
    *,
    model: str = "plex",
    min_size: int | None = None,
    containing: Iterable[Hashable] | str | int | None = None,
    top: int | Literal["all"] | None = None,
    overlap: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    scheduler: Any = None,
    algorithm: str | None = None,
) -> Result:
    """Find a largest k-plex: a group in which each member is linked to all but at most k, itself counted.

    Args:
        graph: A `Graph`, a table of edges, a NetworkX or igraph graph, a SciPy sparse array or a `graphblas.Matrix`.
        k: 1 asks for a clique, and each step up lets every member miss one more.
        model: "plex"; "defective", with at most k edges missing; or "club", of diameter at most k.
        min_size: Nothing smaller is wanted. If no group is that large, the result has none.
        containing: Nodes that every group must hold.
        top: How many groups to find, or "all". Each is the largest that has a new member and keeps
            to `overlap`.
        overlap: How many members a group may share with all earlier groups together; 0 by default.
        time_limit: Seconds after which to return the best so far, with a bound.
        threads: The most threads to use; all cores by default. With 1, results repeat exactly.
        scheduler: A Dask scheduler's address, or your own `distributed.Client`, to search on a cluster.
        algorithm: "kpex", the default and the fastest; or "kplexs", "memo" or "bnb", for comparison.

    >>> from kplex_graphdb import Graph
    >>> square = Graph.from_edges([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    >>> find(square, k=2).members
    ['a', 'b', 'c', 'd']
    """
    question = from_options(Question, locals())
    return result_of(Solver(unwrap(graph), question).solve())


def enumerate_plexes(
    graph: Any,
    k: int,
    *,
    min_size: int | None = None,
    limit: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    scheduler: Any = None,
) -> Iterator[list[Any]]:
    """Yield the members of every maximal k-plex, each once, in no fixed order. It is lazy.

    Args:
        graph: A `Graph`, a table of edges, a NetworkX or igraph graph, a SciPy sparse array or a `graphblas.Matrix`.
        k: Each member may miss k members, itself counted.
        min_size: Nothing smaller is wanted; max(3, 2k - 1) by default.
        limit: Stop after so many groups.
        time_limit: Seconds from the first request, after which `TimeLimitError` is raised.
        threads: The most threads to use; all cores by default. With 1, the order repeats.
        scheduler: A Dask scheduler's address, or your own `distributed.Client`, to search on a cluster.

    >>> from kplex_graphdb import Graph
    >>> sorted(enumerate_plexes(Graph.from_edges([(1, 2), (2, 3), (3, 4)]), k=2))
    [[1, 2, 3], [2, 3, 4]]
    """
    question = from_options(Question, locals(), mode="enumerate")
    return Listing(unwrap(graph), question).groups()


def count_plexes(
    graph: Any,
    k: int,
    *,
    min_size: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    scheduler: Any = None,
) -> int:
    """Count what `enumerate_plexes` would yield. If the time runs out, `TimeLimitError` is raised.

    >>> from kplex_graphdb import Graph
    >>> count_plexes(Graph.from_edges([(1, 2), (2, 3), (3, 4)]), k=2)
    2
    """
    question = from_options(Question, locals(), mode="enumerate")
    listing = Listing(unwrap(graph), question)
    listing.count_all()
    listing.require_complete()
    return listing.count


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
    question = from_options(Question, locals(), mode="reduce")
    return Graph(reduce_graph(unwrap(graph), question))
