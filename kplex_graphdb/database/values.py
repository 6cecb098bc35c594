"""Converting Neo4j's values and results to plain Python values that JSON and tables can hold."""

import math
from typing import Any, NamedTuple

from neo4j import Result, graph

from kplex_graphdb.database.connection import Connection


class Table(NamedTuple):
    columns: list[str]
    rows: list[list[Any]]
    changes: dict[str, int]

    def dicts(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]


def plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    if isinstance(value, list | graph.Path):
        return [plain(item) for item in value]
    if isinstance(value, dict | graph.Entity):
        return {key: plain(item) for key, item in sorted(value.items())}
    return str(value)


def run_statement(connection: Connection, text: str) -> Table:
    """Run a user's statement in an auto-commit transaction, without retries."""
    with connection.session() as session:
        return as_table(session.run(text))


def as_table(result: Result) -> Table:
    columns, rows = list(result.keys()), [plain(list(record)) for record in result]
    counters = vars(result.consume().counters)
    return Table(columns, rows, {name: n for name, n in counters.items() if n and not name.startswith("_")})
