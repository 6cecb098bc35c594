"""The options of `find`."""

from collections.abc import Mapping
from typing import Any, Self

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.question import Question


class FindQuestion(Question):
    job, destination = "find", Destination

    @classmethod
    def from_stored(cls, properties: Mapping[str, Any]) -> Self:
        """No output shows the algorithm, and a later release may store one that this release does not know."""
        return super().from_stored({**properties, "algorithm": None})
