"""`kplex find`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

from kplex_graphdb.cli import suggestions
from kplex_graphdb.cli.inputs import destination_from, input_for, question_from
from kplex_graphdb.cli.options import (
    Csv,
    Declared,
    File,
    FileOptions,
    FilterOptions,
    Json,
    Options,
    Report,
    ServerFlags,
    grouped,
)
from kplex_graphdb.cli.outputs import Form, check_report, form_of
from kplex_graphdb.cli.storing import store_and_report
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.show.terminal.console import Command, print_csv, print_json, warn
from kplex_graphdb.show.terminal.progress_bar import with_progress

if TYPE_CHECKING:
    from kplex_graphdb.data.answer import Answer
    from kplex_graphdb.data.graph import NamedGraph


@grouped
def find(
    *,
    file: File = None,
    question_options: Annotated[Options, Declared(Question, "find")],
    write_options: Annotated[Options, Declared(Destination, "find")],
    report: Report = None,
    json: Json = False,
    csv: Csv = False,
    projection: Annotated[Options, Declared(Projection, "find")],
    filters: FilterOptions,
    server: ServerFlags,
    file_options: FileOptions,
) -> None:
    """Find the largest k-plex, and prove that none is larger.

    A k-plex is a group in which each member is linked to all but at most k-1 of the others.

    \b
    Examples:
      kplex find --label Person --rel-type KNOWS --show name -k 3 --write core
      kplex find friends.csv -k 2 --time-limit 60 --json
      kplex find ratings.csv --rel-where 'rating >= 5' --mutual -k 2
      kplex find --label Account --via Phone --via Device --key id -k 2 \\
        --top 10 --write rings
      kplex find accounts.csv --key account --via phone --via email -k 2 \\
        --top all --csv
    """
    question, destination, form = (
        question_from(question_options, "find"),
        destination_from(write_options),
        form_of(json, csv),
    )
    check_report(report, file, "html", "graphml")
    with input_for(question, file, file_options, projection, filters, server, destination) as given:
        commands = suggestions.commands_for(destination, server, report, has_evidence=bool(given.graph.sharing))
        answer = solve_and_print(given.graph, given.question, form, commands)
        store_and_report(given.connection, answer, destination, form, report, file)


def solve_and_print(
    graph: "NamedGraph", question: Question, form: Form = "text", commands: Sequence[Command] = ()
) -> "Answer":
    """Solve the question and print the answer. On Ctrl-C, print the best group so far and raise again."""
    from kplex_graphdb.usecases.find import Solver

    solver = Solver(graph, question)
    try:
        answer = with_progress(solver.solve)
    except KeyboardInterrupt:
        solver.state.cancel()
        warn("Interrupted: this is the best result so far. No run is stored and no report is written.")
        _print(solver.answer(), form)
        raise
    _print(answer, form, commands)
    return answer


def _print(answer: "Answer", form: Form, commands: Sequence[Command] = ()) -> None:
    from kplex_graphdb.show.json_output import answer_as_json
    from kplex_graphdb.show.memberships import membership_table
    from kplex_graphdb.show.terminal.results import print_answer, warn_about

    if form == "json":
        print_json(answer_as_json(answer))
    elif form == "csv":
        print_csv(*membership_table(answer))
    else:
        print_answer(answer, commands)
    warn_about(answer)
