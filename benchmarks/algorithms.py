"""The four algorithms for the maximum k-plex, side by side on one thread."""

import argparse
import time
from unittest import mock

from benchmarks import cases
from benchmarks.table import print_row
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.models import MODELS
from kplex_graphdb.data.question import Question
from kplex_graphdb.jobs.find.search import Solver
from kplex_graphdb.search.plex import memo


def _measure(graph: NamedGraph, k: int, algorithm: str, limit: float) -> tuple[int | None, str | None, int, int]:
    """The size and the seconds, which are None after a time-out; the branches; and the vertices that rules removed."""
    Solver(graph, Question(k=k, algorithm=algorithm, threads=1, time_limit=1)).solve()  # to warm up
    solver = Solver(graph, Question(k=k, algorithm=algorithm, threads=1, time_limit=limit))
    began = time.perf_counter()
    answer = solver.solve()
    size, seconds = (answer.size, f"{time.perf_counter() - began:.3f}") if answer.complete else (None, None)
    return size, seconds, answer.branches, solver.state.removals


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    cases.add_options(parser)
    parser.add_argument("--orders", action="store_true", help="compare memo's four vertex orders instead")
    parser.set_defaults(suite="algorithms", limit=60)
    options = parser.parse_args()
    variants = list(memo.ORDERS if options.orders else MODELS["plex"].algorithms)
    print_row("graph", "k", "order" if options.orders else "algorithm", "seconds", "branches", "removals")
    for case in cases.chosen(options):
        graph, sizes = NamedGraph.from_edges(cases.edges_of(case.graph, options.graphs)), set[int]()
        for number, variant in enumerate(variants):
            with mock.patch.object(memo, "BEST_ORDER", number if options.orders else memo.BEST_ORDER):
                size, *cells = _measure(graph, case.k, "memo" if options.orders else variant, options.limit)
            print_row(case.graph, case.k, variant, *cells)
            if size is not None:
                sizes.add(size)
        if len(sizes) > 1:
            raise SystemExit(f"The sizes disagree: {sizes}")


if __name__ == "__main__":
    main()
