"""Put a small branch into a workspace of any width, with its vertices spread over all the words."""

import functools

import numpy as np
from exhaustive import as_csr, from_pairs, pairs_of

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.compiler.vector import call, view
from kplex_graphdb.search.engine.bit_matrix import load
from kplex_graphdb.search.engine.on_matrix import compiled_search
from kplex_graphdb.search.engine.subproblem import IN_C, IN_S, IN_X, new_scratch
from kplex_graphdb.search.engine.workspace import CONTEXT, HEADER, WIDTHS, new_workspace


@kernel
def _load(graph, scratch, size, address):
    load(graph, scratch, size, view(address, HEADER))


@kernel
def _call(search, address, context):
    return call(search, (view(address, HEADER), context))


@functools.cache
def _workspace(words):
    workspace = new_workspace(WIDTHS.index(words), 0)
    workspace["narrower"] = 0
    return workspace


class Placed:
    def __init__(self, rng, words, adjacent, S, C, used=(), X=(), **context):
        size = rng.randint(max(len(adjacent), 32 * words if words <= 16 else 1100), min(64 * words, 5000))
        self.places = sorted(rng.sample(range(size), len(adjacent)))
        graph = as_csr(from_pairs(size, ((self.places[u], self.places[v]) for u, v in pairs_of(adjacent))))
        scratch = new_scratch(np.zeros(size, np.uint8))
        scratch.members[:size], scratch.sets[:] = range(size), 0
        for vertices, array, value in (
            (S, scratch.sets, IN_S),
            (C, scratch.sets, IN_C),
            (X, scratch.sets, IN_X),
            (used, scratch.role, 1),
        ):
            array[[self.places[v] for v in vertices]] = value
        _load(graph, scratch, size, _workspace(words).ctypes.data)
        self.workspace, self.context = _workspace(words)[0], np.zeros(1, CONTEXT)[0]
        for name, value in {"budget": 1 << 60, **context}.items():
            self.context[name] = value

        self.address = _workspace(words).ctypes.data

    def search(self, search):
        return _call(compiled_search(search, int(self.workspace["words"])), self.address, self.context)

    def vertices(self, words):
        places = np.flatnonzero(np.unpackbits(words.view(np.uint8), bitorder="little"))
        return {self.places.index(place) for place in places}

    def top_branch(self):
        at = 3 * (self.workspace["top"] - 1)
        return [self.vertices(words) for words in self.workspace["frames"][at : at + 3]]
