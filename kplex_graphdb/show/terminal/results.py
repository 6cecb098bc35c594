"""Results, as people read them."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from kplex_graphdb.cli.terminal import print_table, say, shown, warn
from kplex_graphdb.wording import answer, count, link_share

if TYPE_CHECKING:
    from kplex_graphdb.graph import Graph
    from kplex_graphdb.result import Result

_MOST_GROUPS = 20
_MOST_MEMBERS = 500
_MOST_STRANGERS = 6


def describe_graph(graph: "Graph") -> str:
    text = f"{count(graph.node_count, 'node')} and {count(graph.edge_count, 'edge')}"
    dropped = ((graph._repeats, "repeated or reversed edge"), (graph._loops, "loop"))
    listed = " and ".join(count(number, noun) for number, noun in dropped if number)
    return f"{text}, after dropping {listed}" if listed else text


def print_result(result: "Result") -> None:
    print_run(result._as_run(_MOST_GROUPS, _MOST_MEMBERS))
    what = "The graph has" if result._graph._scope is None else "The part of the graph that can matter has"
    say(f"\n{what} {describe_graph(result._graph)}. Branches searched: {result.branches:,}.")
    print_stages([vars(stage) for stage in result.stages])


def print_run(run: Mapping[str, Any]) -> None:
    """The answer and the groups of a run, stored or not."""
    say(shown(answer(run)), "bold")
    for group in run["groups"][:_MOST_GROUPS]:
        say()
        if run["groupCount"] > 1:
            say(f"Group {group['rank']}: {count(group['size'], 'member')}", "bold")
        _print_members(group)
        say("  " + link_share(group), "dim")
    if run["groupCount"] > _MOST_GROUPS:
        say(f"\n... and {count(run['groupCount'] - _MOST_GROUPS, 'more group')}; --json lists all.")


def _print_members(group: Mapping[str, Any]) -> None:
    members = group["members"][:_MOST_MEMBERS]
    captioned, dense = any(m["caption"] is not None for m in members), all("missing" in m for m in members)
    label = {m["index"]: shown(m["member"] if m["caption"] is None else m["caption"]) for m in members}

    def strangers(member: Mapping[str, Any]) -> str:
        names = [label[index] for index in member["missing"][:_MOST_STRANGERS] if index in label]
        more = len(member["missing"]) - len(names)
        return ", ".join(names) + (f" and {more:,} more" if more else "")

    rows = [
        [*([shown(m["caption"])] * captioned), shown(m["member"]), m["innerDegree"], *([strangers(m)] if dense else [])]
        for m in members
    ]
    print_table(["Member", *(["Key"] * captioned), "Links", *(["Not linked to"] * dense)], rows)
    if len(members) == _MOST_MEMBERS < group["size"]:
        say(f"  ... and {group['size'] - len(members):,} more; --json lists all.")
    elif len(members) < group["size"]:
        say(f"  {group['size'] - len(members)} of its {group['size']} members have been deleted since.")


def print_stages(stages: Sequence[Mapping[str, Any]]) -> None:
    rows = ([s["name"], s["engine"], s["nodes"], s["edges"], round(1000 * s["seconds"], 1)] for s in stages)
    if stages:
        print_table(["Stage", "Engine", "Nodes left", "Edges left", "ms"], rows)


def warn_about_graph(graph: "Graph", always: bool = False) -> None:
    if graph.edge_count == 0 and graph._scope is None:
        warn("The graph has no edges. Check the file, or the labels and relationship types.")
    elif always and (graph._repeats or graph._loops):
        warn(f"The graph has {describe_graph(graph)}.")


def warn_about(result: "Result") -> None:
    warn_about_graph(result._graph)
    if result._graph.edge_count and not all(group.connected for group in result.groups):
        least = result._question.definition.close_from(result.k)
        warn(f"A group is not connected, as can happen below {least} members. Try a smaller k, or --min-size {least}.")
