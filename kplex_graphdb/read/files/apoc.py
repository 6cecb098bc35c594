"""Reads APOC's CSV export of a whole graph. Each row is a node (`_id`) or a relationship (`_start`, `_end`)."""

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attributes import Attributes
from kplex_graphdb.read.files.delimited.row_table import RowTable


def is_apoc_export(header: list[str]) -> bool:
    return {"_id", "_start", "_end"} <= set(header)


def read_apoc_export(table: RowTable, options: ReadOptions) -> Multigraph:
    rows = table.rows()
    header = next(rows)[1]
    node, start, end = map(header.index, ("_id", "_start", "_end"))
    attributes, nodes, edges = Attributes(table.messages, options), [], list[tuple[str, str]]()
    for line, given in rows:
        cells = given + [""] * len(header)
        if cells[start] and cells[end]:
            for name, value in zip(header[end + 1 :], cells[end + 1 :], strict=False):
                attributes.of_edges.add(len(edges), name, value)
            edges.append((cells[start], cells[end]))
        elif cells[node] and not (cells[start] or cells[end]):
            nodes.append(cells[node])
            for name, value in zip(header[:start], cells, strict=False):
                attributes.add(cells[node], name, value)
        else:
            raise table.messages.error("each row of an APOC export needs either an _id, or both _start and _end.", line)
    return attributes.graph(nodes, edges, is_directed=True)
