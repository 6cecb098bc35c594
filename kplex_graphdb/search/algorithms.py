"""Which functions make up each algorithm. A model names its algorithms in data/models.py."""

from collections.abc import Callable
from typing import NamedTuple

from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.data.question import Question
from kplex_graphdb.search.engine.subproblem import build_subproblem

Colouring = Callable[[Csr, int], Int32Array | None]


class Algorithm(NamedTuple):
    """The functions of one algorithm. The subproblem builder and the searches are compiled on first use."""

    first_group: Callable[[Csr, int, Vertices], Vertices]  # a quick group; pass the best vertices last
    build_subproblem: Callable[..., int]  # builds a seed's subproblem
    search: Callable[..., int]  # the branch and bound on that subproblem
    tabu_search: Callable[..., int] | None = None  # a heuristic search of that subproblem
    on_lists: Callable[..., int] | None = None  # chooses the vertex to branch on: see engine/on_lists.py
    variant: int = 0
    tight_colouring: Colouring | None = None  # if this returns a colouring, the search restarts in colour order


def algorithm_for(question: Question) -> Algorithm:
    algorithm = _BY_MODEL[question.model]()[str(question.algorithm)]
    return _for_cliques(algorithm) if question.algorithm == "kpex" and question.k == 1 else algorithm


# A model's code is imported only when it is needed.


def _plex() -> dict[str, Algorithm]:
    from kplex_graphdb.search.heuristics.plex_greedy import greedy_plex, plex_tail
    from kplex_graphdb.search.heuristics.plex_tabu import tabu_search
    from kplex_graphdb.search.plex import bnb, kpex, kplexs, memo
    from kplex_graphdb.search.plex.on_lists import next_vertex

    return {
        "kpex": Algorithm(greedy_plex, build_subproblem, kpex.kpex, tabu_search, next_vertex),
        "kplexs": Algorithm(plex_tail, build_subproblem, kplexs.bb_matrix, on_lists=next_vertex),
        "memo": Algorithm(plex_tail, build_subproblem, memo.memo, on_lists=next_vertex, variant=memo.BEST_ORDER),
        "bnb": Algorithm(plex_tail, build_subproblem, bnb.bnb, on_lists=next_vertex),
    }


def _for_cliques(plex: Algorithm) -> Algorithm:
    from kplex_graphdb.search.clique import branch, order, subproblem

    return plex._replace(
        build_subproblem=subproblem.build_subproblem, search=branch.search, tight_colouring=order.tight_colouring
    )


def _defective() -> dict[str, Algorithm]:
    from kplex_graphdb.search.defective.branch import search
    from kplex_graphdb.search.defective.on_lists import next_vertex
    from kplex_graphdb.search.heuristics.defective import greedy, tabu_search

    return {"colouring": Algorithm(greedy, build_subproblem, search, tabu_search, next_vertex)}


def _club() -> dict[str, Algorithm]:
    from kplex_graphdb.search.club import branch, subproblem
    from kplex_graphdb.search.heuristics.club import best_ball

    return {"distant-pairs": Algorithm(best_ball, subproblem.build_subproblem, branch.search)}


_BY_MODEL = {"plex": _plex, "defective": _defective, "club": _club}
