"""Runs with what a report needs beyond the stored form: each drawn group's fringe, and the Cypher for it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from kplex_graphdb.database.statements import any_of, literal, quote
from kplex_graphdb.result import Group, Result

if TYPE_CHECKING:
    from kplex_graphdb.database.link import Link

Run = dict[str, Any]

GROUPS_DRAWN = 12
MEMBERS_DRAWN = 200


def from_database(link: "Link", name: str) -> Run:
    from kplex_graphdb.database.queries import fringe_of_first
    from kplex_graphdb.database.runs import read_run

    run, fringes = read_run(link, name), defaultdict(list)
    for row in fringe_of_first(link, name, GROUPS_DRAWN):
        fringes[row["rank"]].append({"member": row["outsider"], "caption": row["caption"], "linkedTo": row["linkedTo"]})
    for group in run["groups"][:GROUPS_DRAWN]:
        group["fringe"] = None if "query" in run else fringes[group["rank"]]
        group["cypher"] = _stored_cypher(name, group["rank"])
    return run


def from_result(result: Result, source: str | None = None, stored_as: str | None = None) -> Run:
    """`source` names the file that the graph came from."""
    run: Run = result._as_run() | {"name": stored_as or source, "partial": result._graph._scope is not None}
    if origin := result._graph._origin:
        run |= {name: value for name, value in origin.projection.as_stored().items() if value is not None}
    for group, drawn in zip(result.groups[:GROUPS_DRAWN], run["groups"], strict=False):
        drawn["fringe"] = _fringe(result, group)
        drawn["cypher"] = _stored_cypher(stored_as, drawn["rank"]) if stored_as else _cypher_by_name(result, group)
    return run


def _fringe(result: Result, group: Group) -> list[dict[str, Any]]:
    """As fringe.cypher defines it."""
    graph, inside, links = result._graph, set(group._vertices), defaultdict(list)
    for v, name in zip(group._vertices, group.members, strict=True):
        for w in set(graph._neighbours[graph._start[v] : graph._start[v + 1]].tolist()) - inside:
            links[w].append(name)
    close = sorted((w for w in links if len(links[w]) >= max(2, group.size / 3)), key=lambda w: (-len(links[w]), w))
    names = graph._names[close].tolist()
    return [
        {"member": name, "caption": graph._captions[w] if graph._captions else None, "linkedTo": links[w]}
        for w, name in zip(close, names, strict=True)
    ]


def _stored_cypher(name: str, rank: int) -> str:
    return (
        f"MATCH (:KPlexRun {{name: {literal(name)}}})-[:FOUND]->(:KPlex {{rank: {rank}}})<-[:IN_KPLEX]-(member)\n"
        "RETURN member"
    )


def _cypher_by_name(result: Result, group: Group) -> str:
    if origin := result._graph._origin:
        return _match(origin.projection.node_labels, origin.projection.key, group.members)
    return "// after `kplex load` of the file\n" + _match(["Node"], "id", group.members)


def _match(labels: Sequence[str], key: str | None, names: Iterable[Any]) -> str:
    identity = f"member.{quote(key)}" if key else "elementId(member)"
    return f"MATCH (member{any_of(labels)})\nWHERE {identity} IN [{', '.join(map(literal, names))}]\nRETURN member"
