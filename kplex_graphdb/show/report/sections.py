"""A section of the report: a run, its members with their links, and the fringes (close outsiders) of its groups."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.group import Group
from kplex_graphdb.data.options import as_flags
from kplex_graphdb.data.run import Outsider, Run
from kplex_graphdb.show.evidence import rings_first
from kplex_graphdb.show.member_graph import MemberGraph
from kplex_graphdb.support.cypher import any_of, literal, quote

MAX_FRINGES = 50

Fringes = dict[int, list[Outsider]]  # by rank, for the first groups


@dataclass(frozen=True)
class Section:
    run: Run  # a `jobs.result.Result`, whose sentences the template shows
    title: str | None  # the run's name if it is stored, or else the input file's name
    is_stored: bool
    members: MemberGraph
    fringes: Fringes
    pack: Callable[..., dict[str, Any]]  # makes the tables that the script draws, as `contents.pack_groups` does

    def cypher(self) -> tuple[str, str]:
        """The Cypher that fetches a group, as (prefix, suffix).

        Between the two, the script inserts the group's rank if the run is stored, or else its members' names.
        """
        if self.is_stored:
            run = f"MATCH (:KPlexRun {{name: {literal(self.title)}}})"
            return run + "-[:FOUND]->(:KPlex {rank: ", "})<-[:IN_KPLEX]-(member)\nRETURN member"
        if projection := self.run.searched.projection:
            return _match_by_name(projection.node_labels, projection.key)
        via = self.run.searched.via
        before, after = _match_by_name(("Node",), via.node_noun if via else "id")
        same = f", with the same {as_flags({'key': None})} and {as_flags({'via': None})}" if via else ""
        return f"// after `kplex load` of the file{same}\n{before}", after


def fringes_in_graph(run: Run) -> Fringes:
    return {rank: _fringe(run.graph, run.by_rank[rank]) for rank in ranks_with_fringe(run)}


def ranks_with_fringe(run: Run) -> list[int]:
    """The ranks of the groups that get a fringe.

    Only the first do: a fringe takes a scan of every member's links, and thousands of groups may contain the same hub.
    """
    return rings_first(run.by_rank)[:MAX_FRINGES]


def _fringe(graph: NamedGraph, group: Group) -> list[Outsider]:
    """The non-members linked to at least two members and a third of the group, most links first, as fringe.cypher."""
    rows = [graph.adjacency.row(v) for v in group.vertices]
    neighbours, holders = np.concatenate(rows), np.repeat(group.vertices, [len(row) for row in rows])
    order = np.argsort(neighbours, kind="stable")
    vertices, starts, links = np.unique(neighbours[order], return_index=True, return_counts=True)
    close = np.flatnonzero((links >= max(2, group.size / 3)) & ~np.isin(vertices, group.vertices))
    close = close[np.argsort(-links[close], kind="stable")]
    columns = (each.tolist() for each in (graph.names[vertices[close]], starts[close], links[close]))
    return [
        Outsider(name if caption is None else caption, graph.names[holders[order[at : at + n]]].tolist())
        for caption, name, at, n in zip(graph.captions_of(vertices[close]), *columns, strict=True)
    ]


def _match_by_name(labels: tuple[str, ...], key: str | None) -> tuple[str, str]:
    identity = f"member.{quote(key)}" if key else "elementId(member)"
    return f"MATCH (member{any_of(labels)})\nWHERE {identity} IN [", "]\nRETURN member"
