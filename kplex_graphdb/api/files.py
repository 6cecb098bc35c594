"""`read_graph`."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from kplex_graphdb.api.graph import Graph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.graph import read_file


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
    sheet: str | None = None,
    nodes: Any = None,
    weight: str | int | None = None,
    weight_by_count: bool = False,
) -> Graph:
    """Read a graph from a file, plain or compressed, or from standard input if `path` is "-".

    Node names are kept as text, exactly as written, unless all of them are plain integers. The format and the layout
    are detected from the content. If that fails, the error names the option to give.

    Args:
        path: The file, or a folder of part files as Spark writes them.
        format: "edges", "parquet", "arrow", "xlsx", "adjacency", "sif", "matrix", "mtx", "dl", "graphml",
            "gexf", "gml", "json", "pajek", "dimacs", "dimacs-binary" or "metis".
        columns: The two columns of a table that hold each edge's nodes, by name or by number from 1.
        delimiter: A table's separator: one character, or "tab" or "space".
        header: Whether a table's first row names its columns.
        encoding: The text's encoding, if it is neither Unicode nor Windows-1252.
        key: The node attribute that names the nodes, as in GraphML. With `via`, the column that names them.
        show: The attribute or column to return in each group's `captions`.
        via: Link two nodes of a table if they share a value in one of these columns, such as "phone".
        min_shared: With `via`, how many values two nodes must share to be linked; 1 by default.
        max_via_degree: With `via`, skip a value that is shared by more than this many nodes; 1000 by default.
        node_where: Keep only the nodes that meet a condition, such as "age >= 18", or all of a list of conditions.
        rel_where: The same for rows or edges, such as "since >= 2024-01-01".
        mutual: Link two nodes only if a row that passes `rel_where` joins them in each direction.
        min_rels: Link two nodes only if at least this many rows that pass `rel_where` join them.
        sheet: The sheet of a workbook.
        nodes: A table with a row for each node, as a path or a data frame. Its columns are for `show` and
            `node_where`, and `key` names its column of ids.
        weight: For `find_communities`: a link weighs the sum of this column or attribute over its rows. "weight" is
            also the third column of a file without a header, and a matrix's value.
        weight_by_count: For `find_communities`: a link weighs the number of its rows, or of its shared values.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "friends.csv")).write_text("source,target\\nAnn,Bo\\n")
    ...     read_graph(path)
    <Graph of 2 nodes and 1 edges>
    """
    return Graph(read_file(path, ReadOptions.of(locals())))
