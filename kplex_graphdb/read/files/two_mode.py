"""Builds a two-mode network: a matrix whose rows and columns are different kinds of node, such as people and events."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.incidence import Incidence, SharedColumn
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.properties import Properties
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import Message
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.spellings import typed_names

TWO_MODE_NOTE = Message(
    "this is a two-mode network, read as its bipartite graph. To link its rows, give <key='row', via='column'>."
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
    """Return the bipartite graph of rows and columns. `entries` holds a (row, column) pair of indices for each edge.

    With `--key row --via column`, or the reverse, return an `Incidence` instead: the columns that each row has.
    """
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        raise messages.error("two rows, or two columns, have the same label. Make the labels unique.")
    if options.key is not None or options.show is not None:
        sides = [str(name).lower() for name in (options.key, *options.via)]
        if sorted(sides) != ["column", "row"] or options.show is not None:
            raise messages.refusal("a two-mode network takes <key='row', via='column'>, or <key='column', via='row'>.")
        if options.filters.node_where:
            raise messages.refusal("<node_where> tests the attributes of nodes, and a matrix has none. Leave it out.")
        if sides[0] == "column":
            rows, columns, entries = columns, rows, entries[:, ::-1]
        shared = SharedColumn(sides[1], typed_names(columns), entries[:, 1])
        return Incidence(sides[0], typed_names(rows), entries[:, 0], [shared], properties=weights)
    messages.note(TWO_MODE_NOTE)
    if not set(rows).isdisjoint(columns):
        messages.note("some rows and columns have the same label, so row labels got the prefix r and column labels c.")
        rows, columns = [f"r{label}" for label in rows], [f"c{label}" for label in columns]
    return Multigraph(
        typed_names([*rows, *columns]), entries + np.array([0, len(rows)]), False, edge_properties=weights
    )


def refuse_via(messages: Messages, options: ReadOptions) -> None:
    if options.via:
        raise messages.refusal(
            "<via> needs a table or a two-mode network, and this graph has one kind of node. Leave it out."
        )
