"""The k-plex: each member is adjacent to all but at most k members, itself counted.

In the rules, S is the partial solution, C the candidates, and q the size that is wanted.
"""

from kplex_graphdb.search.models import Gaps, Model


def gaps(k: int) -> Gaps:
    """Two members each miss at most k, themselves counted; if they are not adjacent, two misses coincide."""
    return Gaps(degree=k, edge=2 * k, pair=2 * k - 2)


MODEL = Model(
    name="plex",
    noun="plex",
    meaning=lambda k: f"each member is linked to all {f'but at most {k - 1} of ' if k > 1 else ''}the others",
    least_k=1,
    default_min_size=lambda k: max(3, 2 * k - 1),
    hops=lambda k: min(k, 2),
    gaps=gaps,
    algorithms=("kpex", "kplexs", "memo", "bnb"),
)
