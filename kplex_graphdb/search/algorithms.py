"""The compiled code of each algorithm for the maximum k-plex."""

from kplex_graphdb.search.gather import gather
from kplex_graphdb.search.models.plex.bnb import bnb
from kplex_graphdb.search.models.plex.climb import climb
from kplex_graphdb.search.models.plex.greedy import greedy_plex, plex_tail
from kplex_graphdb.search.models.plex.grow import next_vertex
from kplex_graphdb.search.models.plex.kpex import kpex
from kplex_graphdb.search.models.plex.kplexs import bb_matrix
from kplex_graphdb.search.models.plex.memo import BEST_ORDER, memo
from kplex_graphdb.search.task import Method

METHODS = {
    "kpex": Method(greedy_plex, gather, kpex, climb, next_vertex),
    "kplexs": Method(plex_tail, gather, bb_matrix, grow=next_vertex),
    "memo": Method(plex_tail, gather, memo, grow=next_vertex, variant=BEST_ORDER),
    "bnb": Method(plex_tail, gather, bnb, grow=next_vertex),
}
