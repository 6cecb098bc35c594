"""Vertex sets and per-vertex counts as vector values, so that a pruning rule is one line.

For example, `missing(g, S) > k` is the set of vertices that have more than k non-neighbours in S. It
compiles to a few AND, popcount and compare instructions on generic LLVM vectors, which LLVM lowers
for any little-endian CPU. The width of a subproblem (the number of 64-bit words in a vertex set) is
part of each type, so it is a compile-time constant.
"""

from kplex_graphdb.compiler.vector.bits import Bits, first, nothing
from kplex_graphdb.compiler.vector.counts import Counts, largest, peaks, smallest, stored, total
from kplex_graphdb.compiler.vector.matrix import colour_sizes, missing, non_neighbours, read, write, write_colour
from kplex_graphdb.compiler.vector.words import call, lowest_bit, popcount, prefetch, span, view

__all__ = [
    "Bits",
    "Counts",
    "call",
    "colour_sizes",
    "first",
    "largest",
    "lowest_bit",
    "missing",
    "non_neighbours",
    "nothing",
    "peaks",
    "popcount",
    "prefetch",
    "read",
    "smallest",
    "span",
    "stored",
    "total",
    "view",
    "write",
    "write_colour",
]
