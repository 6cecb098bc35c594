"""Reading graphs from files."""

import os
from collections.abc import Sequence

from kplex_graphdb.errors import InputError
from kplex_graphdb.formats.edgelist import read_edge_list
from kplex_graphdb.formats.source import open_source
from kplex_graphdb.graph import Graph

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def read_graph(
    path: str | os.PathLike[str],
    *,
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
        names = [str(column) for column in columns]
        if isinstance(columns, str) or len(set(names)) != 2 or len(names) != 2 or "0" in names:
            raise InputError(f"Name two different columns, or number them from 1; {columns!r} will not do.")
    with open_source(path, encoding) as source:
        return source.read_with(lambda opened: read_edge_list(opened, delimiter, columns, header))
