import random

import pytest
from exhaustive import as_csr, from_csr, random_graph

from kplex_graphdb.reduction import truss
from kplex_graphdb.sparse import matrices, triangles


@pytest.mark.parametrize("cells_per_step", [0, 10**9], ids=["sparse", "bitmap"])
def test_rounds_agree_with_sets(cells_per_step, monkeypatch):
    monkeypatch.setattr(triangles, "_CELLS_PER_STEP", cells_per_step)
    monkeypatch.setattr(triangles, "_PANEL_WORK", 500)  # several panels
    rng = random.Random(7)
    for _ in range(60):
        adjacent, shared, degree = random_graph(rng, rng.randint(1, 50)), rng.randint(-1, 12), rng.randint(0, 12)
        strong = [{w for w in others if len(others & adjacent[w]) >= shared} for others in adjacent]
        B = truss.truss_round(matrices.to_matrix(as_csr(adjacent)), shared, lambda _: False)
        assert from_csr(matrices.to_csr(B.dup())) == strong
        B, kept = truss.core_round(B, degree)
        kept = kept.tolist()
        assert kept == [v for v, others in enumerate(strong) if len(others) >= degree]
        assert [{kept[w] for w in others} for others in from_csr(matrices.to_csr(B))] == [
            strong[v] & set(kept) for v in kept
        ]
