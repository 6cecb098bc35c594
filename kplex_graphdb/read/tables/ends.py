"""Guessing which two columns of a table hold the ends of its edges.

Both end columns hold node names, so their values overlap, unlike those of an index, a time or a weight. The first two
columns that could be ends are chosen, unless the contents clearly point to another pair.
"""

import itertools

from kplex_graphdb.errors import Message
from kplex_graphdb.read.tables.column_names import (
    are_a_pair,
    child_and_parent,
    is_attribute_column,
    is_node_word,
    known_ends,
    named_ends,
    normalised,
)
from kplex_graphdb.read.tables.contents import Contents, contents_of
from kplex_graphdb.read.tables.table import SAMPLE_ROWS, Table

Pair = tuple[int, int]

_MAX_COLUMNS = 60
_MAX_CELLS = 300_000  # in a second, larger sample: a large sparse graph shows no overlap in the first
_SOME_OVERLAP, _CLEAR_OVERLAP = 0.1, 0.3
_FEW_ROWS = 8  # with fewer rows, columns are sorted or overlap by chance
_FEW_VALUES = 12  # with fewer distinct values, overlap means little: ratings or months overlap too


def choose_ends(table: Table) -> Pair:
    """The positions of the two end columns. Warns if the guess could be wrong, and raises if it cannot guess."""
    header, width = table.header, min(table.width, _MAX_COLUMNS)
    if width < 3:
        return 0, 1
    sample, named = table.sample(), named_ends(header) if header else None
    contents = contents_of(sample, width)
    if named and (max(named) >= width or not _are_times(table, contents, named)):
        return named
    if header and (tree := child_and_parent(header)):
        return _warn_of_guess(table, tree)
    filled = [i for i in range(width) if contents[i].cells] if sample else range(width)
    candidates = [i for i in filled if not (header and is_attribute_column(header[i])) and i not in (named or ())]
    if len(candidates) < 2:
        return named or _raise_ambiguous(table)
    first = (candidates[0], candidates[1])
    known = known_ends(header or ())
    if known and min(known) > first[0] and _are_anonymous_numbers(table, contents, first[0]):
        return _warn_of_guess(table, known)
    chosen = _by_contents(table, contents, candidates, len(sample))
    if len(sample) == SAMPLE_ROWS and len(candidates) > 2 and _overlap(contents, first) < _SOME_OVERLAP:
        sample = table.sample(_MAX_CELLS // width)
        contents = contents_of(sample, width)
        chosen = _by_contents(table, contents, candidates, len(sample))
    is_confirmed = _overlap(contents, chosen) > 0 or _are_paired(table, chosen)
    if named and not is_confirmed:
        return named
    names_one_end = header and {"source", "target"} & set(map(normalised, header))
    if not is_confirmed and (names_one_end or any("" in contents[i].all_cells for i in chosen)):
        return _raise_ambiguous(table)
    is_sure = not named and chosen == first and not _has_rival(table, contents, candidates, chosen)
    return chosen if is_sure else _warn_of_guess(table, chosen)


def _warn_of_guess(table: Table, chosen: Pair) -> Pair:
    left, right = map(table.label, chosen)
    table.messages.doubt("the edges were read from the columns {} and {}. Use <columns> to choose others.", left, right)
    return chosen


def _raise_ambiguous(table: Table) -> Pair:
    cure = Message("Name two with <columns>. If this is a table of nodes, give it with <nodes>.")
    raise table.messages.error(f"which of the columns {table.first_labels()} hold the two nodes of an edge? " + cure)


def _overlap(contents: list[Contents], pair: Pair) -> float:
    return contents[pair[0]].overlap(contents[pair[1]])


def _are_paired(table: Table, pair: Pair) -> bool:
    return table.header is not None and are_a_pair(table.header[pair[0]], table.header[pair[1]])


def _are_anonymous_numbers(table: Table, contents: list[Contents], at: int) -> bool:
    """Whether the column holds numbers, and its name does not say that they are nodes."""
    return contents[at].kind != "text" and not is_node_word(table.label(at))


def _are_times(table: Table, contents: list[Contents], named: Pair) -> bool:
    """Whether columns named `start` and `end`, or `from` and `to`, hold a period of time and not nodes."""
    (start, end), name = (contents[i] for i in named), normalised(table.label(named[0]))
    if name not in ("start", "from") or ":" in table.label(named[0]):
        return False
    if start.kind != "whole" or end.kind not in ("whole", "text"):
        return start.kind in ("times", "numbers")
    in_order = len(start.numbers) != len(end.numbers) or all(map(float.__le__, start.numbers, end.numbers))
    if in_order and (
        start.are_years_or_epochs or (name == "start" and (min(named) > 1 or known_ends(table.header or ())))
    ):
        return True
    others = [contents[i] for i in range(len(contents)) if i not in named and contents[i].kind == "text"]
    is_bipartite = len(start.all_cells) < SAMPLE_ROWS and not start.shared(end)  # if these were the ends
    if in_order and name == "start" and is_bipartite and any(a.shared(b) for a, b in itertools.pairwise(others)):
        return True
    has_other_ends = sum(len(each.values) > 1 and not _describes(start, each) for each in others) >= 2
    return has_other_ends and (start.are_years_or_epochs or (in_order and name == "start"))


def _describes(nodes: Contents, values: Contents) -> bool:
    """Whether each node always appears with the same value, as it would with its name or its town."""
    return len(set(filter(all, zip(nodes.all_cells, values.all_cells, strict=True)))) <= len(nodes.values)


def _by_contents(table: Table, contents: list[Contents], candidates: list[int], rows: int) -> Pair:
    """The most likely pair of end columns among the candidates, judged from a sample of `rows` rows."""
    first, usable = (candidates[0], candidates[1]), [i for i in candidates if contents[i].could_be_nodes]
    if _starts_with_row_index(contents, candidates, rows):
        return candidates[1], candidates[2]
    if _overlap(contents, first) >= _SOME_OVERLAP and not _overlaps_by_chance(table, contents, first, usable):
        return first
    rivals = [pair for pair in itertools.combinations(usable, 2) if _is_rival(table, contents, first, pair, rows)]
    if rivals:
        return _best(table, contents, rivals)
    if _overlap(contents, first) and set(first) <= set(usable):
        return first
    # Nothing overlaps, as in a few rows of a large graph. Only the columns' names and types are left to go by.
    alike = [(i, j) for i, j in itertools.combinations(usable, 2) if contents[i].kind == contents[j].kind]
    paired = [pair for pair in alike if _are_paired(table, pair)]
    if first not in paired and (first not in alike or contents[first[0]].is_ascending) and paired:
        return paired[0]
    return alike[0] if alike and "times" in (contents[i].kind for i in first) else first


def _starts_with_row_index(contents: list[Contents], candidates: list[int], rows: int) -> bool:
    """Whether the first candidate is a row index, and the next two are the ends.

    An index, even a shuffled one, overlaps with any column of small ids, but the two ends overlap far more.
    """
    if len(candidates) < 3 or rows < _FEW_ROWS:
        return False
    index, left, right = (contents[i] for i in candidates[:3])
    if not index.is_counter and not (index.kind == "whole" and index.is_unique and rows >= 4 * _FEW_ROWS):
        return False
    far_more = left.overlap(right) >= max(0.5, 1.5 * index.overlap(left))
    return far_more and left.could_be_nodes and len(right.values) >= min(_FEW_VALUES, rows // 3)


def _overlaps_by_chance(table: Table, contents: list[Contents], first: Pair, usable: list[int]) -> bool:
    """Whether the first column is a time or an index that overlaps with the second only by chance.

    That is assumed if it is ascending, and the second column has a later partner that matches in header and in values.
    """
    later = (pair for pair in itertools.combinations(usable, 2) if first[0] not in pair and _are_paired(table, pair))
    is_log = contents[first[0]].is_ascending and not _are_paired(table, first)
    return is_log and any(pair[0] == first[1] and _overlap(contents, pair) >= _SOME_OVERLAP for pair in later)


def _is_rival(table: Table, contents: list[Contents], first: Pair, pair: Pair, rows: int) -> bool:
    """Whether `pair` is more likely to be the ends than `first`, the first two candidate columns."""
    left, right = contents[pair[0]], contents[pair[1]]
    if pair == first or not left.shared(right) or left.kind != right.kind:
        return False
    if _are_paired(table, first) and set(first).isdisjoint(pair) and all(contents[i].kind == "text" for i in first):
        return False  # as in name1, name2, town1, town2
    if left.kind == "text":
        return not _overlap(contents, first) or not all(contents[i].could_be_nodes for i in first)
    if max(len(left.values), len(right.values)) < min(_FEW_VALUES, rows / 3):
        return False
    if _are_paired(table, pair):
        return not _are_paired(table, first)
    # Any two columns of small numbers overlap, so also require evidence against the first pair.
    one, other = contents[first[0]], contents[first[1]]
    is_log = first[0] not in pair and pair[0] == first[1] and one.is_ascending
    if is_log and rows < _FEW_ROWS:
        is_log = min(one.numbers) > max(left.numbers + right.numbers, default=0)
    unlike = one.kind != other.kind or not one.could_be_nodes
    return (is_log or unlike) and left.overlap(right) >= max(_CLEAR_OVERLAP, 4 * _overlap(contents, first))


def _best(table: Table, contents: list[Contents], rivals: list[Pair]) -> Pair:
    """The rival pair that overlaps most. Many shared names score higher than a few shared categories."""
    scores = {(i, j): contents[i].shared(contents[j]) * contents[i].overlap(contents[j]) for i, j in rivals}
    highest = max(scores.values())
    close = [pair for pair in rivals if 2 * scores[pair] > highest]
    paired = [pair for pair in close if _are_paired(table, pair)]
    texts = [pair for pair in rivals if contents[pair[0]].kind == "text"]
    most_values = max(len(contents[i].values | contents[j].values) for i, j in rivals)
    if len(texts) == 1 and 2 * len(contents[texts[0][0]].values | contents[texts[0][1]].values) > most_values:
        return texts[0]  # prefer the columns of names to the columns of their ids
    return paired[0] if paired else close[0] if len(close) == 1 else _raise_ambiguous(table)


def _has_rival(table: Table, contents: list[Contents], candidates: list[int], chosen: Pair) -> bool:
    """Whether other columns could also be the ends, so that the choice deserves a warning."""
    others = [i for i in candidates if i not in chosen and contents[i].could_be_nodes]
    if not _overlap(contents, chosen) and not _are_paired(table, chosen):
        could_be_a_log = contents[chosen[0]].is_ascending and not table.header
        return any(
            table.header or contents[i].kind == "text" or (could_be_a_log and contents[i].shared(contents[chosen[1]]))
            for i in others
        )
    return any(_are_paired(table, pair) and _overlap(contents, pair) > 0 for pair in itertools.combinations(others, 2))
