"""Detecting edge columns that hold two kinds of thing, such as users and films, or a node and its property."""

import numpy as np

from kplex_graphdb.errors import Message
from kplex_graphdb.read.tables.column_names import are_a_pair, are_two_kinds, child_and_parent, id_spaces
from kplex_graphdb.read.tables.contents import contents_of
from kplex_graphdb.read.tables.numbering import Codes
from kplex_graphdb.read.tables.table import Table

_ROWS_AT_ONCE = 1 << 18


def check_one_kind(table: Table, columns: tuple[int, int], ends: Codes, nodes: int) -> None:
    left, right = map(table.label, columns)
    what = f"{left} values that share a {right}"
    if not table.header:
        what = f"names in column {left} that share a value in column {right}"
    key, via = (table.label(each) if table.header else each + 1 for each in columns)
    cure = Message("To link {}, give <key=key, via=via>.", what, key=key, via=via)
    spaces, overlap = id_spaces(left, right), _overlap(ends, nodes)
    if spaces and overlap:
        doubt = (
            f"{spaces[0]} and {spaces[1]} are separate id spaces, but some ids are in both and would become one node"
        )
        anyway = Message("To merge them anyway, give <columns=both>.", both=[each + 1 for each in columns])
        raise table.messages.refusal("{}. {} {}", doubt, cure, anyway)
    if not overlap and not are_a_pair(left, right) and _has_a_row_for_each_node(table, columns[0]):
        cure = Message("If it is one, give it with <nodes>. ") + cure
        table.messages.note(f"this looks like a table of nodes, but {left} and {right} were read as edges. " + cure)
    elif overlap and are_two_kinds(left, right):
        table.messages.note(
            f"{left} and {right} look like two kinds of thing, but equal ids were read as one node. " + cure
        )
    elif not overlap and len(ends) and (spaces or are_two_kinds(left, right) or len(ends) > nodes > 4):
        table.messages.note(
            f"the columns {left} and {right} have no name in common, so the graph has no triangle. " + cure
        )


def _has_a_row_for_each_node(table: Table, left: int) -> bool:
    contents = contents_of(table.sample(), left + 1)[left]
    is_plain = table.header is not None and not child_and_parent(table.header) and len(contents.cells) > 2
    return is_plain and (contents.is_unique or table.label(0).lower() == "id")


def _overlap(ends: Codes, nodes: int) -> bool:
    """Whether any node appears in both columns."""
    is_source, is_target = np.zeros((2, nodes), bool)
    for at in range(0, len(ends), _ROWS_AT_ONCE):
        sources, targets = ends[at : at + _ROWS_AT_ONCE].T
        is_source[sources] = is_target[targets] = True
        if is_source[targets].any() or is_target[sources].any():
            return True
    return False
