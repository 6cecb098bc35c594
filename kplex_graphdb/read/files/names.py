"""Names in files are text, unless all of them are plain integers."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import name_array, number_names
from kplex_graphdb.read.files.source import Source

PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")  # `007`, `+7` and `7.0` would not come back as written


def named_graph(pairs: Iterable[Sequence[str]], nodes: Iterable[str] = ()) -> NamedGraph:
    """The graph on these edges and lone nodes."""
    names, ends = number_names(pairs, nodes)
    return NamedGraph.from_ends(typed_names(names), ends)


def typed_names(names: Sequence[str] | np.ndarray) -> np.ndarray:
    return name_array(map(int, names) if all(map(PLAIN_INTEGER.fullmatch, names)) else names)


def labels_or_ids(source: Source, labels: Sequence[str | None], ids: Sequence[str]) -> np.ndarray:
    """Labels are the names if they tell all nodes apart."""
    distinct = [label for label in dict.fromkeys(labels) if label]
    if distinct and len(distinct) < len(ids):
        source.note("some labels are missing or repeated, so the nodes are named by their ids.")
    return typed_names(distinct if len(distinct) == len(ids) else ids)
