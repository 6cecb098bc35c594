"""The levels of a division, as JSON and as columns."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from kplex_graphdb.jobs.communities.result import Partition


def column_names(partition: "Partition") -> list[str]:
    return [f"level{number}" for number in range(1, len(partition.levels) + 1)]


def as_json(partition: "Partition") -> list[dict[str, Any]]:
    return [
        {
            "level": number,
            "default": number == partition.level,
            "communities": [
                {
                    "id": facts.id,
                    "parent": int(partition.levels[number - 2].community[members[0]]) if number > 1 else None,
                    "size": facts.size,
                    "name": facts.name,
                    "members": partition.graph.names[members].tolist(),
                }
                for facts, members in level.members()
            ],
        }
        for number, level in enumerate(partition.levels, 1)
    ]
