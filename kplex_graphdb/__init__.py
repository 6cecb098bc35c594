"""Find the largest tightly linked groups in a graph, and prove that none is larger.

>>> import kplex_graphdb as kp
>>> kp.find(kp.Graph.from_edges([(1, 2), (2, 3), (3, 4), (4, 1)]), k=2).size
4

Only the names in `__all__` are public. Each is imported on first use, so that code which needs
neither numba nor GraphBLAS does not spend time importing them.
"""

import importlib
from typing import TYPE_CHECKING, Any

from kplex_graphdb.errors import DatabaseError, GraphChangedError, InputError, KPlexError, TimeLimitError
from kplex_graphdb.support import forks  # noqa: F401 (records the process id, to detect a later fork)
from kplex_graphdb.support.version import VERSION

if TYPE_CHECKING:
    from kplex_graphdb.api.communities import Communities, find_communities
    from kplex_graphdb.api.database import Database, connect
    from kplex_graphdb.api.files import read_graph
    from kplex_graphdb.api.graph import Graph
    from kplex_graphdb.api.questions import count_plexes, enumerate_plexes, find, reduce
    from kplex_graphdb.api.result import Group, Result

__version__ = VERSION
_IN_API = {  # by module
    "communities": ("Communities", "find_communities"),
    "database": ("Database", "connect"),
    "files": ("read_graph",),
    "graph": ("Graph",),
    "questions": ("count_plexes", "enumerate_plexes", "find", "reduce"),
    "result": ("Group", "Result"),
}
__all__ = ["DatabaseError", "GraphChangedError", "InputError", "KPlexError", "TimeLimitError"]
__all__ += ["Communities", "Database", "Graph", "Group", "Result"]
__all__ += ["connect", "count_plexes", "enumerate_plexes", "find", "find_communities", "read_graph", "reduce"]


def __getattr__(name: str) -> Any:
    for module in (module for module, names in _IN_API.items() if name in names):
        return getattr(importlib.import_module(f"{__name__}.api.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
