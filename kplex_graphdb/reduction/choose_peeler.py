"""Chooses the peeler for a question's model."""

from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.reduction.core_peeler import CorePeeler
from kplex_graphdb.reduction.peeler import Peeler
from kplex_graphdb.reduction.reach_peeler import ReachPeeler


def peeler_for(state: SearchState) -> Peeler:
    gaps = state.question.definition.gaps
    return CorePeeler(state, gaps(state.k)) if gaps else ReachPeeler(state)
