"""Reading the members of a stored run, and the links that they currently have in the database."""

import dataclasses

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.database.numeric_ids import id_of, spread
from kplex_graphdb.database.values import plain
from kplex_graphdb.read.pull.graph import pull_graph
from kplex_graphdb.read.pull.id_index import IdIndex
from kplex_graphdb.read.pull.nodes import Nodes, pull_nodes
from kplex_graphdb.store.stored_run import HOLDERS, Members, StoredRun
from kplex_graphdb.support import progress
from kplex_graphdb.support.resources import cpu_count

_MAX_COLLECTED = 50_000  # the most ids that the server collects into one list
_MEMBER_IDS = (  # in lists of about $most, each with its community's id, or null for a group
    f"{HOLDERS} WITH holder, holder.size / $most + 1 AS parts UNWIND range(0, parts - 1) AS part "
    "RETURN holder.id, COLLECT { MATCH (holder)<-[:IN_KPLEX|IN_KPLEX_COMMUNITY]-(node) "
    f"WHERE {spread('node', 'parts')} = part RETURN {id_of('node')} }}"
)


def read_members(connection: Connection, run: StoredRun) -> Members:
    """Keys and labels are not validated, because a run must still open after they have changed."""
    projection = Projection.from_stored(run.properties)
    parameters = {"run": run.properties["name"], "most": _MAX_COLLECTED}
    rows = connection.records(_MEMBER_IDS, parameters)
    community_by_id = {i: community or 0 for community, ids in rows for i in ids}
    named = Projection(key=projection.key, show=projection.show)
    nodes = pull_nodes(connection, named, np.array(sorted(community_by_id), np.int64))
    keys, captions = (plain(each.tolist()) or [None] * len(nodes.ids) for each in (nodes.keys, nodes.captions))
    members = Members(nodes.element_ids.tolist(), keys, captions, [community_by_id[i] for i in nodes.ids.tolist()])
    return members if projection.query else members._replace(links=_links(connection, projection, nodes))


def _links(connection: Connection, projection: Projection, members: Nodes) -> NDArray[np.uint32]:
    unnamed = dataclasses.replace(projection, key=None, show=None, weight=None, weight_by_count=False)
    with progress.without_notes():  # the notes on what the projection leaves out were shown with the run
        graph = pull_graph(connection, unnamed, cpu_count(), only=members.ids)
    assert graph.origin is not None
    return IdIndex(members.ids).positions(graph.origin.ids).astype(np.uint32)[graph.adjacency.ends()]
