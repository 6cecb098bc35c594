"""Choosing the column of a table of nodes that holds their ids."""

import re
from collections.abc import Collection

from kplex_graphdb.read.tables.contents import contents_of
from kplex_graphdb.read.tables.spellings import as_seen
from kplex_graphdb.read.tables.table import Table

_SAMPLED_CELLS = 200_000
_ID = re.compile(r"(?i)(?:node|vertex)?[ _]?(?:id|key)|node|vertex|.*:ID(?:\(.*\))?")


def id_column(table: Table, names: Collection[str], key: int | None) -> int:
    """The column `key` if there is one, or else the column whose values are the `names`. Raises if that is unclear.

    Ages or counts may be among the names by chance. So of the columns that hold many of them, one that is called `id`
    comes first, then one without repeats. If several remain, the leftmost must hold the most names.
    """
    sample = table.sample(most := _SAMPLED_CELLS // max(table.width, 1))
    contents, is_whole = contents_of(sample, table.width), len(sample) < most
    matches = [sum(as_seen(value) in names for value in each.values) for each in contents]
    varied = [at for at, each in enumerate(contents) if 2 * len(each.values) > len(each.cells)]
    best = max((matches[at] for at in varied), default=0)
    close = [at for at in varied if 2 * matches[at] > best or not names]
    if not close and not is_whole:  # the rows of the linked nodes may come later
        close = [at for at in varied if _ID.fullmatch(table.label(at))]
    if key is not None:
        if is_whole and best and not matches[key]:
            raise table.messages.refusal(
                "no value of the column {} names a node, but those of {} do. Give that as <key>, or leave it out.",
                table.label(key),
                table.label(close[0]),
            )
        return key
    if not close:
        labels = table.first_labels()
        raise table.messages.refusal("none of the columns {} holds the nodes' names. Name one with <key>.", labels)
    close = [at for at in close if table.header and table.header[at]] or close  # and not the rows' numbers
    called_id = [at for at in close if _ID.fullmatch(table.label(at))]
    first, *others = called_id or [at for at in close if contents[at].is_unique] or close
    rivals = [at for at in close if matches[at] >= matches[first] and contents[at].cells != contents[first].cells]
    if names and set(rivals) & set(others):
        labels = ", ".join(map(table.label, [first, *others]))
        raise table.messages.refusal("each of the columns {} holds the nodes' names. Name one with <key>.", labels)
    if rivals and (names or not called_id):
        table.messages.doubt("the column {} was taken for the ids. Use <key> to choose another.", table.label(first))
    return first
