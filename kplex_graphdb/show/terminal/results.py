"""Prints answers, stored runs and sweeps in the terminal, and warns about odd graphs and groups."""

from collections.abc import Sequence

from kplex_graphdb.data.answer import Answer, Stage, Sweep
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.run import RankedGroup, Run, run_of
from kplex_graphdb.show import communities, evidence, sentences
from kplex_graphdb.show.sentences import count, kept, percent
from kplex_graphdb.show.terminal import group as one_group
from kplex_graphdb.show.terminal import overview
from kplex_graphdb.show.terminal.console import Command, paragraph, print_command, say, shown, warn
from kplex_graphdb.show.terminal.tables import RightAligned, print_table

_MAX_SHARED = 12


def describe_graph(graph: NamedGraph) -> str:
    text = f"{count(graph.node_count, 'node')} and {count(graph.edge_count, 'link')}"
    dropped = ((graph.repeats, "repeated or reversed link"), (graph.loops, "loop"))
    listed = " and ".join(count(number, noun) for number, noun in dropped if number)
    return f"{text}, after dropping {listed}" if listed else text


def print_answer(answer: Answer, commands: Sequence[Command] = ()) -> None:
    """Print a summary of the answer. `commands` are suggested to the user for seeing the full result."""
    ranks = (
        []
        if answer.partition
        else _listed_ranks([bool(g.evidence and g.evidence.single_source) for g in answer.groups])
    )
    run = run_of(answer, ranks, one_group.MAX_MEMBERS)
    _print_run(run, run.groups, commands)
    if not answer.partition:
        what = "The graph has" if answer.graph.scope is None else "The part of the graph that was pulled has"
        say()
        paragraph(f"{what} {describe_graph(answer.graph)}. Branches searched: {answer.branches:,}.")
        _print_stages(run)


def print_stored(run: Run, commands: Sequence[Command]) -> None:
    ranks = _listed_ranks([bool(group.single_source) for group in run.groups])
    _print_run(run, [run.groups[rank - 1] for rank in ranks], commands)
    say(f"\nStored at {str(run.created_at)[:19]}, from {run.node_count:,} nodes and {run.edge_count:,} links.")
    _print_stages(run)


def print_sweep(sweep: Sweep) -> None:
    paragraph(f"Try k = {sweep.suggested_k}. {sweep.reason}", "bold")
    for answer in sweep.answers[:1]:
        _print_left_out(run_of(answer, ranks=[]))
    rows = [
        [
            each.question.k,
            each.size,
            "yes" if each.complete else f"no, at most {each.upper_bound:,}",
            RightAligned(percent(each.groups[0].edges, each.groups[0].pairs)),
            shared,
        ]
        for each, shared in zip(sweep.answers, sweep.shared_with_last(), strict=True)
    ]
    say()
    print_table(["k", "Members", "Proved", "Density", "Shared with k - 1"], rows)
    say()
    paragraph(sweep.stop_reason)
    for answer in sweep.answers[:1]:
        paragraph(f"The graph has {describe_graph(answer.graph)}.")


def _listed_ranks(single_source: Sequence[bool]) -> list[int]:
    if len(single_source) <= overview.MAX_LISTED:
        return list(range(1, len(single_source) + 1))
    return evidence.rings_first(single_source)[: overview.MAX_LISTED]


def _print_run(run: Run, groups: Sequence[RankedGroup], commands: Sequence[Command]) -> None:
    paragraph(sentences.headline(run), "bold")
    _print_left_out(run)
    number = len(run.totals.sizes)
    paragraph(sentences.deleted(run.totals.deleted))
    if run.overview:
        paragraph(communities.little_structure(run, run.overview))
        paragraph(communities.meaning(run, run.overview))
    elif number > 1:
        paragraph(f"{sentences.coverage(run)} {evidence.single_sources(run)}".strip())
    if number > overview.MAX_LISTED:
        overview.print_sizes(run)
    if run.overview and number:
        overview.print_communities(run.overview)
    elif number > 1:
        overview.print_groups(run, groups)
    elif number:
        _print_group(run, groups[0])
    if (more := number - overview.MAX_LISTED) > 0:
        say(f"  ... and {count(more, 'more ' + sentences.noun(run))}.")
    if number and run.projection and not (run.projection.key or run.projection.show):
        paragraph("Members are shown by their element ids. To see names, add --key PROPERTY or --show PROPERTY.", "dim")
    if commands and (number > 1 or run.overview or any(map(_is_cut_short, groups))) and number:
        say("\nTo see the full result:")
        for command in commands:
            print_command(command)


def _is_cut_short(group: RankedGroup) -> bool:
    return group.size > one_group.MAX_MEMBERS or bool(group.evidence and len(group.evidence.shared) > _MAX_SHARED)


def _print_left_out(run: Run) -> None:
    for line in [evidence.skipped(run.via), *map(kept, run.tallies)]:
        paragraph(line)


def _print_group(run: Run, group: RankedGroup) -> None:
    say()
    if run.via and group.evidence:
        say(shown(evidence.summary(group, run.via)), "bold")
    one_group.print_members(group)
    say("  " + sentences.density(group), "dim")
    if run.via and group.evidence and group.evidence.shared:
        say()
        one_group.print_evidence(group, run.via, _MAX_SHARED)


def _print_stages(run: Run) -> None:
    """Print the table of stages, except for several groups or communities: those fill the screen and have dozens."""
    if run.stages and run.group_count <= 1 and not run.overview:
        paragraph("Each stage removes the nodes and links that cannot be in a larger group:", "dim")
        print_table(["Stage", "Engine", "Nodes left", "Links left", "ms"], map(_stage_row, run.stages))


def _stage_row(stage: Stage) -> list[object]:
    return [stage.name, stage.engine, stage.nodes, stage.edges, round(1000 * stage.seconds, 1)]


def warn_about_graph(graph: NamedGraph, verbose: bool = False) -> None:
    if graph.edge_count == 0 and graph.scope is None:
        if all(tally.kept for tally in graph.tallies):  # otherwise a filter kept nothing, which is reported elsewhere
            cause = "--via, --min-shared and --max-via-degree" if graph.sharing else "the file, or the labels and types"
            warn(f"The graph has no links. Check {cause}{', and the filters' * bool(graph.tallies)}.")
    elif verbose and (graph.repeats or graph.loops):
        warn(f"The graph has {describe_graph(graph)}.")
    for tally in graph.tallies if verbose else ():
        warn(kept(tally))


def warn_about(answer: Answer) -> None:
    warn_about_graph(answer.graph)
    if answer.graph.edge_count and not all(group.connected for group in answer.groups):
        least = answer.question.definition.connected_from(answer.question.k)
        warn(f"A group is not connected, as can happen below {least} members. Try a smaller k, or --min-size {least}.")
