"""`read_graph`."""

import os
from collections.abc import Iterable, Sequence

from kplex_graphdb.api.graph import Graph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.formats import read_file


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    key: str | int | None = None,
    show: str | int | None = None,
    via: str | int | Sequence[str | int] | None = None,
    min_shared: int | None = None,
    max_via_degree: int | None = None,
    node_where: str | Iterable[str] | None = None,
    rel_where: str | Iterable[str] | None = None,
    mutual: bool = False,
    min_rels: int | None = None,
) -> Graph:
    """Read a graph from a file, plain or compressed, or from standard input if `path` is "-".

    Names come back as they were written. If all of them are plain integers, they are integers.
    The options are needed only where the content leaves a doubt, and the error then says so.

    Args:
        path: The file.
        format: "edges", "parquet", "arrow", "xlsx", "adjacency", "sif", "matrix", "mtx", "dl", "graphml",
            "gexf", "gml", "json", "pajek", "dimacs", "dimacs-binary" or "metis".
        columns: A table's two columns that hold an edge's ends, by name or by number from 1.
        delimiter: A table's separator: one character, or "tab" or "space".
        header: Whether a table's first row names its columns.
        encoding: The text's encoding, if it is neither Unicode nor Windows-1252.
        key: The attribute that names the nodes, in a format that has such. With `via`, a table's column.
        show: The attribute or column for each group's `captions`.
        via: Link two keys of a table if they share values in these columns.
        min_shared: How many values they must share; 1 by default.
        max_via_degree: Skip a value that more keys than this have; 1000 by default.
        node_where: Keep the nodes for which these conditions hold, such as "age >= 18". One, or a list.
        rel_where: Keep the rows for which these hold, such as "since >= 2024-01-01".
        mutual: Link two nodes only if a kept row runs each way.
        min_rels: Link two nodes only if this many kept rows join them.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "friends.csv")).write_text("source,target\\nAnn,Bo\\n")
    ...     read_graph(path)
    <Graph of 2 nodes and 1 edges>
    """
    return Graph(read_file(path, ReadOptions.of(locals())))
