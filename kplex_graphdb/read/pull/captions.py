"""The captions of shared nodes. They are fetched only for those that a result names, and so after its search."""

from typing import Any

from kplex_graphdb.database.reader import Reader
from kplex_graphdb.database.values import plain
from kplex_graphdb.errors import KPlexError
from kplex_graphdb.read.pull.nodes import NODES_PER_RECORD
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import statement


class Captions:
    """It stays with a pulled graph. A copy that was pickled has no database, and gives no captions."""

    def __init__(self, reader: Reader | None, show: str | None) -> None:
        self._reader, self._show = reader, show

    def __reduce__(self) -> tuple[Any, ...]:
        return Captions, (None, self._show)

    def __deepcopy__(self, _: Any) -> "Captions":
        return self

    def __call__(self, element_ids: list[str]) -> list[Any]:
        """A database that is out of reach costs the captions, and not the result."""
        found: dict[str, Any] = {}
        if element_ids and self._reader:
            try:
                with self._reader.again() as reader:
                    for at in range(0, len(element_ids), NODES_PER_RECORD):
                        some = element_ids[at : at + NODES_PER_RECORD]
                        found.update(plain(reader.value(statement("store/captions"), ids=some, show=self._show)))
            except KPlexError as error:
                progress.listener().note(
                    f"The shared nodes are named by their ids, for want of their captions. {error}"
                )
        return list(map(found.get, element_ids))
