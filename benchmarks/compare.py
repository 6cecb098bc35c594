"""Time us and a peer in turn on a table of cases, and check that the answers agree."""

import argparse
import statistics
import sys
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from benchmarks import cases, measure, peers
from benchmarks.measure import Timing


def _seconds(timing: Timing) -> str:
    return f"{'' if timing.finished else '>'}{timing.seconds:.3f}"


def _count(number: int | None) -> str:
    return "-" if number is None else f"{number:,}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    cases.add_options(parser)
    peer = parser.add_mutually_exclusive_group()
    for name in peers.PEERS:
        peer.add_argument(f"--{name}", type=Path, help="the path of that solver's binary")
    peer.add_argument("--two-threads", action="store_true", help="time two threads against one")
    parser.add_argument("--over", type=float, default=0, help="average only cases that take the other so many seconds")
    options = parser.parse_args()

    ratios, wrong = defaultdict(list), 0
    print("| suite | graph | k | answer | ours, s | other, s | ratio | our branches | other's branches | peak MB |")
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|")
    for case in cases.chosen(options):
        ours = measure.ours(case, options.graphs, options.limit, threads=2 if options.two_threads else 1)
        other = None
        if options.two_threads:
            other = measure.ours(case, options.graphs, options.limit, threads=1)
        for name, solver in peers.PEERS.items():
            if binary := getattr(options, name):
                with suppress(peers.PeerFailedError):  # its cells stay empty
                    other = solver(binary.resolve(), cases.edges_of(case.graph, options.graphs), case, options.limit)
        expected = {case.answer, other.answer if other and other.finished else None} - {None}
        answer = str(ours.answer) if ours.finished else f"{ours.answer} to {ours.bound}"
        if ours.finished and expected - {ours.answer}:
            answer, wrong = f"{answer}, NOT {expected}", wrong + 1
        theirs = ["-"] * 3
        if other:
            ratio = other.seconds / ours.seconds
            if other.seconds > options.over:
                ratios[case.suite].append(ratio)
            theirs = [_seconds(other), f"{ratio:.1f}", _count(other.branches)]
        cells = [case.suite, case.graph, case.k, answer, _seconds(ours), *theirs[:2], _count(ours.branches), theirs[2]]
        print("|", " | ".join(map(str, cells)), f"| {ours.megabytes:.0f} |", flush=True)
    for suite, values in ratios.items():
        mean = statistics.geometric_mean(values)
        print(f"\n{suite}: geometric mean {mean:.2f}, from {min(values):.2f} to {max(values):.2f}, {len(values)} cases")
    if wrong:
        print(f"\n{wrong} answers disagree.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
