"""What the product refuses to attempt. docs/files.md states the same limits."""

from kplex_graphdb.errors import InputError

MAX_NODES = 1_000_000_000
MAX_EDGES = 2_000_000_000
MAX_LINE = 1 << 24  # characters
MAX_NESTING = 200
MOST_REPORTED_RUNS = 20  # where none is named

# Peak use, reading and searching included, where peeling removes little.
_BYTES_PER_NODE = 80
_BYTES_PER_EDGE = 40
_ALWAYS_FITS = 1 << 27


def require_memory(needed: int, what: str, cure: str) -> None:
    if needed > _ALWAYS_FITS:
        import psutil

        if needed > (free := psutil.virtual_memory().available):
            raise InputError(
                f"{what} needs about {needed / 2**30:.1f} GB of memory, and {free / 2**30:.1f} GB is free. {cure}"
            )


def require_room(nodes: int, edges: int, what: str = "The graph") -> None:
    for number, limit, noun in ((nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges")):
        if number > limit:
            raise InputError(f"{what} has {number:,} {noun}, and the limit is {limit:,}.")
    size = _BYTES_PER_NODE * nodes + _BYTES_PER_EDGE * edges
    require_memory(size, f"{what}, with {nodes:,} nodes and {edges:,} edges,", "Use a part of it, or a larger machine.")
