"""Detecting edge columns that hold two kinds of thing, such as users and films. Such a table usually needs `--via`."""

import shlex

import numpy as np

from kplex_graphdb.read.tables.column_names import are_two_kinds, id_spaces
from kplex_graphdb.read.tables.spellings import Codes
from kplex_graphdb.read.tables.table import Table

_ROWS_AT_ONCE = 1 << 18


def check_one_kind(table: Table, columns: tuple[int, int], ends: Codes, nodes: int) -> None:
    left, right = map(table.label, columns)
    cure = f"To link {left} values that share a {right}, give --key {shlex.quote(left)} --via {shlex.quote(right)}."
    if not table.header:
        cure = f"To link names in column {left} that share a value in column {right}, give --key {left} --via {right}."
    spaces, overlap = id_spaces(left, right), _overlap(ends, nodes)
    if spaces and overlap:
        raise table.messages.error(
            f"{spaces[0]} and {spaces[1]} are separate id spaces, but some ids are in both and would become one node. "
            f"{cure} To merge them anyway, give --columns {columns[0] + 1},{columns[1] + 1}."
        )
    if overlap and are_two_kinds(left, right):
        table.messages.note(
            f"{left} and {right} look like two kinds of thing, but equal ids were read as one node. {cure}"
        )
    elif not overlap and len(ends) and (spaces or are_two_kinds(left, right) or len(ends) > nodes > 4):
        table.messages.note(
            f"the columns {left} and {right} have no name in common, so the graph has no triangle. {cure}"
        )


def _overlap(ends: Codes, nodes: int) -> bool:
    """Whether any node appears in both columns."""
    is_source, is_target = np.zeros((2, nodes), bool)
    for at in range(0, len(ends), _ROWS_AT_ONCE):
        sources, targets = ends[at : at + _ROWS_AT_ONCE].T
        is_source[sources] = is_target[targets] = True
        if is_source[targets].any() or is_target[sources].any():
            return True
    return False
