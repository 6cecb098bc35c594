"""The attributes that NetworkX writes after each edge of an edge list, as in `a b {'weight': 3}`."""

import ast
import re

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attribute_values import AttributeValues
from kplex_graphdb.read.files.delimited.rows import Dialect
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.tables.columns import Columns

_DATA = re.compile(r"[ \t](\{.*\})[ \t]*$")
_NUMPY_SCALAR = re.compile(r"\bnp\.(?:float|u?int)\d+\(([-+\w.]+)\)")


def edge_data(source: Source, dialect: Dialect, read: Multigraph, options: ReadOptions) -> AttributeValues | None:
    """Parse the dict at the end of each line. Returns None unless there is exactly one for each row."""
    if not any(map(_DATA.search, source.first_lines())):
        return None
    values, number = AttributeValues(options, is_typed=True), 0
    for line, text in enumerate(source.lines(), 1):
        if not dialect.is_comment(text) and (match := _DATA.search(text)):
            try:
                attributes = dict(ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", match[1])))
            except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
                cure = "Save the graph as CSV."
                raise source.error(f"these attributes are not plain numbers or text. {cure}", line) from None
            for name, value in attributes.items():
                values.add(number, str(name), value)
            number += 1
    rows = read.edge_properties.rows if isinstance(read.edge_properties, Columns) else slice(None)
    values.owners = range(number)[rows] if isinstance(rows, slice) else rows[rows < number].tolist()
    return values if len(values.owners) == len(read.ends) else None
