"""Which format a file is in: by an unmistakable start, else by its extension, else it is an edge list."""

import re

from kplex_graphdb.read.files.dimacs import BINARY_START
from kplex_graphdb.read.files.source import Source

_STARTS = {
    "graphml": r"\s*<(?:\?xml|!--|!doctype|(?:\w+:)?graphml|gexf|html)",
    "mtx": r"\s*%+\s*matrixmarket",
    "pajek": r"(?:[ \t]*(?:[%#].*)?\n)*+[ \t]*\*(?:vertices[ \t]+\d|network\b)",
    "gml": r"(?:\s+|#.*|(?:creator|version|comment)\s+(?:\"[^\"]*\"|[\d.]+))*+graph\s*\[",
    "dimacs": r"(?:[ \t]*(?:c(?:[ \t].*)?|[%#].*)?\n)*+[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+",
}
_OTHERS = {
    "JSON": r'\s*(?:\{\s*"[^"\n]*"\s*:|\[\s*[\[{])',
    "Graphviz DOT": r"\s*(?:strict\s+)?(?:di)?graph\b[^\n{,;]*\{",
    "UCINET DL": r"\s*dl[\s,]+n\s*=",
    "GDF": r"\s*nodedef>",
}
_BINARIES = {
    b"\x28\xb5\x2f\xfd": "Zstandard",
    b"7z\xbc\xaf": "7-Zip",
    b"PAR1\x15": "Parquet",
    b"\xd0\xcf\x11\xe0": "Excel",
}
_EXTENSIONS = {".graphml": "graphml", ".mtx": "mtx", ".gml": "gml", ".graph": "metis", ".metis": "metis"}
_EXTENSIONS |= dict.fromkeys([".clq", ".col", ".dimacs"], "dimacs")


def detect(source: Source) -> str:
    if BINARY_START.match(source.head):
        return "dimacs-binary"
    if source.head[257:262] == b"ustar":
        raise source.error("this is a tar archive. Unpack it, and name the file with the edges.")
    start = "\n".join(source.first_lines())
    for name, pattern in _STARTS.items():
        if re.match(pattern, start, re.IGNORECASE):
            return name
    others = [name for name, pattern in _OTHERS.items() if re.match(pattern, start, re.IGNORECASE)]
    for name in others + [name for mark, name in _BINARIES.items() if source.head.startswith(mark)]:
        raise source.error(f"this looks like {name}, which is not read. Save the graph as CSV or GraphML.")
    return _EXTENSIONS.get(source.suffix, "edges")
