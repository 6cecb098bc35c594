"""Pulls a graph through the plugin: the worker sends Cypher, which runs in the procedure caller's transaction."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.database.reader import Reader
from kplex_graphdb.errors import refusal
from kplex_graphdb.plugin.protocol import Fields
from kplex_graphdb.read.pull.keys import names_of
from kplex_graphdb.read.pull.nodes import pull_nodes
from kplex_graphdb.usecases.pull import pull_with_reader


class PluginReader(Reader):
    """A `Reader` that sends each statement to the plugin and waits for the rows."""

    def __init__(self, exchange: Callable[[Fields], Fields]) -> None:
        self._exchange = exchange

    def records(self, text: str, parameters: Mapping[str, Any] | None = None) -> Sequence[Sequence[Any]]:
        return self._exchange({"statement": text, "parameters": dict(parameters or {})})["rows"]


def pull_through_plugin(
    reader: PluginReader, projection: Projection, question: Question
) -> tuple[NamedGraph, Question]:
    """Return the pulled graph, and the question with the node ids in `containing` replaced by node names."""
    anchors = pull_nodes(reader, projection, np.array(question.containing, np.int64))
    if len(anchors.ids) < len(question.containing):
        raise refusal("A node in <containing> has none of the <node_labels>, or does not meet <node_where>.")
    question = dataclasses.replace(question, containing=names_of(projection, anchors).tolist())
    graph = pull_with_reader(reader, projection, question)
    # The plugin runs no statement after the pull.
    return dataclasses.replace(graph, sharing=graph.sharing and graph.sharing.without_captions()), question
