"""The worker process that the plugin starts to answer its requests.

It exits as soon as stdin closes, even during a search, so it never outlives the Neo4j server.
"""

import dataclasses
import json
import os
import queue
import sys
import threading
from collections.abc import Callable, Iterator
from typing import IO, Any

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.origin import Origin
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.errors import KPlexError, spelled
from kplex_graphdb.jobs import question_type, search_for
from kplex_graphdb.plugin.config import as_keys, as_keywords
from kplex_graphdb.plugin.protocol import Fields, Request, read_requests

_GROUPS_PER_LINE = 500


def _listen(stream: IO[bytes], requests: "queue.SimpleQueue[Request]") -> None:
    for request in read_requests(stream):
        requests.put(request)
    os._exit(0)


def _answer(request: Request, exchange: Callable[[Fields], Fields]) -> Iterator[Fields]:
    header, call = request.header, request.header["call"]
    asked = question_type(header.get("mode", "enumerate" if call == "enumerate" else "find"))
    options = as_keywords(header["config"], asked, call)
    question, projection = asked.of(options), Projection.of(options)
    stores = asked.destination if call == "write" else None
    destination = stores.of(options | {"name": header["name"]}) if stores else None
    question.check_weights(projection.is_weighted, projection.weight)
    if header.get("check"):
        yield {"done": True}
        return
    if header.get("pull"):
        from kplex_graphdb.plugin.reader import PluginReader, pull_through_plugin

        graph, question = pull_through_plugin(PluginReader(exchange), projection, question)
        yield {"pulled": True}
    else:
        positions = np.arange(request.nodes, dtype=np.int64)
        graph = NamedGraph.from_ends(positions, np.frombuffer(request.edges, "<u4").reshape(-1, 2))
        graph = dataclasses.replace(graph, origin=Origin(projection, positions, positions))
    assert graph.origin is not None
    ids = graph.origin.ids  # the number that identifies each node to the plugin: its id after a pull, else its position
    if call == "enumerate":
        yield from _in_lines(search_for(dataclasses.replace(graph, names=ids), question))
        return
    result = search_for(graph, question).solve()
    (summary, groups), via = result.for_procedure(), result.searched.via
    yield summary | {
        "groups": [ids[vertices].tolist() for vertices in groups],
        "nodeCount": graph.node_count,
        "relationshipCount": graph.edge_count,
        "computeMillis": result.compute_millis,
        "skippedCount": via.skipped_count if via else 0,
        "done": True,
        **({"stored": result.stored_form(destination)} if destination else {}),
    }


def _in_lines(listing: Any) -> Iterator[Fields]:
    batch, size = [], 1  # batches start small, so that the first groups are sent without delay
    for group in listing.groups():
        batch.append(group)
        if len(batch) == size:
            yield {"groups": batch}
            batch, size = [], min(2 * size, _GROUPS_PER_LINE)
    yield {"groups": batch, "done": True}


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr  # so that a library's printed output is not mistaken for a reply
    requests: queue.SimpleQueue[Request] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(os.fdopen(os.dup(0), "rb"), requests), daemon=True).start()

    def send(message: Fields) -> None:
        print(json.dumps(message, default=int), file=replies, flush=True)

    def exchange(message: Fields) -> Fields:
        send(message)
        return requests.get().header

    while True:
        try:
            for message in _answer(requests.get(), exchange):
                send(message)
        except KPlexError as error:
            send({"error": spelled(error, as_keys)})
