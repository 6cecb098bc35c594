"""The compiled code for the maximum k-club."""

from kplex_graphdb.search.models.club.balls import best_ball, gather
from kplex_graphdb.search.models.club.branch import search
from kplex_graphdb.search.task import Method

METHODS = {"distant-pairs": Method(best_ball, gather, search)}
