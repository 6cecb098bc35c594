"""The protocol between the plugin and its worker. Released jars speak it, so it may only gain.

Protocol 1. A request on stdin is `KPLX`, then as little-endian 32-bit numbers the protocol, the
length of a JSON header, the node count and the edge count; then that header; then each edge as two
node positions, also of 32 bits. The answer on stdout is lines of JSON, of which the last has
`done` or `error`.

If the header has `pull`, the request has no graph, and `containing` holds node ids. The worker then
writes lines with a `statement` and its `parameters`, and gets a request whose header has the `rows`
for each. A line with `pulled` ends that. Its groups are then node ids, and `stored` has elementIds.
Such a header may also have `mode`, which is communities.
"""

import json
import struct
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any, NamedTuple

PROTOCOL = 1
_START = struct.Struct("<4sIIII")

Message = dict[str, Any]


class Request(NamedTuple):
    header: Message  # `call` is find, write or enumerate; `config` is the caller's, with nodes as positions
    nodes: int
    edges: bytes


@dataclass(frozen=True)
class OtherValue:
    """A value in a row that JSON cannot hold, such as a date. It comes as `{"other": TEXT}`."""

    text: str

    def __str__(self) -> str:
        return self.text


def _unwrapped(fields: Message) -> Message | OtherValue:
    return OtherValue(fields["other"]) if "other" in fields else fields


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
        yield Request(json.loads(header, object_hook=_unwrapped), nodes, pairs)
