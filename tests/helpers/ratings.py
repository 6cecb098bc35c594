"""Random people and their ratings, random filters, and the graph that plain code makes of them."""

import csv
import json
import operator
import random
from collections import Counter
from datetime import UTC, date, datetime, timedelta, timezone
from typing import NamedTuple

OPERATORS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
NOON = datetime(2013, 1, 2, 12, tzinfo=UTC)
DAYS = [date(2013, 1, day) for day in (1, 2, 3)]
ZONES = [timezone(timedelta(hours=hours)) for hours in (-5, 0, 9)]
INSTANTS = [NOON + timedelta(hours=hours) for hours in (-12, -1, 0, 12)]
OF_NODES = {"age": [9, 17, 18, 40], "home town": ["Oslo", "O'Neill `x`", "Århus"]}
OF_ROWS = {
    "rating": [-10, 1, 5, 10],
    "amount": [0.5, 2.0, 1e6],
    "kind": ["call", "mail", "10 calls"],
    "paid": [True, False],
    "since": DAYS,
    "at": [instant.astimezone(zone) for instant in INSTANTS for zone in ZONES],
    "seen": [instant.replace(tzinfo=None) for instant in INSTANTS],
}


class Sample(NamedTuple):
    nodes: dict[int, dict]
    rows: list[dict]  # each with a source and a target

    def write_csv(self, path):
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, ["source", "target", *OF_ROWS])
            writer.writeheader()
            writer.writerows(self.rows)
        return path

    def write_json(self, path):
        nodes = [{"id": name, **properties} for name, properties in self.nodes.items()]
        graph = {"directed": True, "multigraph": True, "nodes": nodes, "links": self.rows}
        path.write_text(json.dumps(graph, default=lambda moment: moment.isoformat()))
        return path

    def create(self, neo):
        """With plain Cypher, among nodes and relationships that no projection here takes."""
        nodes = [{"id": name, **properties} for name, properties in self.nodes.items()]
        neo.rows("UNWIND $nodes AS node CREATE (n:Person)-[:RATED {rating: 10}]->(:Shop) SET n = node", nodes=nodes)
        neo.rows(
            "UNWIND $rows AS row MATCH (a:Person {id: row.source}), (b:Person {id: row.target}) "
            "CREATE (a)-[r:RATED]->(b), (b)-[:OTHER {rating: 10}]->(a) SET r = row REMOVE r.source, r.target",
            rows=self.rows,
        )


def sample(seed, nodes=14, rows=260):
    rng = random.Random(seed)

    def some(choices):
        return {name: rng.choice(values) for name, values in choices.items() if rng.random() < 0.9}

    ends = [(v, (v + 1) % nodes) for v in range(nodes)] + [rng.choices(range(nodes), k=2) for _ in range(rows)]
    return Sample(
        {v: some(OF_NODES) for v in range(nodes)}, [{"source": u, "target": v, **some(OF_ROWS)} for u, v in ends]
    )


def instant(value):
    if not isinstance(value, date):
        return value
    moment = value if isinstance(value, datetime) else datetime(value.year, value.month, value.day)
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


class Choice(NamedTuple):
    node_where: list[tuple]
    rel_where: list[tuple]
    mutual: bool
    min_rels: int | None

    def options(self):
        def written(name, op, value):
            text = value.isoformat() if isinstance(value, date) else f'"{value}"' if op == "=" else value
            return f"`{name}` {op} {text}"

        conditions = {name: [written(*each) for each in getattr(self, name)] for name in ("node_where", "rel_where")}
        return self._asdict() | conditions

    def config(self):
        return dict(zip(("nodeWhere", "relWhere", "mutual", "minRels"), self.options().values(), strict=True))

    def kept(self, given):
        """The nodes, and the rows among them."""
        nodes = {name for name, properties in given.nodes.items() if holds(self.node_where, properties)}
        return nodes, [r for r in given.rows if {r["source"], r["target"]} <= nodes and holds(self.rel_where, r)]

    def graph(self, given):
        nodes, rows = self.kept(given)
        arcs = Counter((row["source"], row["target"]) for row in rows)
        edges = {
            frozenset((u, v))
            for u, v in arcs
            if u != v and arcs[u, v] + arcs[v, u] >= (self.min_rels or 1) and (arcs[v, u] or not self.mutual)
        }
        return nodes, edges


def holds(conditions, properties):
    return all(
        name in properties and OPERATORS[op](instant(properties[name]), instant(value))
        for name, op, value in conditions
    )


def choice(rng, with_nodes=True):
    def conditions(choices, most):
        chosen = []
        for name in rng.choices(list(choices), k=rng.randint(0, most)):
            values = choices[name]
            if isinstance(values[0], date):
                values = DAYS + OF_ROWS["at"] + OF_ROWS["seen"]
            elif type(values[0]) in (int, float):
                values = [*values, 2, 4.5]
            chosen.append((name, rng.choice(list(OPERATORS)), rng.choice(values)))
        return chosen

    return Choice(
        conditions(OF_NODES, int(with_nodes)),
        conditions(OF_ROWS, 2),
        rng.random() < 0.4,
        rng.choice([None, None, 1, 2, 3]),
    )


def shape(graph):
    return set(graph.nodes()), set(map(frozenset, graph.edges()))
