"""A two-mode network: its rows are one kind of thing, and its columns another."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.incidence import Incidence, SharedColumn
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.properties import Properties
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.names import typed_names
from kplex_graphdb.read.messages import Messages

TWO_MODE_NOTE = (
    "this is a two-mode network, read as its bipartite graph. To link its rows, give --key row --via column."
)


def numbered_labels(letter: str, count: int) -> list[str]:
    return [f"{letter}{number}" for number in range(1, count + 1)]


def two_mode_graph(
    messages: Messages,
    rows: Sequence[str],
    columns: Sequence[str],
    entries: NDArray[np.integer],
    weights: Properties,
    options: ReadOptions,
) -> Multigraph | Incidence:
    """Its bipartite graph; or with `--key row --via column`, or the other way round, what the one side shares."""
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        raise messages.error("two rows, or two columns, have one label. Give each its own.")
    if options.key is not None or options.show is not None:
        sides = [str(name).lower() for name in (options.key, *options.via)]
        if sorted(sides) != ["column", "row"] or options.show is not None:
            raise messages.error("a two-mode network takes --key row --via column, or --key column --via row.")
        if options.filters.node_where:
            raise messages.error("--node-where tests the attributes of nodes, and a matrix has none. Leave it out.")
        if sides[0] == "column":
            rows, columns, entries = columns, rows, entries[:, ::-1]
        shared = SharedColumn(sides[1], typed_names(columns), entries[:, 1])
        return Incidence(sides[0], typed_names(rows), entries[:, 0], [shared], properties=weights)
    messages.note(TWO_MODE_NOTE)
    if not set(rows).isdisjoint(columns):
        messages.note("some rows and columns have the same label, so all got an r or a c before theirs.")
        rows, columns = [f"r{label}" for label in rows], [f"c{label}" for label in columns]
    return Multigraph(
        typed_names([*rows, *columns]), entries + np.array([0, len(rows)]), False, edge_properties=weights
    )


def refuse_via(messages: Messages, options: ReadOptions) -> None:
    if options.via:
        raise messages.error("--via links the rows of a table or of a two-mode network, and this has one kind of node.")
