"""`kplex communities`."""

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


@grouped
def communities(
    *,
    file: File = None,
    question_options: Annotated[Options, Declared(Question, "communities")],
    write_options: Annotated[Options, Declared(Destination, "communities")],
    report: Report = None,
    json: Json = False,
    csv: Csv = False,
    projection: Annotated[Options, Declared(Projection, "communities")],
    filters: FilterOptions,
    server: ServerFlags,
    file_options: FileOptions,
) -> None:
    """Divide a graph into communities, each built around a k-plex (its core).

    Every node with a path to a core is put into exactly one community.

    \b
    Examples:
      kplex communities friends.csv --csv
      kplex communities --label Person --show name --write social \\
        --write-property community
    """
    question, destination, form = (
        question_from(question_options, "communities"),
        destination_from(write_options),
        form_of(json, csv),
    )
    check_report(report, file, "html", "graphml")
    with input_for(question, file, file_options, projection, filters, server, destination) as given:
        from kplex_graphdb.usecases.communities import partition_graph

        answer = with_progress(lambda: partition_graph(given.graph, question))
        _print(answer, form, suggestions.commands_for(destination, server, report))
        store_and_report(given.connection, answer, destination, form, report, file)


def _print(answer: "Answer", form: Form, commands: list[Command]) -> None:
    from kplex_graphdb.data.run import run_of
    from kplex_graphdb.show.communities import little_structure
    from kplex_graphdb.show.json_output import communities_as_json
    from kplex_graphdb.show.memberships import membership_table
    from kplex_graphdb.show.terminal.results import print_answer, warn_about_graph

    assert answer.partition is not None
    if form == "text":
        print_answer(answer, commands)
    else:
        print_json(communities_as_json(answer)) if form == "json" else print_csv(*membership_table(answer))
        if answer.partition.overview.little_structure:
            warn(little_structure(run_of(answer, ranks=[]), answer.partition.overview))
    warn_about_graph(answer.graph)
