"""The list of formats, and the way from a path to the right reader."""

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.files.detect import detect
from kplex_graphdb.read.files.dimacs import read_dimacs, read_dimacs_binary
from kplex_graphdb.read.files.edgelist import read_edge_list
from kplex_graphdb.read.files.gml import read_gml
from kplex_graphdb.read.files.graphml import read_graphml
from kplex_graphdb.read.files.matrix import read_matrix, read_matrix_market
from kplex_graphdb.read.files.metis import read_metis
from kplex_graphdb.read.files.pajek import read_pajek
from kplex_graphdb.read.files.source import Source, open_source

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


def read_file(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
) -> NamedGraph:
    """The options are those of the public `read_graph`."""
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


def _read(source: Source, format: str | None, table_options: dict[str, Any]) -> NamedGraph:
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
            if (graph := read_metis(source)).edge_count and not graph.loops:
                return graph
    return read_edge_list(source, **table_options)
