"""The rows with which the steps of protocol.jsonc store communities, and their levels."""

from typing import TYPE_CHECKING, Any

import numpy as np

from kplex_graphdb.solve.communities.facts import Level
from kplex_graphdb.store.write_parameters import StoredForm

if TYPE_CHECKING:
    from kplex_graphdb.jobs.communities.result import Partition

_MEMBERS_AT_ONCE = 500
_FACTS = ("id", "name", "size", "edges", "conductance")


def stored_rows(partition: "Partition") -> StoredForm:
    """Rows refer to a community of the answer by its id, and to one of another level by `LEVEL.ID`."""
    graph, answer = partition.graph, Level(partition.communities, partition.community)
    rows: dict[str, list[Any]] = {name: [] for name in ("communities", "levels", "community_members", "parts")}
    for number, level in enumerate(partition.levels, 1) if partition.levels else [(partition.level, answer)]:
        for facts, members in level.members():
            key = facts.id if number == partition.level else f"{number}.{facts.id}"
            properties = {name: getattr(facts, name) for name in _FACTS} | (
                {"level": number} if partition.levels else {}
            )
            if number == partition.level:
                rows["communities"].append(properties)
            else:
                rows["levels"].append({"key": key, "properties": properties})
            if partition.levels and number > 1:
                rows["parts"].append({"community": key})
            rows["community_members"] += (
                {"community": key, "ids": graph.element_ids_of(some), "names": graph.names[some].tolist()}
                for some in np.split(members, range(_MEMBERS_AT_ONCE, len(members), _MEMBERS_AT_ONCE))
            )
    return rows | {
        "cores": [{"rank": rank, "community": each.id} for each in answer.communities for rank in each.cores]
    }
