"""Reading graphs from files."""

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from kplex_graphdb.errors import InputError
from kplex_graphdb.formats.detect import detect
from kplex_graphdb.formats.dimacs import read_dimacs, read_dimacs_binary
from kplex_graphdb.formats.edgelist import read_edge_list
from kplex_graphdb.formats.gml import read_gml
from kplex_graphdb.formats.graphml import read_graphml
from kplex_graphdb.formats.matrix import read_matrix, read_matrix_market
from kplex_graphdb.formats.metis import read_metis
from kplex_graphdb.formats.pajek import read_pajek
from kplex_graphdb.formats.source import Source, open_source
from kplex_graphdb.graph import Graph

_READERS = {
    "dimacs": read_dimacs,
    "dimacs-binary": read_dimacs_binary,
    "metis": read_metis,
    "mtx": read_matrix_market,
    "graphml": read_graphml,
    "gml": read_gml,
    "pajek": read_pajek,
}
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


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
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"read_graph takes the path of a file, not {type(path).__name__}.")
    delimiter = _DELIMITER_NAMES.get(delimiter or "", delimiter)
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"The delimiter must be one character, `tab` or `space`, not {delimiter!r}.")
    if columns is not None:
        columns = [column.strip() for column in columns.split(",")] if isinstance(columns, str) else columns
        names = [str(column) for column in columns]
        if len(set(names)) != 2 or len(names) != 2 or "0" in names:
            raise InputError(f"Name two different columns, or number them from 1; {columns!r} will not do.")
    if format not in (None, "edges", "matrix", *_READERS):
        raise InputError(f"There is no format {format!r}. Choose one of: edges, matrix, {', '.join(_READERS)}.")
    table_options = {"delimiter": delimiter, "columns": columns, "header": header}
    given = {name: value for name, value in table_options.items() if value is not None}
    with open_source(path, encoding) as source:
        return source.read_with(lambda opened: _read(opened, format, given))


def _read(source: Source, format: str | None, table_options: dict[str, Any]) -> Graph:
    chosen = format or detect(source)
    for name in table_options:
        if chosen != "edges" and (chosen, name) != ("matrix", "delimiter"):
            raise source.error(
                f"--{name} is for edge lists, and this is {chosen}. Leave it out, or give --format edges."
            )
    if chosen == "matrix":
        return read_matrix(source, **table_options)
    if chosen != "edges":
        return _READERS[chosen](source)
    if format is None and not table_options:
        with suppress(InputError):  # METIS has no mark, but so strict a shape that little else passes for it
            if (graph := read_metis(source)).edge_count and not graph._loops:
                return graph
    return read_edge_list(source, **table_options)
