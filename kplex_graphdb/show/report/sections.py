"""A section of the report: a run, with the fringe of each drawn group and the Cypher that fetches it."""

import dataclasses
from collections import defaultdict
from dataclasses import dataclass

from kplex_graphdb.data.answer import Answer, CheckedGroup
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.run import Outsider, RankedGroup, Run, run_of
from kplex_graphdb.support.cypher import any_of, literal, quote

GROUPS_DRAWN = 12


@dataclass(frozen=True)
class Section:
    run: Run
    fringes: dict[int, list[Outsider]] | None  # by rank; None if they cannot be known
    is_stored: bool = True
    is_partial: bool = False  # whether the fringes come from only a part of the graph

    def cypher(self, group: RankedGroup) -> str:
        if self.is_stored:
            found = f"(:KPlexRun {{name: {literal(self.run.name)}}})-[:FOUND]->(:KPlex {{rank: {group.rank}}})"
            return f"MATCH {found}<-[:IN_KPLEX]-(member)\nRETURN member"
        if projection := self.run.projection:
            return _match_by_name(group, projection.node_labels, projection.key)
        return "// after `kplex load` of the file\n" + _match_by_name(group, ("Node",), "id")


def section_of(answer: Answer, title: str | None = None, is_stored: bool = False) -> Section:
    """The title is the name under which the answer is stored, or that of its file."""
    run = dataclasses.replace(run_of(answer), name=title)
    fringes = {group.rank: _fringe(answer.graph, answer.groups[group.rank - 1]) for group in drawn_groups(run)}
    return Section(run, fringes, is_stored, answer.graph.scope is not None)


def drawn_groups(run: Run) -> list[RankedGroup]:
    """The first few. Single-source groups are counted apart, so that others are left to see when they are hidden."""
    groups = [group for group in run.groups if group.members]
    single, others = ([group for group in groups if bool(group.single_source) == kind] for kind in (True, False))
    return sorted(single[:GROUPS_DRAWN] + others[:GROUPS_DRAWN], key=lambda group: group.rank)


def _fringe(graph: NamedGraph, group: CheckedGroup) -> list[Outsider]:
    """As fringe.cypher defines it."""
    inside, linked_to = set(group.vertices), defaultdict(list)
    for v, name in zip(group.vertices, graph.names[group.vertices].tolist(), strict=True):
        for w in set(graph.adjacency.row(v).tolist()) - inside:
            linked_to[w].append(name)
    close = [w for w in linked_to if len(linked_to[w]) >= max(2, group.size / 3)]
    close.sort(key=lambda w: (-len(linked_to[w]), w))
    return [
        Outsider(name, graph.captions[w] if graph.captions else None, linked_to[w])
        for w, name in zip(close, graph.names[close].tolist(), strict=True)
    ]


def _match_by_name(group: RankedGroup, labels: tuple[str, ...], key: str | None) -> str:
    identity = f"member.{quote(key)}" if key else "elementId(member)"
    names = ", ".join(literal(member.name) for member in group.members)
    return f"MATCH (member{any_of(labels)})\nWHERE {identity} IN [{names}]\nRETURN member"
