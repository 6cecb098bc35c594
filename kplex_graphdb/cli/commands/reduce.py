"""`kplex reduce`."""

from pathlib import Path
from typing import Annotated

from kplex_graphdb.cli.inputs import input_for, question_from
from kplex_graphdb.cli.options import (
    Declared,
    File,
    FileOptions,
    FilterOptions,
    Json,
    Options,
    ServerFlags,
    grouped,
    output_flag,
)
from kplex_graphdb.cli.outputs import check_output
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.show.sentences import kept
from kplex_graphdb.show.terminal.console import print_json, say, shown
from kplex_graphdb.show.terminal.progress_bar import with_progress


@grouped
def reduce(
    *,
    file: File = None,
    question_options: Annotated[Options, Declared(Question, "reduce")],
    output: Annotated[
        Path,
        output_flag(
            "OUT",
            "The file to write. Its extension sets the format: .graphml, .clq, .mtx, .graph, .csv, .tsv or .edges.",
            "-o",
            "--output",
        ),
    ],
    json: Json = False,
    projection: Annotated[Options, Declared(Projection, "reduce")],
    filters: FilterOptions,
    server: ServerFlags,
    file_options: FileOptions,
) -> None:
    """Shrink a graph for another solver, keeping every group of --min-size or more.

    It removes nodes and links that cannot be in such a group, and writes the remaining graph to a file.

    \b
    Example:
      kplex reduce friends.csv -k 2 --min-size 10 -o core.graphml
    """
    from kplex_graphdb.show.graph_file import write_graph, writer_for
    from kplex_graphdb.show.json_output import left_out_as_json, size_as_json
    from kplex_graphdb.show.terminal.results import describe_graph

    question = question_from(question_options, "reduce")
    writer_for(output)
    check_output(output, file)
    with input_for(question, file, file_options, projection, filters, server) as (graph, _, _):
        from kplex_graphdb.usecases.reduce import reduce_graph

        left = with_progress(lambda: reduce_graph(graph, question))
    names = with_progress(lambda: write_graph(left, output))
    before, after = size_as_json(graph), size_as_json(left)
    removed = {what: round(1 - after[what] / total, 4) if total else 0.0 for what, total in before.items()}
    if json:
        wanted = {"model": question.model, "k": question.k, "min_size": question.min_size}
        files = {"output": str(output), "names": names and str(names)}
        sizes = {"graph": before, "reduced": after, "removed": removed}
        print_json(wanted | sizes | files | left_out_as_json(graph))
        return
    say(f"The graph has {describe_graph(graph)}.")
    for tally in graph.tallies:
        say(shown(kept(tally)))
    say(f"Removed {removed['nodes']:.1%} of the nodes and {removed['edges']:.1%} of the links.")
    say(shown(f"Wrote {describe_graph(left)} to {output}" + (f", and the nodes' names to {names}." if names else ".")))
