"""Which way of peeling a model gets."""

from kplex_graphdb.solve.cores import CorePeeler
from kplex_graphdb.solve.peeler import Peeler
from kplex_graphdb.solve.record import Record


def peeler_for(record: Record) -> Peeler:
    gaps = record.question.definition.gaps
    assert gaps
    return CorePeeler(record, gaps(record.k))
