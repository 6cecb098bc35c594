"""The compiled code of each algorithm for the maximum k-plex."""

from kplex_graphdb.search.gather import gather
from kplex_graphdb.search.models.plex.climb import climb
from kplex_graphdb.search.models.plex.greedy import greedy_plex
from kplex_graphdb.search.models.plex.grow import next_vertex
from kplex_graphdb.search.models.plex.kpex import kpex
from kplex_graphdb.search.task import Method

METHODS = {"kpex": Method(greedy_plex, gather, kpex, climb, next_vertex)}
