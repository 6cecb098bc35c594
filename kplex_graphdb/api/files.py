"""`read_graph`."""

import os
from collections.abc import Sequence

from kplex_graphdb.api.graph import Graph
from kplex_graphdb.read.files.formats import read_file


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
) -> Graph:
    """Read a graph from a file, plain or compressed, or from standard input if `path` is "-".

    Names come back as they were written. If all of them are plain integers, they are integers.
    The options are needed only where the content leaves a doubt, and the error then says so.

    Args:
        path: The file.
        format: "edges", "matrix", "dimacs", "dimacs-binary", "metis", "mtx", "graphml", "gml" or "pajek".
        columns: A table's two columns that hold an edge's ends, by name or by number from 1.
        delimiter: A table's separator: one character, or "tab" or "space".
        header: Whether a table's first row names its columns.
        encoding: The text's encoding, if it is neither Unicode nor Windows-1252.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "friends.csv")).write_text("source,target\\nAnn,Bo\\n")
    ...     read_graph(path)
    <Graph of 2 nodes and 1 edges>
    """
    return Graph(read_file(**locals()))
