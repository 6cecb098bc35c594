"""What a command does with an answer after printing it: `--write` and `--report`."""

from pathlib import Path
from typing import TYPE_CHECKING

from kplex_graphdb.cli.outputs import Form, title_of
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.show.terminal.console import say, shown
from kplex_graphdb.show.terminal.progress_bar import with_progress

if TYPE_CHECKING:
    from kplex_graphdb.data.answer import Answer
    from kplex_graphdb.database.connection import Connection


def store_and_report(
    connection: "Connection | None",
    answer: "Answer",
    destination: Destination | None,
    form: Form,
    report: Path | None,
    file: str | None,
) -> None:
    title, is_stored = title_of(file), False
    try:
        if connection and destination:
            store_and_say(connection, answer, destination, form)
            title, is_stored = destination.name, True
    finally:  # write the report even if storing the run failed
        if report is not None:
            from kplex_graphdb.usecases.report import report_answer

            with_progress(lambda: report_answer(answer, title, is_stored, report))
            if form == "text":
                say(shown(f"Wrote {report}."))


def store_and_say(connection: "Connection", answer: "Answer", destination: Destination, form: Form = "text") -> None:
    from kplex_graphdb.usecases.write import write

    with_progress(lambda: write(connection, answer, destination))
    if form == "text":
        say(f"\nStored as the run {shown(destination.name)!r}.")
        if destination.property:
            value = "community" if answer.partition else "rank"
            say(
                f"Each member has its {value} in the property {shown(destination.property)!r}. "
                "Dropping the run removes it."
            )
