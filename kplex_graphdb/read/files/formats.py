"""The table of file formats, and the function that calls the reader of one."""

import importlib
from contextlib import suppress
from typing import NamedTuple

from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError, mention
from kplex_graphdb.read.files.metis import read_metis
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.tables.table import Table


class _Format(NamedTuple):
    reader: str  # "module.function" in this folder; the module is imported on first use
    options: tuple[str, ...] = ()  # the read options that the format accepts, besides `format` and `encoding`


_UNPACKED_MATRIX = 1 << 32
_FULL_MATRICES = ("matrix", "dl", "pajek")  # these may spell out every zero, so they compress extremely well
_ATTRIBUTES = ("key", "show")
_VIA = ("key", "show", "via", "min_shared", "max_via_degree")
_FORMATS = {
    "edges": _Format("edgelist.read_edge_list", ("columns", "header", "delimiter", *_VIA)),
    "xlsx": _Format("edgelist.read_sheet", ("columns", "header", "sheet", *_VIA)),
    "parquet": _Format("columnar.parquet_table", ("columns", *_VIA)),
    "arrow": _Format("columnar.arrow_table", ("columns", *_VIA)),
    "json": _Format("nodelink.read_json", ("columns", *_VIA)),
    "adjacency": _Format("adjacency.read_adjacency_list", ("header", "delimiter")),
    "sif": _Format("adjacency.read_sif", ("delimiter",)),
    "matrix": _Format("matrix.read_matrix", ("delimiter", "sheet", *_VIA)),
    "mtx": _Format("matrix.read_matrix_market"),
    "dl": _Format("dl.read_dl", _VIA),
    "pajek": _Format("pajek.read_pajek", _VIA),
    "graphml": _Format("graphml.read_graphml", _ATTRIBUTES),
    "gexf": _Format("gexf.read_gexf", _ATTRIBUTES),
    "gml": _Format("gml.read_gml", _ATTRIBUTES),
    "dimacs": _Format("dimacs.read_dimacs"),
    "dimacs-binary": _Format("dimacs.read_dimacs_binary"),
    "metis": _Format("metis.read_metis"),
}


def parse(source: Source, chosen: str, options: ReadOptions) -> Multigraph | Incidence | Table:
    given = options.given()
    if not options.format and source.suffix in (".sif", ".adjlist") and options.columns:
        chosen = "edges"
    if chosen in _FULL_MATRICES:
        source.always_unpacked = _UNPACKED_MATRIX
    for name in given:
        if name not in _FORMATS[chosen].options:
            raise source.refusal(
                "{} does not apply to the format {}. Leave it out, or give another <format>.", mention(name), chosen
            )
    if chosen == "edges" and not options.format and not given:
        with suppress(InputError):  # METIS has no signature, but is so strict that other files rarely parse as it
            if (graph := read_metis(source, options)).simple.edge_count and not graph.simple.loops:
                return graph
    module, function = _FORMATS[chosen].reader.split(".")
    return getattr(importlib.import_module(f"{__package__}.{module}"), function)(source, options)
