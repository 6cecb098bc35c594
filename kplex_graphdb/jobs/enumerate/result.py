"""The result of `enumerate`."""

from dataclasses import dataclass
from typing import Any, Self

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.jobs.groups import Groups
from kplex_graphdb.show.json_output import left_out_as_json
from kplex_graphdb.show.sentences import at_least, count, kind
from kplex_graphdb.show.terminal.console import warn
from kplex_graphdb.store.stored_run import StoredRun
from kplex_graphdb.store.write_parameters import StoredForm, stored_form


@dataclass(frozen=True, eq=False, kw_only=True)
class ListedGroups(Groups):
    """A listing may be endless, so it hands out its groups as it finds them. `groups` has only those that were kept."""

    count: int

    def asks(self) -> str:
        rule = self.question.definition.meaning(self.question.k)
        return f"What are the groups in which {rule}, and to which no member can be added?"

    def headline(self) -> str:
        extent = "That is all of them." if self.complete else "The listing was cut short."
        found = count(self.count, f"maximal {kind(self.question)}")
        return f"The listing has {found}{at_least(self.question)}. {extent}"

    def warn(self, is_for_people: bool) -> None:
        if not self.complete:
            warn(f"The listing is cut short after {count(self.count, 'group')}: it is not complete.")

    def as_json(self) -> dict[str, Any]:
        """The fields that follow the groups."""
        return {"count": self.count, "complete": self.complete, **left_out_as_json(self.graph)}

    def stored_form(self, destination: Destination) -> StoredForm:
        return stored_form(self, destination, {"complete": self.complete}, {})

    @classmethod
    def _from_stored(cls, stored: StoredRun, /, **common: Any) -> Self:
        return cls(**common, count=stored.properties["groupCount"])
