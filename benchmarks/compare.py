"""Times this solver and another on a table of cases, and checks that their answers agree."""

import argparse
import statistics
import sys
from collections import defaultdict
from pathlib import Path

from benchmarks import cases, measure, peers
from benchmarks.measure import Timing
from benchmarks.table import print_row

_COLUMNS = "suite graph k answer our_seconds other_seconds ratio our_branches other_branches our_peak_mb"


def _seconds(timing: Timing) -> str:
    return f"{'' if timing.finished else '>'}{timing.seconds:.3f}"


def _other_timing(case: cases.Case, options: argparse.Namespace) -> Timing | None:
    """The time of the solver to compare with. None if none was given."""
    if options.two_threads:
        return measure.ours(case, options.graphs, options.limit, threads=1)
    for name, solver in peers.PEERS.items():
        if binary := getattr(options, name):
            return solver(binary.resolve(), cases.edges_of(case.graph, options.graphs), case, options.limit)
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    cases.add_options(parser)
    peer = parser.add_mutually_exclusive_group()
    for name in peers.PEERS:
        peer.add_argument(f"--{name}", type=Path, help="the path of that solver's binary")
    peer.add_argument("--two-threads", action="store_true", help="time two threads against one")
    parser.add_argument(
        "--over", type=float, default=0, help="average only the cases where the other is slower than this many seconds"
    )
    options = parser.parse_args()

    ratios, wrong = defaultdict(list), 0
    print_row(*_COLUMNS.split())
    for case in cases.chosen(options):
        ours = measure.ours(case, options.graphs, options.limit, threads=2 if options.two_threads else 1)
        other = _other_timing(case, options)
        expected = {case.answer, other.answer if other and other.finished else None} - {None}
        answer = str(ours.answer) if ours.finished else f"{ours.answer} to {ours.bound}"
        if ours.finished and expected - {ours.answer}:
            answer, wrong = f"{answer}, NOT {expected}", wrong + 1
        elif other and other.answer is None:
            answer = f"{answer} (ours only)"
        ratio = other.seconds / ours.seconds if other else 0
        if other and other.seconds > options.over:
            ratios[case.suite].append(ratio)
        times = [_seconds(ours), other and _seconds(other), other and f"{ratio:.2f}"]
        branches = [ours.branches, other and other.branches]
        print_row(case.suite, case.graph, case.k, answer, *times, *branches, f"{ours.megabytes:.0f}")
    for suite, values in ratios.items():
        mean = statistics.geometric_mean(values)
        print(f"# {suite}: geometric mean {mean:.2f}, from {min(values):.2f} to {max(values):.2f}, {len(values)} cases")
    if wrong:
        print(f"# {wrong} answers disagree.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
