"""Which part of a database is the graph, and what a pulled graph remembers of where it came from."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kplex_graphdb import progress
from kplex_graphdb.database.link import Link
from kplex_graphdb.database.statements import OWN_LABELS, any_of, checked_name
from kplex_graphdb.errors import InputError
from kplex_graphdb.question import MAX_NUMBER

DEFAULT_MAX_VIA_DEGREE = 1000


@dataclass(frozen=True)
class Projection:
    node_labels: tuple[str, ...] = ()  # any of them; none means all
    relationship_types: tuple[str, ...] = ()
    key: str | None = None
    show: str | None = None
    via: tuple[str, ...] = ()
    min_shared: int | None = None
    max_via_degree: int | None = None
    query: str | None = None
    parameters: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        for name in (self.key, self.show):
            if name is not None:
                checked_name(name, "property name")
        for label in {*self.node_labels, *self.via} & set(OWN_LABELS):
            raise InputError(f"The label {label} marks stored results, which are never searched. Name one of yours.")
        if self.query is not None and (self.node_labels or self.relationship_types or self.via):
            raise InputError("--query chooses the graph by itself. Leave out --label, --rel-type and --via.")
        if self.parameters and self.query is None:
            raise InputError("--param gives a value to --query, and there is none.")
        if self.via and not self.node_labels:
            raise InputError("--via needs --label, to say which nodes are linked through the shared ones.")
        for name, default in (("min_shared", 1), ("max_via_degree", DEFAULT_MAX_VIA_DEGREE)):
            value, flag = getattr(self, name), "--" + name.replace("_", "-")
            if value is not None and not self.via:
                raise InputError(f"{flag} needs --via.")
            if value is not None and (type(value) is not int or not 1 <= value <= MAX_NUMBER):
                raise InputError(f"{flag} must be a whole number from 1 to {MAX_NUMBER:,}, not {value!r}.")
            if value is None and self.via:
                object.__setattr__(self, name, default)

    @property
    def either_way(self) -> str:
        return f"-[r{any_of(self.relationship_types)}]-"

    def as_stored(self) -> dict[str, Any]:
        """The properties of a run; None where one does not apply."""
        return {
            "key": self.key,
            "show": self.show,
            "nodeLabels": list(self.node_labels) or None,
            "relationshipTypes": list(self.relationship_types) or None,
            "viaLabels": list(self.via) or None,
            "minShared": self.min_shared,
            "maxViaDegree": self.max_via_degree,
            "query": self.query,
        }

    def check_against(self, link: Link) -> None:
        """Refuse names that the database does not have, which would otherwise just match nothing."""
        if self.node_labels:
            known = set(link.column("CALL db.labels()")) - set(OWN_LABELS)
            require_known("label", self.node_labels + self.via, known)
        if self.relationship_types:
            require_known("relationship type", self.relationship_types, link.column("CALL db.relationshipTypes()"))
        if self.show and self.show not in (keys := link.column("CALL db.propertyKeys()")):
            progress.listener().note(f"No node has the property {self.show!r}. {suggestion(self.show, keys)}")


@dataclass(frozen=True)
class Origin:
    """What a write needs to know of a pulled graph. The list follows the graph's nodes."""

    projection: Projection
    element_ids: Sequence[str]
    empty_by_mistake: bool = False  # its query gave no edges, and names something that the database lacks

    def require_writable(self) -> None:
        if self.empty_by_mistake:
            raise InputError(
                "The query gave no edges, and it names a label, type or property that the database does not have. "
                "Nothing was written, so any run of that name is kept. Check the query's spelling."
            )


def names(given: str | Iterable[str] | None, what: str) -> tuple[str, ...]:
    """One name or several, as a tuple without repeats."""
    several: Iterable[Any] = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return () if given is None else tuple(dict.fromkeys(checked_name(name, what) for name in several))


def require_known(what: str, wanted: Iterable[str], known: Iterable[str]) -> None:
    known = sorted(known)
    for name in wanted:
        if name not in known:
            raise InputError(f"The database has no {what} {name!r}. {suggestion(name, known)}")


def suggestion(name: str, known: list[str]) -> str:
    by_folded = {other.casefold(): other for other in known}
    if close := difflib.get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.5):
        return f"Did you mean {by_folded[close[0]]!r}?"
    if not known:
        return "It has none at all."
    return f"It has {', '.join(map(repr, known[:10]))}{' and more' if len(known) > 10 else ''}."
