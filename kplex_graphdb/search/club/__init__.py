"""The k-club: any two members are at most k hops apart, on a path within the group."""

from kplex_graphdb.search.models import Model

MODEL = Model(
    name="club",
    noun="club",
    meaning=lambda k: f"a path of length {k} or less, within the group, joins any two members",
    least_k=1,
    default_min_size=lambda k: 3,
    hops=lambda k: k,
    gaps=None,
    algorithms=("distant-pairs",),
)
