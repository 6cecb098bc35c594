"""The compiled code for the maximum k-defective clique."""

from kplex_graphdb.search.gather import gather
from kplex_graphdb.search.models.defective.branch import search
from kplex_graphdb.search.models.defective.grow import next_vertex
from kplex_graphdb.search.models.defective.heuristics import climb, greedy
from kplex_graphdb.search.task import Method

METHODS = {"colouring": Method(greedy, gather, search, climb, next_vertex)}
