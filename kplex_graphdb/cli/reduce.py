"""`kplex reduce`."""

from pathlib import Path
from typing import Annotated

from kplex_graphdb.cli.answers import describe_graph
from kplex_graphdb.cli.options import (
    File,
    FileFlags,
    Json,
    K,
    Model,
    ProjectionFlags,
    ServerFlags,
    Threads,
    grouped,
    output_flag,
    question_flag,
)
from kplex_graphdb.cli.sources import check_output, input_for
from kplex_graphdb.cli.terminal import print_json, say, shown, watched
from kplex_graphdb.question import Question


@grouped
def reduce(
    *,
    file: File = None,
    k: K,
    min_size: Annotated[int, question_flag("Q", "Keep every group of at least Q members.")],
    model: Model = "plex",
    threads: Threads = None,
    output: Annotated[Path, output_flag("OUT", ".graphml, .clq, .mtx, .graph, .csv, .tsv or .edges", "-o", "--output")],
    json: Json = False,
    projection: ProjectionFlags,
    server: ServerFlags,
    file_flags: FileFlags,
) -> None:
    """Write the part of a graph that can hold a large group, to feed another solver.

    \b
    Example:
      kplex reduce friends.csv -k 2 --min-size 10 -o core.graphml
    """
    from kplex_graphdb.formats.write import write_graph, writer_for

    question = Question(mode="reduce", k=k, model=model, min_size=min_size, threads=threads)
    writer_for(output)
    check_output(output, file)
    with input_for(question, file, file_flags, projection, server) as (graph, *_):
        from kplex_graphdb.solve.reduce import reduce as reduce_graph

        left = watched(lambda: reduce_graph(graph, k, min_size=min_size, model=model, threads=threads))
    names = watched(lambda: write_graph(left, output))
    before, after = ({"nodes": part.node_count, "edges": part.edge_count} for part in (graph, left))
    removed = {what: round(1 - after[what] / total, 4) if total else 0.0 for what, total in before.items()}
    if json:
        files = {"output": str(output), "names": names and str(names)}
        print_json(
            {
                "model": model,
                "k": k,
                "min_size": min_size,
                "graph": before,
                "reduced": after,
                "removed": removed,
                **files,
            }
        )
        return
    say(f"The graph has {describe_graph(graph)}.")
    say(f"Removed {removed['nodes']:.1%} of the nodes and {removed['edges']:.1%} of the edges.")
    say(shown(f"Wrote {describe_graph(left)} to {output}" + (f", and the nodes' names to {names}." if names else ".")))
