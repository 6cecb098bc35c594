"""The protocol between the plugin and its worker. Released jars speak it, so it must not change.

Protocol 1. A request on stdin is `KPLX`, then as little-endian 32-bit numbers the protocol, the
length of a JSON header, the node count and the edge count; then that header; then each edge as two
node positions, also of 32 bits. The answer on stdout is lines of JSON, of which the last has
`done` or `error`.
"""

import json
import struct
import sys
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

PROTOCOL = 1
_START = struct.Struct("<4sIIII")

Message = dict[str, Any]


class Request(NamedTuple):
    header: Message  # `call` is find, write or enumerate; `config` is the caller's, with nodes as positions
    nodes: int
    edges: bytes


def read_requests(stream: IO[bytes]) -> Iterator[Request]:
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
        yield Request(json.loads(header), nodes, pairs)
