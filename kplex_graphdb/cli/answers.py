"""Results, as people read them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from kplex_graphdb.cli.terminal import count, print_table, say, shown, warn

if TYPE_CHECKING:
    from kplex_graphdb.graph import Graph
    from kplex_graphdb.result import Group, Result

_MOST_MEMBERS = 500
_MOST_STRANGERS = 6


class Member(NamedTuple):
    name: Any
    caption: Any
    links: int
    missing: Sequence[int]


def headline(k: int, size: int, optimal: bool, bound: int, min_size: int | None) -> str:
    kind = f"{k}-plex"
    if size and optimal:
        return f"The largest {kind} has {count(size, 'member')}. This is proved."
    if size:
        return f"The largest {kind} found has {count(size, 'member')}. Not proved: up to {bound:,} may exist."
    wanted = f"{kind} of at least {count(min_size, 'member')}" if min_size else kind
    return (
        f"There is no {wanted}. This is proved."
        if optimal
        else f"No {wanted} was found in time; one of up to {bound:,} may exist."
    )


def describe_graph(graph: "Graph") -> str:
    text = f"{count(graph.node_count, 'node')} and {count(graph.edge_count, 'edge')}"
    dropped = [
        count(n, noun) for n, noun in ((graph._repeats, "repeated or reversed edge"), (graph._loops, "loop")) if n
    ]
    return text + (f", after dropping {' and '.join(dropped)}" if dropped else "")


def print_members(members: Sequence[Member], size: int) -> None:
    captioned = any(member.caption is not None for member in members)

    def strangers(member: Member) -> str:
        listed = [members[i] for i in member.missing[:_MOST_STRANGERS] if i < len(members)]
        more = len(member.missing) - len(listed)
        names = [shown(other.name if other.caption is None else other.caption) for other in listed]
        return ", ".join(names) + (f" and {more:,} more" if more else "")

    rows = [
        [*([m.caption] if captioned else []), shown(m.name), m.links, strangers(m)] for m in members[:_MOST_MEMBERS]
    ]
    print_table([*(["Member", "Key"] if captioned else ["Member"]), "Links", "Not linked to"], rows)
    if size > len(rows):
        say(f"  ... and {size - len(rows):,} more; --json lists all.")


def group_line(size: int, edges: int, density: float, connected: bool) -> str:
    pairs = size * (size - 1) // 2
    return f"{edges:,} of {count(pairs, 'possible link')} ({density:.0%}){'' if connected else ', not connected'}"


def _print_group(group: "Group") -> None:
    captions = group.captions or [None] * group.size
    listed = range(min(group.size, _MOST_MEMBERS))
    print_members(
        [Member(group.members[i], captions[i], len(group._linked[i]), group._missing(i)) for i in listed],
        group.size,
    )
    say("  " + group_line(group.size, group.edges, group.density, group.connected), "dim")


def print_stages(stages: Sequence[dict[str, Any]]) -> None:
    rows = ([s["name"], s["engine"], s["nodes"], s["edges"], round(1000 * s["seconds"], 1)] for s in stages)
    print_table(["Stage", "Engine", "Nodes left", "Edges left", "ms"], rows)


def print_result(result: "Result") -> None:
    say(headline(result.k, result.size, result.optimal, result.upper_bound, result._question.min_size), "bold")
    for group in result.groups:
        say()
        _print_group(group)
    say()
    say(f"The graph has {describe_graph(result._graph)}. Branches searched: {result.branches:,}.")
    print_stages(result.to_dict()["stages"])


def warn_about(result: "Result") -> None:
    if result._graph.edge_count == 0:
        warn("The graph has no edges. Check the file, or the labels and relationship types.")
    elif not all(group.connected for group in result.groups):
        least = 2 * result.k - 1
        warn(
            f"The group is not connected, as can happen below {least} members. Try a smaller k, or --min-size {least}."
        )
