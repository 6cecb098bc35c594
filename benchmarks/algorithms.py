"""The four algorithms for the maximum k-plex, side by side on one thread."""

import argparse
import time
from unittest import mock

from benchmarks import cases
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.models import MODELS
from kplex_graphdb.data.question import Question
from kplex_graphdb.search.plex import memo
from kplex_graphdb.usecases.find import Solver


def _cell(graph: NamedGraph, k: int, algorithm: str, limit: float, sizes: set[int]) -> str:
    Solver(graph, Question(k=k, algorithm=algorithm, threads=1, time_limit=1)).solve()  # to warm up
    solver = Solver(graph, Question(k=k, algorithm=algorithm, threads=1, time_limit=limit))
    began = time.perf_counter()
    answer = solver.solve()
    seconds = f"{time.perf_counter() - began:.3f}" if answer.complete else "time-out"
    sizes |= {answer.size} if answer.complete else set()
    return f"{seconds} / {answer.branches:,} / {solver.state.removals:,}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    cases.add_options(parser)
    parser.add_argument("--orders", action="store_true", help="compare memo's four vertex orders instead")
    parser.set_defaults(suite="algorithms", limit=60)
    options = parser.parse_args()
    columns = list(memo.ORDERS if options.orders else MODELS["plex"].algorithms)
    print(f"Seconds / branches / removals\n\n| graph | k | {' | '.join(columns)} |\n|---|--:|{'--:|' * len(columns)}")
    for case in cases.chosen(options):
        graph, sizes, cells = NamedGraph.from_edges(cases.edges_of(case.graph, options.graphs)), set[int](), []
        for variant, column in enumerate(columns):
            with mock.patch.object(memo, "BEST_ORDER", variant if options.orders else memo.BEST_ORDER):
                cells.append(_cell(graph, case.k, "memo" if options.orders else column, options.limit, sizes))
        print(f"| {case.graph} | {case.k} | {' | '.join(cells)} |", flush=True)
        if len(sizes) > 1:
            raise SystemExit(f"The sizes disagree: {sizes}")


if __name__ == "__main__":
    main()
