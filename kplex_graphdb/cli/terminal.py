"""How the command waits for a job, and prints what comes of it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any, TypeVar

from kplex_graphdb.cli import suggestions
from kplex_graphdb.cli.inputs import Source
from kplex_graphdb.cli.options import Csv, Flags, Json, output_flag
from kplex_graphdb.cli.outputs import check_report
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.question import Question
from kplex_graphdb.errors import InputError
from kplex_graphdb.show.terminal.console import Command, print_csv, print_json, say, shown, warn
from kplex_graphdb.show.terminal.progress_bar import with_progress
from kplex_graphdb.usecases.answer import Audience, answer

T = TypeVar("T")


class Terminal(Audience):
    def __init__(self, json: bool = False, csv: bool = False) -> None:
        if json and csv:
            raise InputError("Choose one of --json and --csv.")
        self._json, self._is_for_people = json, not (json or csv)
        self._suggest: Callable[[bool], list[Command]] = lambda _: []

    def run(
        self, question: Question, source: Source, destination: Destination | None = None, report: Path | None = None
    ) -> None:
        if destination:
            question = question.for_storing()
            self._suggest = partial(suggestions.from_stored, destination.name, source.server)
        else:
            self._suggest = partial(suggestions.by_running_again, report)
        with source.opened() as opened:
            answer(question, opened, self, destination, report)

    def wait(self, work: Callable[[], T]) -> T:
        return with_progress(work)

    def show(self, answer: Any, is_interrupted: bool = False) -> None:
        if is_interrupted:
            warn("Interrupted: this is the best result so far. No run is stored and no report is written.")
        if self._is_for_people:
            answer.print([] if is_interrupted else self._suggest(getattr(answer, "has_evidence", False)))
        else:
            print_json(answer.as_json()) if self._json else print_csv(*answer.table())
        answer.warn(self._is_for_people)

    def stored(self, result: Any, destination: Destination) -> None:
        if self._is_for_people:
            say(f"\nStored as the run {shown(destination.name)!r}.")
        if self._is_for_people and destination.property:
            where = f"in the property {shown(destination.property)!r}"
            say(f"Each member has its {result.property_holds} {where}. Dropping the run removes it.")

    def reported(self, report: Path) -> None:
        if self._is_for_people:
            say(shown(f"Wrote {report}."))


@dataclass
class Outputs(Flags):
    """The output flags of a job whose answer is a `Result`."""

    report: Annotated[
        Path | None, output_flag("FILE", "Also write a report: FILE.html, or FILE.graphml for Gephi and Cytoscape.")
    ] = None
    json: Json = False
    csv: Csv = False

    def run(self, question: Question, source: Source, destination: Destination | None) -> None:
        terminal = Terminal(self.json, self.csv)
        check_report(self.report, source.file, "html", "graphml")
        terminal.run(question, source, destination, self.report)
