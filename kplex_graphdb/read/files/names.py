"""Builds the array of node names for a file. Names are text, unless all of them are plain integers."""

from collections.abc import Sequence

import numpy as np

from kplex_graphdb.data.names import name_array
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.spellings import PLAIN_INTEGER


def typed_names(names: Sequence[str] | np.ndarray) -> np.ndarray:
    return name_array(map(int, names) if all(map(PLAIN_INTEGER.fullmatch, names)) else names)


def labels_or_ids(messages: Messages, labels: Sequence[str | None], ids: Sequence[str]) -> np.ndarray:
    """Return the labels as node names if every node has a distinct one, and otherwise the ids."""
    distinct = [label for label in dict.fromkeys(labels) if label]
    if distinct and len(distinct) < len(ids):
        messages.note("some labels are missing or repeated, so the nodes are named by their ids.")
    return typed_names(distinct if len(distinct) == len(ids) else ids)
