"""The protocol between the plugin and its worker. Released jars use it, so changes may only add to it.

Protocol 1. A request on stdin has these parts, in which numbers are little-endian 32-bit integers:

1. the bytes `KPLX`
2. four numbers: the protocol version, the length of the header, the node count and the edge count
3. the header, in JSON
4. two numbers for each edge: the positions of its nodes, counted from 0

The answer on stdout is one JSON object per line. The last one has the key `done` or `error`.

If the header has `pull`, the request has no graph, and `containing` holds node ids. The worker then
pulls the graph itself. For each Cypher statement it writes a line with `statement` and `parameters`,
and the plugin replies with a request whose header has the `rows`. A line with `pulled` ends the pull.
In the answer, groups then hold node ids instead of positions, and `stored` holds elementIds.
If the header has `check`, the request has no graph either, and the worker only checks the options.
The header's `mode` names the job. Without it, the job is `enumerate` if that is the `call`, and otherwise `find`.
"""

import json
import struct
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any, NamedTuple

PROTOCOL = 1
_START = struct.Struct("<4sIIII")

Fields = dict[str, Any]


class Request(NamedTuple):
    header: Fields  # `call` is find, write or enumerate; `config` is the procedure's options, with nodes as numbers
    nodes: int
    edges: bytes


@dataclass(frozen=True)
class OtherValue:
    """A value in a row that JSON cannot represent, such as a date. The plugin sends it as `{"other": TEXT}`."""

    text: str

    def __str__(self) -> str:
        return self.text


def _unwrapped(fields: Fields) -> Fields | OtherValue:
    return OtherValue(fields["other"]) if "other" in fields else fields


def read_requests(stream: IO[bytes]) -> Iterator[Request]:
    while len(start := stream.read(_START.size)) == _START.size:
        mark, protocol, header_bytes, nodes, edges = _START.unpack(start)
        if (mark, protocol) != (b"KPLX", PROTOCOL):
            print(
                f"The plugin uses protocol {protocol}, but its Python worker uses protocol {PROTOCOL}. "
                "Install the jar and kplex-graphdb from the same release.",
                file=sys.stderr,
                flush=True,
            )
            break
        header, pairs = stream.read(header_bytes), stream.read(8 * edges)
        if len(header) + len(pairs) < header_bytes + 8 * edges:
            break
        fields = json.loads(header, object_hook=_unwrapped)
        yield Request(json.loads(header) if "config" in fields else fields, nodes, pairs)  # any key may be in a config
