"""Prints the table of the largest communities."""

from collections.abc import Sequence

from kplex_graphdb.show.terminal.console import shown
from kplex_graphdb.show.terminal.overview import MAX_LISTED, print_with_names
from kplex_graphdb.show.terminal.tables import RightAligned
from kplex_graphdb.solve.communities.facts import CommunityFacts


def print_communities(communities: Sequence[CommunityFacts]) -> None:
    listed = communities[:MAX_LISTED]
    rows = [[c.id, RightAligned(f"{c.size:,}"), RightAligned(f"{c.conductance:.2f}"), len(c.cores)] for c in listed]
    print_with_names(["Id", "Size", "Conductance", "Cores"], rows, list(map(_split_name, listed)), "Community")


def _split_name(community: CommunityFacts) -> tuple[list[str], int]:
    """Split a community's name, such as `Ann, Bo and 40 more`, into (["Ann", "Bo"], 42).

    A name that cannot be split safely, as when a member's own name has a comma, is returned whole with a total of 1.
    """
    members = shown(community.name).removesuffix(f" and {community.size - 2:,} more").split(", ")
    return (members, community.size) if len(members) == 2 < community.size else ([shown(community.name)], 1)
