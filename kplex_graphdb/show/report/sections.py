"""A section of the report: a run, its members with their links, and the fringes (close outsiders) of its groups."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from kplex_graphdb.data.answer import Answer, CheckedGroup
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.member_graph import MemberGraph, member_graph_of
from kplex_graphdb.data.run import Outsider, RankedGroup, Run, run_of
from kplex_graphdb.show.evidence import rings_first
from kplex_graphdb.support.cypher import any_of, literal, quote

MAX_FRINGES = 50


@dataclass(frozen=True)
class Section:
    run: Run
    members: MemberGraph
    fringes: dict[int, list[Outsider]] | None  # by rank, for the first groups; None for a stored run from --query
    is_stored: bool = True

    def cypher(self) -> tuple[str, str]:
        """The Cypher that fetches a group, as (prefix, suffix).

        Between the two, the script inserts the group's rank if the run is stored, or else its members' names.
        """
        if self.is_stored:
            run = f"MATCH (:KPlexRun {{name: {literal(self.run.name)}}})"
            return run + "-[:FOUND]->(:KPlex {rank: ", "})<-[:IN_KPLEX]-(member)\nRETURN member"
        if projection := self.run.projection:
            return _match_by_name(projection.node_labels, projection.key)
        via = self.run.via
        before, after = _match_by_name(("Node",), via.node_noun if via else "id")
        return f"// after `kplex load` of the file{', with the same --key and --via' * bool(via)}\n{before}", after


def section_of(answer: Answer, title: str | None = None, is_stored: bool = False) -> Section:
    """The section for a fresh answer. `title` is the run's name if it is stored, or else the input file's name."""
    run = dataclasses.replace(run_of(answer), name=title)
    fringes = {rank: _fringe(answer.graph, answer.groups[rank - 1]) for rank in ranks_with_fringe(run)}
    return Section(run, member_graph_of(answer), fringes, is_stored)


def by_importance(run: Run) -> list[RankedGroup]:
    return [run.groups[rank - 1] for rank in rings_first([bool(group.single_source) for group in run.groups])]


def ranks_with_fringe(run: Run) -> list[int]:
    """The ranks of the groups that get a fringe.

    Only the first do: a fringe takes a scan of every member's links, and thousands of groups may contain the same hub.
    """
    return [group.rank for group in by_importance(run)[:MAX_FRINGES]]


def _fringe(graph: NamedGraph, group: CheckedGroup) -> list[Outsider]:
    """The non-members linked to at least two members and a third of the group, most links first, as fringe.cypher."""
    rows = [graph.adjacency.row(v) for v in group.vertices]
    neighbours, holders = np.concatenate(rows), np.repeat(group.vertices, [len(row) for row in rows])
    order = np.argsort(neighbours, kind="stable")
    vertices, starts, links = np.unique(neighbours[order], return_index=True, return_counts=True)
    close = np.flatnonzero((links >= max(2, group.size / 3)) & ~np.isin(vertices, group.vertices))
    close = close[np.argsort(-links[close], kind="stable")]
    columns = (each.tolist() for each in (graph.names[vertices[close]], starts[close], links[close]))
    return [
        Outsider(name, caption, graph.names[holders[order[at : at + n]]].tolist())
        for caption, name, at, n in zip(graph.captions_of(vertices[close]), *columns, strict=True)
    ]


def _match_by_name(labels: tuple[str, ...], key: str | None) -> tuple[str, str]:
    identity = f"member.{quote(key)}" if key else "elementId(member)"
    return f"MATCH (member{any_of(labels)})\nWHERE {identity} IN [", "]\nRETURN member"
