"""Find the tightest groups in a graph, and prove them the largest.

>>> import kplex_graphdb as kp
>>> kp.find(kp.Graph.from_edges([(1, 2), (2, 3), (3, 4), (4, 1)]), k=2).size
4

Only the names in `__all__` are public. Each is imported on first use, so that a command which needs
neither numba nor GraphBLAS does not wait for them.
"""

import importlib
from typing import TYPE_CHECKING, Any

from kplex_graphdb import forks  # noqa: F401 (it notes which process imported the package)
from kplex_graphdb.errors import DatabaseError, GraphChangedError, InputError, KPlexError, TimeLimitError

if TYPE_CHECKING:
    from kplex_graphdb.database.client import Database, connect
    from kplex_graphdb.formats import read_graph
    from kplex_graphdb.graph import Graph
    from kplex_graphdb.result import Group, Result
    from kplex_graphdb.solve.find import find
    from kplex_graphdb.solve.listing import count_plexes, enumerate_plexes
    from kplex_graphdb.solve.reduce import reduce

__version__ = "0.1.0"
__all__ = [
    "Database",
    "DatabaseError",
    "Graph",
    "GraphChangedError",
    "Group",
    "InputError",
    "KPlexError",
    "Result",
    "TimeLimitError",
    "connect",
    "count_plexes",
    "enumerate_plexes",
    "find",
    "read_graph",
    "reduce",
]

_HOMES = {
    "Database": "database.client",
    "Graph": "graph",
    "Group": "result",
    "Result": "result",
    "connect": "database.client",
    "count_plexes": "solve.listing",
    "enumerate_plexes": "solve.listing",
    "find": "solve.find",
    "read_graph": "formats",
    "reduce": "solve.reduce",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
