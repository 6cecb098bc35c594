"""Follows the steps of procedures/cypher/store/protocol.jsonc, which describes how runs are written and dropped."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from kplex_graphdb.database.connection import Transaction
from kplex_graphdb.errors import DatabaseError, GraphChangedError, InputError, KPlexError
from kplex_graphdb.support.cypher import file_text, statement

Row = dict[str, Any]


class UnknownRunError(InputError):
    pass


class Step(NamedTuple):
    name: str
    parameters: Row
    rows: str | None
    for_each: str | None
    makes: list[str] | None
    joined: bool


_PROTOCOL = json.loads(re.sub(r"(?m)^ *//.*", "", file_text("store/protocol.jsonc")))
_ERRORS = {"input": InputError, "unknown": UnknownRunError, "database": DatabaseError, "changed": GraphChangedError}

NEWEST_FORMAT: int = _PROTOCOL["newest"]
STEPS = {
    name: [
        Step(s["name"], s.get("with", {}), s.get("rows"), s.get("forEach"), s.get("makes"), "joined" in s)
        for s in steps
    ]
    for name, steps in _PROTOCOL["steps"].items()
}


def problem(name: str, facts: Mapping[str, Any]) -> KPlexError:
    kind, what = _PROTOCOL["problems"][name]
    return _ERRORS[kind](_PROTOCOL["kinds"][kind].format(what=what.format(**{"newest": NEWEST_FORMAT, **facts})))


class Protocol:
    """Runs steps with these parameters, and remembers the nodes that they made. A step may be retried."""

    def __init__(self, **parameters: Any) -> None:
        self.parameters = parameters | {"newest": NEWEST_FORMAT}
        self._made: dict[tuple[str, ...], dict[Any, str]] = {}

    def cases(self, tx: Transaction, step: Step) -> list[Row]:
        """The parameters for each time that the step's statement must run."""
        own = self.parameters | step.parameters
        rows = tx.run(statement(f"store/{step.for_each}"), own).data() if step.for_each else [{}]
        return [own | row for row in rows]

    def run(self, tx: Transaction, step: Step, rows: Sequence[Row] = ()) -> bool:
        """Run a step, on a batch of its rows if it takes any. Returns whether it has more to do."""
        again, batch = False, list(map(self._with_ids, rows))
        for parameters in self.cases(tx, step):
            for result in tx.run(statement(f"store/{step.name}"), parameters, rows=batch).data():
                if result.get("problem"):
                    raise problem(result["problem"], parameters | result)
                if step.makes:
                    self._made.setdefault(tuple(step.makes), {}).update(result["made"])
                again |= result.get("again", False)
        return again

    def _with_ids(self, row: Row) -> Row:
        return row | {new: made.get(row[field]) for (field, new), made in self._made.items() if field in row}
