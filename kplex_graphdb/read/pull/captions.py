"""Fetching the captions of shared nodes. Only the nodes that a result names need one, so this runs on demand."""

from typing import Any

from kplex_graphdb.database.reader import Reader
from kplex_graphdb.database.values import plain
from kplex_graphdb.errors import KPlexError, Message
from kplex_graphdb.read.pull.nodes import NODES_PER_RECORD
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import statement


class Captions:
    """Fetches captions by elementId. A pulled graph keeps one. A pickled copy has no connection, and finds none."""

    def __init__(self, reader: Reader | None, show: str | None) -> None:
        self._reader, self._show = reader, show

    def __reduce__(self) -> tuple[Any, ...]:
        return Captions, (None, self._show)

    def __deepcopy__(self, _: Any) -> "Captions":
        return self

    def __call__(self, element_ids: list[str]) -> list[Any]:
        """The caption of each node, or None. A database error is only a warning, so that the result is not lost."""
        found: dict[str, Any] = {}
        if element_ids and self._reader:
            try:
                with self._reader.reconnected() as reader:
                    for at in range(0, len(element_ids), NODES_PER_RECORD):
                        some = element_ids[at : at + NODES_PER_RECORD]
                        found.update(plain(reader.value(statement("store/captions"), ids=some, show=self._show)))
            except KPlexError as error:
                remark = Message(
                    "The shared nodes are shown by their ids: their captions could not be fetched. {}", error
                )
                progress.listener().note(remark)
        return list(map(found.get, element_ids))
