"""UCINET's DL: a header of keywords and labels, then `DATA:` with matrices, edge lists or node lists.

If the file has several relations, their edges are merged into one graph. Zero, `NA` and `.` are no edges.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attribute_values import weights_of
from kplex_graphdb.read.files.attributes import Attributes
from kplex_graphdb.read.files.numbered import is_edge_cell, node_index
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.symmetry import undirected_if_symmetric
from kplex_graphdb.read.files.two_mode import numbered_labels, refuse_via, two_mode_graph
from kplex_graphdb.read.tables.contents import is_number, is_zero
from kplex_graphdb.read.tables.spellings import typed_names
from kplex_graphdb.support.limits import require_room

_WORD = re.compile(r'"([^"\n]*)"|([^\s,]+)')
_DATA = re.compile(r"(?im)(?:^|(?<=\s))data\s*:")
_LABELS = re.compile(r"(?i)(?:\b(row|col(?:umn)?|matrix|level)\s+)?\blabels?(?:\s*:?\s*(embedded)\b\s*:?|\s*:)")
_SETTING = re.compile(
    r"(?i)\b(?:(n|nr|nc|nm|format)\s*=\s*|(n|nr|nc|nm)\s+(?=\d)|(format)\s+|(diagonal)\s*=?\s*(?=absent|present))(\w+)"
)
_FORMATS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el1": "edgelist1", "el2": "edgelist2"}
_FORMATS |= {"nl1": "nodelist1", "nl1b": "nodelist1b", "nl2": "nodelist2"}
_FORMATS |= {"edgelist": "edgelist1", "el": "edgelist1", "nodelist": "nodelist1", "nl": "nodelist1"}

Entry = tuple[int, int, str | None]  # the row index, the column index, and the value if there is one


@dataclass
class _Axis:
    """One axis of the matrix (the rows or the columns), with its labels."""

    count: int
    labels: list[str] = field(default_factory=list)
    is_embedded: bool = False  # whether the `DATA:` section refers to nodes by label rather than by number
    places: dict[str, int] = field(default_factory=dict)  # the index of each case-folded label

    def names(self, letter: str) -> list[str]:
        return self.labels + numbered_labels(letter, self.count)[len(self.labels) :]


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, text = source, source.text()
        if not (data := _DATA.search(text)):
            raise source.error("there is no `DATA:`. Is the file cut short?")
        head, first_line = text[: data.start()], text.count("\n", 0, data.end()) + 1
        self.lines = [
            (n, words) for n, line in enumerate(text[data.end() :].split("\n"), first_line) if (words := _words(line))
        ]
        self.settings = {
            "".join(name or "" for name in match.groups()[:4]).lower(): match[5].lower()
            for match in _SETTING.finditer(head)
        }
        self.format = _FORMATS.get(given := self.settings.get("format", "fullmatrix"), given)
        if self.format not in _FORMATS.values():
            raise source.error(f"the DL format {given} is not supported. Export it as fullmatrix or edgelist1.")
        self.is_two_mode = "nr" in self.settings and "nc" in self.settings
        self.rows = _Axis(self._count("nr" if self.is_two_mode else "n"))
        self.columns = _Axis(self._count("nc")) if self.is_two_mode else _Axis(self.rows.count)
        require_room(self.rows.count + self.is_two_mode * self.columns.count, 0, f"{source.name}: the declared graph")
        self._read_labels(head)

    def _count(self, name: str) -> int:
        if not re.fullmatch(r"[0-9]{1,18}", text := self.settings.get(name, "1" if name == "nm" else "")):
            raise self.source.error("the header needs `N=`, or `NR=` and `NC=`, with whole numbers.")
        return int(text)

    def _read_labels(self, head: str) -> None:
        marks = list(_LABELS.finditer(head))
        for mark, end in zip(marks, [*(mark.start() for mark in marks[1:]), len(head)], strict=False):
            which = (mark[1] or "").lower()[:3]
            for axis in {"": [self.rows, self.columns], "row": [self.rows], "col": [self.columns]}.get(which, []):
                axis.is_embedded |= bool(mark[2])
                axis.labels = axis.labels if mark[2] else _words(_SETTING.split(head[mark.end() : end])[0])
                axis.places = {label.casefold(): at for at, label in enumerate(axis.labels)}
                if len(axis.labels) > axis.count:
                    raise self.source.error(
                        f"there are {len(axis.labels)} labels for {axis.count} nodes. "
                        "Put labels that contain spaces in double quotes."
                    )
        if not self.is_two_mode and "1" in self.format:  # both ends of an edge use the same labels
            self.rows.is_embedded |= self.columns.is_embedded
            self.columns = self.rows

    def place(self, axis: _Axis, word: str, line: int) -> int:
        """Return the index of a node given by number or by embedded label. A new label is added to `axis`."""
        if not axis.is_embedded:
            return node_index(self.source, line, word, axis.count)
        if word.casefold() not in axis.places:
            if len(axis.labels) == axis.count:
                raise self.source.error(
                    f"the label {word[:30]!r} is one too many: the header declares only {axis.count} nodes.", line
                )
            axis.places[word.casefold()] = len(axis.labels)
            axis.labels.append(word)
        return axis.places[word.casefold()]

    def listed_entries(self) -> Iterator[Entry]:
        lines = ((line, words) for line, words in self.lines if words[0] != "!")  # `!` separates two relations
        for at, (line, (first, *others)) in enumerate(lines):
            if self.format == "nodelist1b" and first != str(len(others)):  # the nth line counts node n's neighbours
                raise self.source.error(f"this line announces {first[:30]} neighbours, and has {len(others)}.", line)
            row = at % max(self.rows.count, 1) if self.format == "nodelist1b" else self.place(self.rows, first, line)
            is_edge_list = self.format.startswith("edgelist")
            columns = [self.place(self.columns, word, line) for word in (others[:1] if is_edge_list else others)]
            value = others[1] if is_edge_list and others[1:] else "none"
            if value.lower() not in (".", "na") and not (is_number(value) and is_zero(value)):
                yield from ((row, column, value if is_number(value) else None) for column in columns)

    def matrix_entries(self) -> Iterator[Entry]:
        words = ((line, word) for line, row in self.lines for word in row if word != "!")

        def take() -> tuple[int, str]:
            if (found := next(words, None)) is None:
                raise self.source.error("the matrix has fewer cells than its header declares. Is the file cut short?")
            return found

        skips_diagonal, (rows, columns) = self.settings.get("diagonal") == "absent", (self.rows, self.columns)
        for _ in range(self._count("nm") if rows.count * columns.count > skips_diagonal else 0):
            order = (
                [self.place(columns, *take()[::-1]) for _ in range(columns.count)]
                if columns.is_embedded
                else range(columns.count)
            )
            for at in range(rows.count):
                row = self.place(rows, *take()[::-1]) if rows.is_embedded else at
                span = {"upperhalf": range(at, columns.count), "lowerhalf": range(min(at + 1, columns.count))}
                for column in span.get(self.format, range(columns.count)):
                    if not (skips_diagonal and column == at) and is_edge_cell(self.source, *(cell := take())):
                        yield row, order[column], cell[1]
        if extra := next(words, None):
            raise self.source.error("the matrix has more cells than its header declares.", extra[0])


def read_dl(source: Source, options: ReadOptions) -> Multigraph | Incidence:
    reader = _Reader(source)
    found = list(reader.listed_entries() if "list" in reader.format else reader.matrix_entries())
    entries = np.array([entry[:2] for entry in found], np.int64).reshape(-1, 2)
    rows, columns, weights = reader.rows, reader.columns, weights_of((value for _, _, value in found), options)
    is_square = rows.count == columns.count and rows.labels == columns.labels and bool(rows.labels)
    if reader.is_two_mode and (options.via or not is_square):
        return two_mode_graph(source, rows.names("r"), columns.names("c"), entries, weights, options)
    refuse_via(source, options)
    if rows.labels and columns.labels and rows.labels != columns.labels:
        raise source.error(
            "a square matrix needs a row and a column for each node, with the same labels in the same order."
        )
    attributes, numbers = Attributes(source, options, "label"), numbered_labels("", rows.count)
    for number, label in zip(numbers, (rows if rows.labels else columns).names(""), strict=True):
        attributes.add(number, "label", label)
    graph = Multigraph(typed_names(numbers), entries, not reader.format.endswith("half"), edge_properties=weights)
    return attributes.named(graph if "edgelist" in reader.format else undirected_if_symmetric(graph, options), numbers)
