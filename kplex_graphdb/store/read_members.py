"""Reading the members of a stored run, and the links that they currently have in the database."""

import dataclasses
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.member_graph import MemberGraph
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.run import Run
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.database.values import plain
from kplex_graphdb.read.pull.graph import pull_graph
from kplex_graphdb.read.pull.id_index import IdIndex
from kplex_graphdb.read.pull.nodes import Nodes, pull_nodes
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import statement
from kplex_graphdb.support.limits import cpu_count

_MAX_COLLECTED = 50_000  # the most ids that the server collects into one list


def read_members(connection: Connection, run: Run) -> MemberGraph:
    """Keys and labels are not validated, because a run must still open after they have changed."""
    assert run.projection is not None
    rows = connection.records(statement("store/read-member-ids"), {"run": run.name, "most": _MAX_COLLECTED})
    community_by_id = {i: community for community, ids in rows for i in ids}
    named = Projection(key=run.projection.key, show=run.projection.show)
    nodes = pull_nodes(connection, named, np.array(sorted(community_by_id), np.int64))
    identities: list[Hashable] = nodes.element_ids.tolist()
    keys = plain(nodes.keys.tolist()) if named.key else identities
    names = [identity if key is None else key for identity, key in zip(identities, keys, strict=True)]
    captions: list[Any] = plain(nodes.captions.tolist()) if named.show else [None] * len(names)
    community = [community_by_id[i] for i in nodes.ids.tolist()]
    # Reads are not a snapshot, so a member may have been deleted since the groups were read. Add it from the run.
    known = set(identities)
    for group in run.groups:
        for member in (member for member in group.members if member.identity not in known):
            known.add(member.identity)
            identities.append(member.identity)
            names.append(member.shown_name)
            captions.append(member.caption)
            community.append(group.community)
    return MemberGraph(
        identities=identities,
        names=names,
        captions=captions if named.show else None,
        community=np.array([each or 0 for each in community], np.int32) if run.overview else None,
        links=None if run.projection.query else _links(connection, run.projection, nodes),
    )


def _links(connection: Connection, projection: Projection, members: Nodes) -> NDArray[np.uint32]:
    unnamed = dataclasses.replace(projection, key=None, show=None)
    with progress.without_notes():  # the notes on what the projection leaves out were shown with the run
        graph = pull_graph(connection, unnamed, cpu_count(), only=members.ids)
    assert graph.origin is not None
    return IdIndex(members.ids).positions(graph.origin.ids).astype(np.uint32)[graph.adjacency.ends()]
