"""Limits on the size of the input, and checks that a graph fits in memory. docs/files.md states the same limits."""

import os

from kplex_graphdb.errors import TooLargeError

MAX_NODES = 1_000_000_000
MAX_EDGES = 2_000_000_000
MAX_LINE = 1 << 24  # characters
MAX_NESTING = 200
MAX_REPORTED_RUNS = 20  # runs in a report when the user names none

# Peak memory, as (bytes per node, bytes per edge). `python -m benchmarks.scaling` compares these with measurements.
_TO_HOLD = (40, 19)  # to read a graph, build it and order it
_TO_SEARCH = (60, 32)  # in addition, for the part of the graph that is left after pruning by degrees and seeds
BYTES_PER_TEXT_NAME = 200  # in addition, while a file's node names are being mapped to numbers
USE_A_PART = "Use a part of it, or a larger machine."
RULE_OUT_MORE = "Raise the minimum size or lower k, so that more of the graph can be ruled out."
_ALWAYS_FITS = 1 << 27  # up to this many bytes, free memory is not checked


def require_memory(needed: int, what: str, cure: str) -> None:
    if needed > _ALWAYS_FITS:
        import psutil

        if needed > (free := psutil.virtual_memory().available):
            raise TooLargeError(
                f"{what} needs about {needed / 2**30:.1f} GB of memory, and {free / 2**30:.1f} GB is free. {cure}"
            )


def expected_bytes(nodes: int, edges: int, to_search: bool = False) -> int:
    per_node, per_edge = _TO_SEARCH if to_search else _TO_HOLD
    return per_node * nodes + per_edge * edges


def require_room(nodes: int, edges: int, what: str = "The graph", held: int = 0) -> None:
    """Raise if a graph exceeds the size limits or the free memory. `held` bytes of it are already loaded."""
    for number, limit, noun in ((nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges")):
        if number > limit:
            raise TooLargeError(f"{what} has {number:,} {noun}, and the limit is {limit:,}.")
    what = f"{what}, with {nodes:,} nodes and {edges:,} edges,"
    require_memory(expected_bytes(nodes, edges) - held, what, USE_A_PART)


def require_room_to_search(nodes: int, edges: int) -> None:
    what = f"Searching the {edges:,} edges that may be in a group"
    require_memory(expected_bytes(nodes, edges, to_search=True), what, RULE_OUT_MORE)


def cpu_count() -> int:
    """How many CPU cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
