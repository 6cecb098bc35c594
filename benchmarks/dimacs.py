"""Dense graphs under a time limit: how many are proved, and how good the group and the bound are on the others.

Each case has one run on one thread, with its nodes shuffled. Group and bound are read half-way through the limit.
"""

import argparse
import csv
import re
import statistics
import threading
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.cases import edges_of
from benchmarks.table import print_row
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question
from kplex_graphdb.jobs.find.search import Solver
from kplex_graphdb.support.clock import working_time


class Outcome(NamedTuple):
    seconds: float | None  # until it was proved
    size: int
    bound: int
    known: int | None
    members: list[int]  # at the end


def _run(edges: np.ndarray, k: int, limit: float, known: int | None) -> Outcome:
    shuffle = np.random.default_rng(1).permutation(edges.max() + 1)
    solver = Solver(NamedGraph.from_edges(shuffle[edges]), Question(k=k, time_limit=limit, threads=1))
    began, seen, ended = working_time(), list[tuple[int, int]](), threading.Event()

    def watch() -> None:
        while (left := began + limit / 2 - working_time()) > 0 and not ended.is_set():
            time.sleep(min(left, 0.2))
        seen.append((len(solver.state.incumbent), solver.state.upper_bound))

    (watcher := threading.Thread(target=watch)).start()
    answer = solver.solve()
    seconds = working_time() - began
    ended.set()
    watcher.join()
    members = sorted(np.argsort(shuffle)[answer.graph.names[answer.groups[0].vertices]].tolist())
    size, bound = (answer.size, answer.size) if answer.complete else seen[0]
    return Outcome(seconds if answer.complete else None, size, bound, known, members)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", type=Path, required=True, help="NAME.edges.gz files, and an index.tsv of them")
    parser.add_argument("--only", default="(?!frb).*", help="only the graphs that match this pattern")
    parser.add_argument("-k", type=int, nargs="+", default=[2, 3, 5, 10])
    parser.add_argument("--limit", type=float, default=10, help="seconds for each case")
    options = parser.parse_args()
    with open(options.graphs / "index.tsv", newline="") as table:  # with the columns graph, best_known_k2 and so on
        rows = [row for row in csv.DictReader(table, delimiter="\t") if re.fullmatch(options.only, row["graph"])]
    proved, still_open = Counter[int](), []
    print_row("graph", "k", "seconds", "size", "bound", "best_known")
    for row in rows:
        edges = edges_of(row["graph"], options.graphs)
        for k in options.k:
            known = int(text) if (text := row.get(f"best_known_k{k}", "")).isdigit() else None
            each = _run(edges, k, options.limit, known)
            seconds = None if each.seconds is None else f"{each.seconds:.2f}"
            print_row(row["graph"], k, seconds, each.size, each.bound, known)
            if known and len(each.members) > known:
                print(f"# {len(each.members)} members, more than the best known: {each.members}")
            proved[k] += each.seconds is not None
            still_open += [each] * (each.seconds is None and known is not None)
    print(
        f"# Proved of {len(rows)}: {', '.join(f'{proved[k]} at k = {k}' for k in options.k)}; {proved.total()} in all"
    )
    if still_open:
        reached = sum(each.size >= (each.known or 0) for each in still_open)
        ratio = statistics.median(each.bound / each.size for each in still_open)
        print(
            f"# Open, with a best known size: {len(still_open)}. Reached: {reached}. Median bound / size: {ratio:.2f}"
        )


if __name__ == "__main__":
    main()
