import numpy as np
import pytest

from kplex_graphdb.data import csr


@pytest.mark.parametrize("chunk", [1, 3, 1000])
def test_a_graph_that_is_built_in_parts_agrees_with_sets(chunk, monkeypatch):
    monkeypatch.setattr(csr, "CHUNK", chunk)
    rng = np.random.default_rng(chunk)
    for _ in range(200):
        n = int(rng.integers(1, 25))
        ends = (n * rng.random((rng.integers(0, 80), 2)) ** rng.choice([1, 9])).astype(rng.choice(["i4", "u4", "i8"]))
        graph, loops = csr.csr_of_ends(n, ends[:, ::-1])
        arcs = {(u, v) for pair in ends.tolist() for u, v in (pair, pair[::-1]) if u != v}
        assert [(u, v) for u in range(n) for v in graph.row(u).tolist()] == sorted(arcs)
        assert (loops, len(graph.neighbours)) == (sum(u == v for u, v in ends.tolist()), len(arcs))
