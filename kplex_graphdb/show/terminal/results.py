"""Results, as people read them in a terminal."""

from collections.abc import Sequence

from kplex_graphdb.data.answer import Answer, Stage, Sweep
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.run import RankedGroup, Run, run_of
from kplex_graphdb.data.sharing import Via
from kplex_graphdb.show import evidence
from kplex_graphdb.show.sentences import count, density, headline, kept
from kplex_graphdb.show.terminal.communities import print_communities
from kplex_graphdb.show.terminal.console import print_table, say, shown, warn

_MOST_GROUPS = 20
_MOST_MEMBERS = 500
_MOST_NAMED = 6
_MOST_SHARED = 12


def describe_graph(graph: NamedGraph) -> str:
    text = f"{count(graph.node_count, 'node')} and {count(graph.edge_count, 'edge')}"
    dropped = ((graph.repeats, "repeated or reversed edge"), (graph.loops, "loop"))
    listed = " and ".join(count(number, noun) for number, noun in dropped if number)
    return f"{text}, after dropping {listed}" if listed else text


def print_answer(answer: Answer) -> None:
    _print_groups(run_of(answer, _MOST_GROUPS, _MOST_MEMBERS))
    what = "The graph has" if answer.graph.scope is None else "The part of the graph that can matter has"
    say(f"\n{what} {describe_graph(answer.graph)}. Branches searched: {answer.branches:,}.")
    _print_stages(answer.stages)


def print_sweep(sweep: Sweep) -> None:
    say(f"Try k = {sweep.suggested_k}. {sweep.reason}", "bold")
    for run in map(run_of, sweep.answers[:1]):
        _print_left_out(run)
    rows = [
        [
            each.question.k,
            each.size,
            "yes" if each.complete else f"no, at most {each.upper_bound:,}",
            f"{each.groups[0].density:.0%}",
            shared,
        ]
        for each, shared in zip(sweep.answers, sweep.shared_with_last(), strict=True)
    ]
    say()
    print_table(["k", "Members", "Proved", "Density", "Shared with k - 1"], rows)
    say(f"\n{sweep.stop}")


def print_stored(run: Run) -> None:
    print_communities(run, run.overview) if run.overview else _print_groups(run)
    say(f"\nStored at {str(run.created_at)[:19]}, from {run.node_count:,} nodes and {run.edge_count:,} edges.")
    _print_stages(run.stages)


def _print_left_out(run: Run) -> None:
    for line in filter(None, [evidence.skipped(run.via), *map(kept, run.tallies)]):
        say(shown(line))


def _print_groups(run: Run) -> None:
    say(shown(headline(run)), "bold")
    _print_left_out(run)
    for group in run.groups[:_MOST_GROUPS]:
        say()
        title = evidence.tie(group, run.via) if run.via and group.evidence else count(group.size, "member")
        if run.group_count > 1 or group.evidence:
            say(shown(f"Group {group.rank}: " * (run.group_count > 1) + title), "bold")
        _print_members(group)
        say("  " + density(group), "dim")
        if run.via:
            _print_evidence(group, run.via)
    if run.group_count > _MOST_GROUPS:
        say(f"\n... and {count(run.group_count - _MOST_GROUPS, 'more group')}; --json lists all.")


def _print_members(group: RankedGroup) -> None:
    members = group.members[:_MOST_MEMBERS]
    captioned, dense = any(m.caption is not None for m in members), all(m.missing is not None for m in members)
    labels = {member.index: shown(member.label) for member in members}

    rows = [
        [
            *([shown(m.caption)] * captioned),
            shown(m.name),
            m.inner_degree,
            *([_some(group.missing(m), labels)] if dense else []),
        ]
        for m in members
    ]
    print_table(["Member", *(["Key"] * captioned), "Links", *(["Not linked to"] * dense)], rows)
    if len(members) == _MOST_MEMBERS < group.size:
        say(f"  ... and {group.size - len(members):,} more; --json lists all.")
    elif len(members) < group.size:
        say(f"  {group.size - len(members)} of its {group.size} members have been deleted since.")


def _print_evidence(group: RankedGroup, via: Via) -> None:
    labels = {member.index: shown(member.label) for member in group.members}
    shared = group.evidence.shared if group.evidence else []
    rows = [
        [
            evidence.kind(node, via),
            shown(node.label),
            f"all {group.size:,}" if len(node.members) == group.size else _some(node.members, labels),
            node.degree - len(node.members),
        ]
        for node in shared[:_MOST_SHARED]
    ]
    if rows:
        say()
        print_table(["Shared", "", "Members with it", "Others with it"], rows)
    if len(shared) > _MOST_SHARED:
        say(f"  ... and {len(shared) - _MOST_SHARED:,} more; --json lists all.")


def _some(indexes: Sequence[int], labels: dict[int, str]) -> str:
    """The first few of these members."""
    names = [labels[index] for index in indexes[:_MOST_NAMED] if index in labels]
    more = len(indexes) - len(names)
    return ", ".join(names) + (f" and {more:,} more" if more else "")


def _print_stages(stages: Sequence[Stage]) -> None:
    rows = ([s.name, s.engine, s.nodes, s.edges, round(1000 * s.seconds, 1)] for s in stages)
    if stages:
        print_table(["Stage", "Engine", "Nodes left", "Edges left", "ms"], rows)


def warn_about_graph(graph: NamedGraph, always: bool = False) -> None:
    if graph.edge_count == 0 and graph.scope is None:
        if all(tally.kept for tally in graph.tallies):  # else the filter has been named
            warn("The graph has no edges. Check the file, or the labels and relationship types.")
    elif always and (graph.repeats or graph.loops):
        warn(f"The graph has {describe_graph(graph)}.")
    for tally in graph.tallies if always else ():
        warn(kept(tally))


def warn_about(answer: Answer) -> None:
    warn_about_graph(answer.graph)
    if answer.graph.edge_count and not all(group.connected for group in answer.groups):
        least = answer.question.definition.connected_from(answer.question.k)
        warn(f"A group is not connected, as can happen below {least} members. Try a smaller k, or --min-size {least}.")
