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
    "json": r'(?:\s*(?:```|//).*\n(?=\s*[\[{]\s))?\s*(?:\{\s*"[^"\n]*"\s*:|\[\s*[\[{])',
    "dl": r"\s*dl[\s,:]+(?:n[rcm]?\s*(?:=|\s\d)|format\b)",
}
_MARKS = {b"PAR1\x15": "parquet", b"ARROW1\0": "arrow", b"\xff\xff\xff\xff": "arrow"}
_UNPACK, _EXPORT, _SAVE = "Unpack it", "Export the table as CSV", "Save the graph as CSV or GraphML"
_WRITE = "Load it with {}, and pass the graph to kplex_graphdb.find, or save it as {}".format
_UNSUPPORTED = {  # how a file starts: what it is, and how to convert it
    rb"(?s).{257}ustar": ("a tar archive", _UNPACK),
    rb"\x28\xb5\x2f\xfd": ("Zstandard", _UNPACK),
    rb"7z\xbc\xaf|Rar!\x1a": ("a 7-Zip or RAR archive", _UNPACK),
    rb"\xd0\xcf\x11\xe0": ("an old Excel file (.xls), or one with a password", "Save it as a plain .xlsx or as CSV"),
    rb"MATLAB \d\.\d MAT": ("a MATLAB file (.mat)", _WRITE("scipy.io.loadmat", "Matrix Market with scipy.io.mmwrite")),
    rb"\x93NUMPY": ("a NumPy file", _WRITE("numpy.load or scipy.sparse.load_npz", "CSV or Matrix Market")),
    rb"\x80[\x02-\x05]": ("a Python pickle", "Load it in Python if you trust it, and save it as CSV or GraphML"),
    rb"RDX\d\n|X\n\0\0": ("an R data file", "In R, save it with write.csv or igraph's write_graph"),
    rb"\x89HDF": ("HDF5", _EXPORT),
    rb"SQLite format 3\0|(?s:.{8})DUCK.\0": ("an SQLite or DuckDB database", _EXPORT),
    rb"Obj\x01|ORC[\0-\x1f]..?\0": ("Avro or ORC", _EXPORT + " or Parquet"),
    rb"<stata_dta>|\$FL[23]@": ("a Stata or SPSS file", _EXPORT),
    rb"%PDF-\d": ("a PDF", _EXPORT),
    rb"(?i)(?:\xef\xbb\xbf)?\s*(?:strict\s+)?(?:di)?graph\b[^\n{\[,;]*\{": ("Graphviz DOT", _SAVE),
    rb"(?i)(?:\xef\xbb\xbf)?\s*nodedef>": ("GDF", _SAVE),
}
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
    for mark, (name, cure) in _UNSUPPORTED.items():
        if re.match(mark, source.head):
            raise source.error(f"this looks like {name}, which is not supported. {cure}.")
    start = "\n".join(source.first_lines())
    for name, pattern in _STARTS.items():
        if re.match(pattern, start, re.IGNORECASE):
            return name
    return _EXTENSIONS.get(source.suffix, "edges")
