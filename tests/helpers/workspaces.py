"""Put a small branch into a level of any width, with its vertices strewn over all the words."""

import functools

import numpy as np
from exhaustive import as_csr, from_pairs, pairs_of

from kplex_graphdb.search.compiler import kernel
from kplex_graphdb.search.fill import load
from kplex_graphdb.search.gather import IN_C, IN_S, IN_X, new_scratch
from kplex_graphdb.search.level import HEADER, RUN, WIDTHS, new_level
from kplex_graphdb.search.vector import call, view
from kplex_graphdb.search.worker import compiled_search


@kernel
def _load(graph, work, size, address):
    load(graph, work, size, view(address, HEADER))


@kernel
def _call(search, address, run):
    return call(search, (view(address, HEADER), run))


@functools.cache
def _level(words):
    level = new_level(WIDTHS.index(words), 0)
    level["narrower"] = 0
    return level


class Placed:
    def __init__(self, rng, words, adjacent, S, C, used=(), X=(), **run):
        size = rng.randint(max(len(adjacent), 32 * words if words <= 16 else 1100), min(64 * words, 5000))
        self.places = sorted(rng.sample(range(size), len(adjacent)))
        graph = as_csr(from_pairs(size, ((self.places[u], self.places[v]) for u, v in pairs_of(adjacent))))
        work = new_scratch(np.zeros(size, np.uint8))
        work.members[:size], work.sets[:] = range(size), 0
        for vertices, array, value in (
            (S, work.sets, IN_S),
            (C, work.sets, IN_C),
            (X, work.sets, IN_X),
            (used, work.role, 1),
        ):
            array[[self.places[v] for v in vertices]] = value
        _load(graph, work, size, _level(words).ctypes.data)
        self.level, self.run = _level(words)[0], np.zeros(1, RUN)[0]
        for name, value in {"fuel": 1 << 60, **run}.items():
            self.run[name] = value

        self.address = _level(words).ctypes.data

    def search(self, search):
        return _call(compiled_search(search, int(self.level["words"])), self.address, self.run)

    def vertices(self, words):
        places = np.flatnonzero(np.unpackbits(words.view(np.uint8), bitorder="little"))
        return {self.places.index(place) for place in places}

    def top_branch(self):
        at = 3 * (self.level["top"] - 1)
        return [self.vertices(words) for words in self.level["frames"][at : at + 3]]
