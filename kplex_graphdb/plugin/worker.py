"""The worker of the Neo4j plugin: `python -m kplex_graphdb.pipe`.

Protocol 1. A request on stdin is `KPLX`, then as little-endian 32-bit numbers the protocol, the
length of a JSON header, the node count and the edge count; then that header; then each edge as two
node positions, also of 32 bits. The answer on stdout is lines of JSON, of which the last has
`done` or `error`. The worker exits when stdin closes, even in mid-search, so it never outlives
the server.
"""

import dataclasses
import json
import os
import queue
import re
import struct
import sys
import threading
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

import numpy as np

from kplex_graphdb.database.projection import Origin, Projection
from kplex_graphdb.database.schema import stored_form
from kplex_graphdb.errors import InputError, KPlexError
from kplex_graphdb.graph import Graph

PROTOCOL = 1
_START = struct.Struct("<4sIIII")
_OPTIONS = {"minSize": "min_size", "timeLimit": "time_limit", "concurrency": "threads"}
_IN_MESSAGES = {"min-size": "minSize", "min_size": "minSize", "threads": "concurrency", "time limit": "timeLimit"}
_GROUPS_PER_LINE = 500

Message = dict[str, Any]


class Request(NamedTuple):
    header: Message  # `call` is find, write or enumerate; `config` is the caller's, with nodes as positions
    nodes: int
    edges: bytes


def _listen(stream: IO[bytes], requests: "queue.SimpleQueue[Request]") -> None:
    while len(start := stream.read(_START.size)) == _START.size:
        mark, protocol, header_bytes, nodes, edges = _START.unpack(start)
        if (mark, protocol) != (b"KPLX", PROTOCOL):
            print(
                f"The plugin speaks protocol {protocol} and its worker {PROTOCOL}: install both from one release.",
                file=sys.stderr,
                flush=True,
            )
            break
        header, pairs = stream.read(header_bytes), stream.read(8 * edges)
        if len(header) + len(pairs) < header_bytes + 8 * edges:
            break
        requests.put(Request(json.loads(header), nodes, pairs))
    os._exit(0)


def _answer(request: Request) -> Iterator[Message]:
    from kplex_graphdb.solve.find import find
    from kplex_graphdb.solve.listing import enumerate_plexes

    graph = Graph(np.arange(request.nodes), np.frombuffer(request.edges, "<u4").reshape(-1, 2))
    options = {_OPTIONS.get(key, key): value for key, value in request.header["config"].items()}
    labels, types = tuple(options.pop("nodeLabels", ())), tuple(options.pop("relationshipTypes", ()))
    member_label = options.pop("memberLabel", True)
    projection = Projection(labels, types, options.pop("key", None), options.pop("show", None))
    if request.header["call"] == "enumerate":
        batch, size = [], 1  # the first groups go out at once
        for group in enumerate_plexes(graph, **options):
            batch.append(group)
            if len(batch) == size:
                yield {"groups": batch}
                batch, size = [], min(2 * size, _GROUPS_PER_LINE)
        yield {"groups": batch, "done": True}
        return
    result = find(graph, **options)
    answer = result._as_run(most_groups=0) | {"groups": [group.members for group in result.groups], "done": True}
    if request.header["call"] == "write":
        graph._origin = Origin(projection, range(request.nodes))  # type: ignore[arg-type]  # the plugin has the ids
        answer["stored"] = dataclasses.asdict(stored_form(result, request.header["name"], member_label))
    yield answer


def _in_cypher_terms(error: KPlexError) -> str:
    text = str(error).replace("--", "") if isinstance(error, InputError) else str(error)
    return re.sub("|".join(_IN_MESSAGES), lambda match: _IN_MESSAGES[match[0]], text)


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


if __name__ == "__main__":
    main()
