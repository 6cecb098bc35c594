"""Detects a file's format from the start of its content, or else from its extension. The default is an edge list."""

import re

from kplex_graphdb.read.files.dimacs import BINARY_START
from kplex_graphdb.read.files.source import Source

_XML_PROLOGUE = r"(?:\s+|<\?[^>]*>|<!--(?s:.*?)-->|<!doctype[^>]*>)*+"
_STARTS = {
    "gexf": rf"{_XML_PROLOGUE}<(?:\w+:)?gexf\b",
    "graphml": r"\s*<(?:\?xml|!--|!doctype|(?:\w+:)?graphml|html)",
    "mtx": r"\s*%+\s*matrixmarket",
    "pajek": r"(?:[ \t]*(?:[%#].*)?\n)*+[ \t]*\*(?:vertices[ \t]+\d|network\b)",
    "gml": r"(?:\s+|#.*|(?:creator|version|comment)\s+(?:\"[^\"]*\"|[\d.]+))*+graph\s*\[",
    "dimacs": r"(?:[ \t]*(?:c(?:[ \t].*)?|[%#].*)?\n)*+[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+",
    "json": r'\s*(?:\{\s*"[^"\n]*"\s*:|\[\s*[\[{])',
    "dl": r"\s*dl[\s,:]+(?:n[rcm]?\s*(?:=|\s\d)|format\b)",
}
_OTHERS = {"Graphviz DOT": r"\s*(?:strict\s+)?(?:di)?graph\b[^\n{,;]*\{", "GDF": r"\s*nodedef>"}
_MARKS = {b"PAR1\x15": "parquet", b"ARROW1\0": "arrow", b"\xff\xff\xff\xff": "arrow"}
_BINARIES = {b"\x28\xb5\x2f\xfd": "Zstandard", b"7z\xbc\xaf": "7-Zip", b"\xd0\xcf\x11\xe0": "an old Excel file (.xls)"}
_EXTENSIONS = {".graphml": "graphml", ".mtx": "mtx", ".gml": "gml", ".graph": "metis", ".metis": "metis"}
_EXTENSIONS |= dict.fromkeys([".clq", ".col", ".dimacs"], "dimacs")
_EXTENSIONS |= {".sif": "sif", ".adjlist": "adjacency", ".gexf": "gexf", ".dl": "dl", ".parquet": "parquet"}


def detect(source: Source) -> str:
    if source.workbook_bytes is not None:
        return "xlsx"
    for mark, name in _MARKS.items():
        if source.head.startswith(mark):
            return name
    if BINARY_START.match(source.head):
        return "dimacs-binary"
    if source.head[257:262] == b"ustar":
        raise source.error("this is a tar archive. Unpack it, and give the path of the file with the edges.")
    start = "\n".join(source.first_lines())
    for name, pattern in _STARTS.items():
        if re.match(pattern, start, re.IGNORECASE):
            return name
    others = [name for name, pattern in _OTHERS.items() if re.match(pattern, start, re.IGNORECASE)]
    for name in others + [name for mark, name in _BINARIES.items() if source.head.startswith(mark)]:
        raise source.error(f"this looks like {name}, which is not supported. Save the graph as CSV or GraphML.")
    return _EXTENSIONS.get(source.suffix, "edges")
