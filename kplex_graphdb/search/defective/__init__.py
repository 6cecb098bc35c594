"""The k-defective clique: at most k of all possible edges are missing.

In the rules, S is the partial solution, C the candidates, q the size that is wanted, and the budget
is how many more edges may be missing.
"""

from kplex_graphdb.search.models import Gaps, Model


def gaps(k: int) -> Gaps:
    """G_KD and its edge rule: each member that is not a neighbour, or not a common one, costs an edge."""
    return Gaps(degree=k + 1, edge=k + 2, pair=k + 1)


MODEL = Model(
    name="defective",
    noun="defective clique",
    meaning=lambda k: f"all members are linked to each other, with at most {k} of those links missing",
    least_k=0,
    default_min_size=lambda k: max(3, k + 2),
    hops=lambda k: min(k + 1, 2),
    gaps=gaps,
    algorithms=("colouring",),
)
