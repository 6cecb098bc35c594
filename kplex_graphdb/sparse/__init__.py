"""Routines on a sparse graph that are no part of any one algorithm, in numba and in GraphBLAS."""
