"""Checking labels, relationship types and properties before a pull. A misspelt one would silently match nothing."""

from collections.abc import Iterable

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.reader import Reader
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.pull.conditions import check_conditions
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import OWN_LABELS
from kplex_graphdb.support.did_you_mean import suggestion


def check_names(reader: Reader, projection: Projection) -> None:
    if projection.node_labels:
        labels = set(reader.column("CALL db.labels()")) - set(OWN_LABELS)
        _require_known("label", projection.node_labels + projection.via, labels)
    if projection.relationship_types:
        types = reader.column("CALL db.relationshipTypes()")
        _require_known("relationship type", projection.relationship_types, types)
    if projection.show and projection.show not in (keys := reader.column("CALL db.propertyKeys()")):
        progress.listener().note(f"No node has the property {projection.show!r}. {suggestion(projection.show, keys)}")
    if projection.weight is not None and projection.query is None:
        hint = " `kplex load` keeps the columns of edges only with --every-row."
        _require_known("property", [projection.weight], reader.column("CALL db.propertyKeys()"), hint)
    check_conditions(reader, projection)


def _require_known(what: str, wanted: Iterable[str], known: Iterable[str], hint: str = "") -> None:
    known = sorted(known)
    for name in wanted:
        if name not in known:
            raise InputError(f"The database has no {what} {name!r}. {suggestion(name, known)}{hint}")
