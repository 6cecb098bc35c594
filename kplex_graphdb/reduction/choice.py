"""Which way of peeling a model gets."""

from kplex_graphdb.solve.cores import CorePeeler
from kplex_graphdb.solve.peeler import Peeler
from kplex_graphdb.solve.reach import ReachPeeler
from kplex_graphdb.solve.record import Record


def peeler_for(record: Record) -> Peeler:
    gaps = record.question.definition.gaps
    return CorePeeler(record, gaps(record.k)) if gaps else ReachPeeler(record)
