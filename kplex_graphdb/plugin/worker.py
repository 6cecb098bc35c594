"""The worker process that the plugin starts to answer its requests.

It exits as soon as stdin closes, even during a search, so it never outlives the Neo4j server.
"""

import dataclasses
import json
import os
import queue
import re
import sys
import threading
from collections.abc import Callable, Iterator
from typing import IO

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.answer import Answer
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.filters import Filters
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.options import from_options, options_of
from kplex_graphdb.data.origin import Origin
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.run import run_of
from kplex_graphdb.errors import InputError, KPlexError
from kplex_graphdb.plugin.protocol import Message, Request, read_requests
from kplex_graphdb.usecases.write import prepare_write

_OPTIONS = {
    name: option
    for options_class in (Question, Projection, Filters, Destination)
    for name, option in options_of(options_class).items()
}
_NAMES = {option.key: name for name, option in _OPTIONS.items()}
_GROUPS_PER_LINE = 500


def _listen(stream: IO[bytes], requests: "queue.SimpleQueue[Request]") -> None:
    for request in read_requests(stream):
        requests.put(request)
    os._exit(0)


def _answer(request: Request, exchange: Callable[[Message], Message]) -> Iterator[Message]:
    header = request.header
    options = {_NAMES[key]: value for key, value in header["config"].items()}
    projection = from_options(Projection, options, filters=from_options(Filters, options))
    question = from_options(
        Question, options, mode=header.get("mode", "enumerate" if header["call"] == "enumerate" else "find")
    )
    destination = from_options(Destination, options, name=header["name"]) if header["call"] == "write" else None
    if header.get("pull"):
        from kplex_graphdb.plugin.reader import PluginReader, pull_through_plugin

        graph, question = pull_through_plugin(PluginReader(exchange), projection, question)
        yield {"pulled": True}
    else:
        positions = np.arange(request.nodes, dtype=np.int64)
        graph = NamedGraph.from_ends(positions, np.frombuffer(request.edges, "<u4").reshape(-1, 2))
        graph = dataclasses.replace(graph, origin=Origin(projection, positions, positions))
    if question.mode == "enumerate":
        yield from _enumerate(graph, question)
    else:
        answer, summary = (_communities if question.mode == "communities" else _find)(graph, question)
        run = run_of(answer, ranks=[])
        yield summary | {
            "nodeCount": run.node_count,
            "relationshipCount": run.edge_count,
            "computeMillis": run.compute_millis,
            "skippedCount": run.via.skipped_count if run.via else 0,
            "done": True,
            **({"stored": vars(prepare_write(answer, destination))} if destination else {}),
        }


def _ids(graph: NamedGraph) -> NDArray[np.int64]:
    """The number that identifies each node to the plugin: its Neo4j id after a pull, otherwise its position."""
    assert graph.origin is not None
    return graph.origin.ids


def _enumerate(graph: NamedGraph, question: Question) -> Iterator[Message]:
    from kplex_graphdb.usecases.enumerate import Listing

    batch, size = [], 1  # batches start small, so that the first groups are sent without delay
    for group in Listing(dataclasses.replace(graph, names=_ids(graph)), question).groups():
        batch.append(group)
        if len(batch) == size:
            yield {"groups": batch}
            batch, size = [], min(2 * size, _GROUPS_PER_LINE)
    yield {"groups": batch, "done": True}


def _find(graph: NamedGraph, question: Question) -> tuple[Answer, Message]:
    from kplex_graphdb.usecases.find import Solver

    answer, ids = Solver(graph, question).solve(with_captions=False), _ids(graph)
    return answer, {
        "size": answer.size,
        "optimal": answer.complete,
        "upperBound": answer.upper_bound,
        "groupCount": len(answer.groups),
        "groups": [ids[group.vertices].tolist() for group in answer.groups],
    }


def _communities(graph: NamedGraph, question: Question) -> tuple[Answer, Message]:
    """Find communities. Each is sent as two groups: the members of its cores, then its other members."""
    from kplex_graphdb.usecases.communities import partition_graph

    answer, ids = partition_graph(graph, question), _ids(graph)
    assert answer.partition is not None
    overview, in_core = answer.partition.overview, answer.partition.in_core
    return answer, {
        "communityCount": len(overview.communities),
        "assigned": overview.assigned,
        "modularity": overview.modularity,
        "complete": answer.complete,
        "groups": [ids[each[in_core[each] == kind]].tolist() for each in answer.partition.members() for kind in (1, 0)],
    }


def _in_cypher_terms(error: KPlexError) -> str:
    """The error's message, with each option renamed to its key in a procedure's config map.

    For example, `--min-size`, `min_size` and "min size" all become `minSize`.
    """
    text = str(error)
    if isinstance(error, InputError):
        keys = {option.flag: option.key for option in _OPTIONS.values()}
        text = re.sub(r"--[a-z-]+", lambda flag: keys.get(flag[0]) or flag[0][2:], text)
    for name, option in options_of(Question).items():
        text = re.sub(name.replace("_", "[-_ ]"), str(option.key), text)
    return text


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr  # so that a library's printed output is not mistaken for a reply
    requests: queue.SimpleQueue[Request] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(os.fdopen(os.dup(0), "rb"), requests), daemon=True).start()

    def send(message: Message) -> None:
        print(json.dumps(message, default=int), file=replies, flush=True)

    def exchange(message: Message) -> Message:
        send(message)
        return requests.get().header

    while True:
        try:
            for message in _answer(requests.get(), exchange):
                send(message)
        except KPlexError as error:
            send({"error": _in_cypher_terms(error)})
