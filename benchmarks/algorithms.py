"""The four algorithms for the maximum k-plex, side by side on one thread."""

import argparse
import time

import kplex_graphdb as kp
from benchmarks import cases
from kplex_graphdb.question import Question
from kplex_graphdb.search.models.plex.memo import ORDERS
from kplex_graphdb.search.models.plex.method import METHODS
from kplex_graphdb.solve.find import Finding


def _cell(graph: kp.Graph, k: int, algorithm: str, limit: float, sizes: set[int]) -> str:
    kp.find(graph, k, algorithm=algorithm, threads=1, time_limit=1)  # to warm up
    finding = Finding(graph, Question(k=k, algorithm=algorithm, threads=1, time_limit=limit))
    began = time.perf_counter()
    result = finding.run()
    seconds = f"{time.perf_counter() - began:.3f}" if result.optimal else "time-out"
    sizes |= {result.size} if result.optimal else set()
    return f"{seconds} / {result.branches:,} / {finding.record.removals:,}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    cases.add_options(parser)
    parser.add_argument("--orders", action="store_true", help="compare memo's four vertex orders instead")
    parser.set_defaults(suite="algorithms", limit=60)
    options = parser.parse_args()
    columns = list(ORDERS if options.orders else METHODS)
    print(f"Seconds / branches / removals\n\n| graph | k | {' | '.join(columns)} |\n|---|--:|{'--:|' * len(columns)}")
    for case in cases.chosen(options):
        graph, sizes, cells = kp.Graph.from_edges(cases.edges_of(case.graph, options.graphs)), set[int](), []
        for variant, column in enumerate(columns):
            if options.orders:
                METHODS["memo"] = METHODS["memo"]._replace(variant=variant)
            cells.append(_cell(graph, case.k, "memo" if options.orders else column, options.limit, sizes))
        print(f"| {case.graph} | {case.k} | {' | '.join(cells)} |", flush=True)
        if len(sizes) > 1:
            raise SystemExit(f"The sizes disagree: {sizes}")


if __name__ == "__main__":
    main()
