"""Prints what is known of the graph that was searched: its size, what was left out of it, and how it shrank."""

from collections.abc import Sequence

from kplex_graphdb.data.graph import GraphFacts, NamedGraph
from kplex_graphdb.data.search_state import Stage
from kplex_graphdb.errors import Message
from kplex_graphdb.show import evidence
from kplex_graphdb.show.sentences import count, kept
from kplex_graphdb.show.terminal.console import paragraph, warn
from kplex_graphdb.show.terminal.tables import print_table


def describe_graph(graph: NamedGraph) -> str:
    text = f"{count(graph.node_count, 'node')} and {count(graph.edge_count, 'link')}"
    dropped = ((graph.repeats, "repeated or reversed link"), (graph.loops, "loop"))
    listed = " and ".join(count(number, noun) for number, noun in dropped if number)
    return f"{text}, after dropping {listed}" if listed else text


def print_left_out(graph: GraphFacts) -> None:
    for line in [evidence.skipped(graph.via), *map(kept, graph.tallies)]:
        paragraph(line)


def print_stages(stages: Sequence[Stage]) -> None:
    paragraph("Each stage removes the nodes and links that cannot be in a larger group:", "dim")
    rows = ([each.name, each.engine, each.nodes, each.edges, round(1000 * each.seconds, 1)] for each in stages)
    print_table(["Stage", "Engine", "Nodes left", "Links left", "ms"], rows)


def warn_about_graph(graph: NamedGraph, verbose: bool = False) -> None:
    if graph.edge_count == 0 and graph.scope is None:
        if all(tally.kept for tally in graph.tallies):  # otherwise a filter kept nothing, which is reported elsewhere
            of_via = Message("<via>, <min_shared> and <max_via_degree>")
            cause = of_via if graph.sharing else "the file, or the labels and types"
            warn(Message("The graph has no links. Check {}{}.", cause, ", and the filters" * bool(graph.tallies)))
    elif verbose and (graph.repeats or graph.loops):
        warn(f"The graph has {describe_graph(graph)}.")
    for tally in graph.tallies if verbose else ():
        warn(kept(tally))
