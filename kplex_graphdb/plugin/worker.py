"""The worker that the plugin starts. It exits when stdin closes, even in mid-search, and so with the server."""

import dataclasses
import json
import os
import queue
import re
import sys
import threading
from collections.abc import Iterator
from typing import IO

import numpy as np

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.options import from_options, options_of
from kplex_graphdb.data.origin import Origin
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.run import run_of
from kplex_graphdb.errors import InputError, KPlexError
from kplex_graphdb.plugin.protocol import Message, Request, read_requests
from kplex_graphdb.usecases.write import prepare_write

_NAMES = {
    option.key: name for holder in (Question, Projection, Destination) for name, option in options_of(holder).items()
}
_GROUPS_PER_LINE = 500


def _listen(stream: IO[bytes], requests: "queue.SimpleQueue[Request]") -> None:
    for request in read_requests(stream):
        requests.put(request)
    os._exit(0)


def _answer(request: Request) -> Iterator[Message]:
    options = {_NAMES[key]: value for key, value in request.header["config"].items()}
    graph = NamedGraph.from_ends(np.arange(request.nodes), np.frombuffer(request.edges, "<u4").reshape(-1, 2))
    graph = dataclasses.replace(graph, origin=Origin(from_options(Projection, options), range(request.nodes)))
    if request.header["call"] == "enumerate":
        yield from _enumerate(graph, from_options(Question, options, mode="enumerate"))
    else:
        is_write = request.header["call"] == "write"
        destination = from_options(Destination, options, name=request.header["name"]) if is_write else None
        yield _find(graph, from_options(Question, options), destination)


def _enumerate(graph: NamedGraph, question: Question) -> Iterator[Message]:
    from kplex_graphdb.usecases.enumerate import Listing

    batch, size = [], 1  # the first groups go out at once
    for group in Listing(graph, question).groups():
        batch.append(group)
        if len(batch) == size:
            yield {"groups": batch}
            batch, size = [], min(2 * size, _GROUPS_PER_LINE)
    yield {"groups": batch, "done": True}


def _find(graph: NamedGraph, question: Question, destination: Destination | None) -> Message:
    from kplex_graphdb.usecases.find import Solver

    answer = Solver(graph, question).solve()
    run = run_of(answer, most_groups=0)
    return {
        "size": run.size,
        "optimal": run.complete,
        "upperBound": run.upper_bound,
        "groupCount": run.group_count,
        "nodeCount": run.node_count,
        "relationshipCount": run.edge_count,
        "computeMillis": run.compute_millis,
        "groups": [group.vertices for group in answer.groups],
        "done": True,
        **({"stored": vars(prepare_write(answer, destination))} if destination else {}),
    }


def _in_cypher_terms(error: KPlexError) -> str:
    """A message names an option by its flag, its keyword or in words. The caller knows it by its key."""
    text = str(error).replace("--", "") if isinstance(error, InputError) else str(error)
    for name, option in options_of(Question).items():
        text = re.sub(name.replace("_", "[-_ ]"), str(option.key), text)
    return text


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr  # nothing that a library prints may pass for a reply
    requests: queue.SimpleQueue[Request] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(os.fdopen(os.dup(0), "rb"), requests), daemon=True).start()
    while True:
        try:
            for message in _answer(requests.get()):
                print(json.dumps(message, default=int), file=replies, flush=True)
        except KPlexError as error:
            print(json.dumps({"error": _in_cypher_terms(error)}), file=replies, flush=True)
