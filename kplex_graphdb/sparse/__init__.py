"""General routines on sparse graphs, in numba and GraphBLAS, that are not specific to one algorithm."""
