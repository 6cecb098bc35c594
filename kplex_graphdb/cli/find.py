"""`kplex find`."""

from typing import TYPE_CHECKING, Annotated

from kplex_graphdb.cli import answers
from kplex_graphdb.cli.options import (
    File,
    FileFlags,
    Json,
    MinSize,
    ProjectionFlags,
    ServerFlags,
    Threads,
    TimeLimit,
    Write,
    grouped,
    question_flag,
)
from kplex_graphdb.cli.sources import graph_from
from kplex_graphdb.cli.terminal import print_json, say, shown, warn, watched
from kplex_graphdb.question import Question

if TYPE_CHECKING:
    from kplex_graphdb.graph import Graph
    from kplex_graphdb.result import Result


@grouped
def find(
    *,
    file: File = None,
    k: Annotated[int, question_flag("K", "Each member may miss K members, itself counted; 1 is a clique.", "-k")],
    min_size: MinSize = None,
    time_limit: TimeLimit = None,
    threads: Threads = None,
    write: Write = None,
    json: Json = False,
    projection: ProjectionFlags,
    server: ServerFlags,
    file_flags: FileFlags,
) -> None:
    """Find the largest k-plex, and prove that none is larger.

    \b
    Examples:
      kplex find --label Person --rel-type KNOWS --show name -k 3 --write core
      kplex find friends.csv -k 2 --time-limit 60 --json
    """
    question = Question(k, min_size, time_limit, threads)
    with graph_from(file, file_flags, projection, server, write) as (graph, database):
        result = search_and_print(graph, question, json)
        if database is not None and write is not None:
            watched(lambda: database.write(result, write))
            if not json:
                say(f"\nStored as the run {shown(write)!r}.")


def search_and_print(graph: "Graph", question: Question, json: bool) -> "Result":
    """On Ctrl-C, print the best group so far before leaving."""
    from kplex_graphdb.solve.find import Finding

    finding = Finding(graph, question)
    try:
        result = watched(finding.run)
    except KeyboardInterrupt:
        finding.record.cancel()
        warn("Interrupted: this is the best so far, and nothing is written.")
        _print(finding.result(), json)
        raise
    _print(result, json)
    return result


def _print(result: "Result", json: bool) -> None:
    if json:
        print_json(result.to_dict())
    else:
        answers.print_result(result)
    answers.warn_about(result)
