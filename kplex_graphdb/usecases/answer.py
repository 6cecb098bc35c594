"""Answer: read a graph, search it, and show, store and report the result."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import TooLargeError, refusal
from kplex_graphdb.jobs import search_for

if TYPE_CHECKING:  # `--help` imports this module, and needs neither NumPy nor the driver
    from kplex_graphdb.data.graph import NamedGraph
    from kplex_graphdb.database.connection import Connection
    from kplex_graphdb.jobs.answer import Search

T = TypeVar("T")


class FileSource(NamedTuple):
    path: str
    options: ReadOptions


class DatabaseSource(NamedTuple):
    connection: "Connection"
    projection: Projection


class Audience(Protocol):
    """A front end's part: waiting for the work, and telling the user."""

    def wait(self, work: Callable[[], T]) -> T: ...

    def follow(self, search: "Search[Any, Any]") -> Any:
        """Run the search, and return its answer."""
        return self.wait(search.solve)

    def show(self, answer: Any, is_interrupted: bool = False) -> None: ...

    def stored(self, result: Any, destination: Destination) -> None: ...

    def reported(self, report: Path) -> None: ...


def answer(
    question: Question,
    source: FileSource | DatabaseSource,
    audience: Audience,
    destination: Destination | None = None,
    report: Path | None = None,
) -> None:
    """On Ctrl-C, or at a size limit, the answer so far is shown, and nothing is stored or reported."""
    linking = source.options if isinstance(source, FileSource) else source.projection
    question.check_weights(linking.is_weighted, linking.weight)
    graph, question = audience.wait(lambda: _read(source, question, destination))
    search = search_for(graph, question)
    try:
        result = audience.follow(search)
    except KeyboardInterrupt:
        if (so_far := search.interrupt()) is not None:
            audience.show(so_far, is_interrupted=True)
        raise
    except TooLargeError as error:
        if error.result is not None:
            audience.show(error.result)
        raise
    audience.show(result)
    title, is_stored = Path(source.path).name if isinstance(source, FileSource) and source.path != "-" else None, False
    try:
        if destination and isinstance(source, DatabaseSource):
            from kplex_graphdb.usecases.runs import write

            audience.wait(lambda: write(source.connection, result, destination))
            audience.stored(result, destination)
            title, is_stored = destination.name, True
    finally:  # write the report even if storing the run failed
        if report is not None:
            audience.wait(lambda: result.write_report(report, title, is_stored))
            audience.reported(report)


def _read(
    source: FileSource | DatabaseSource, question: Question, destination: Destination | None
) -> tuple["NamedGraph", Question]:
    if isinstance(source, DatabaseSource):
        from kplex_graphdb.usecases.pull import pull_to_answer

        return pull_to_answer(*source, question, destination)
    if destination is not None:
        raise refusal("<name> needs a graph that is in Neo4j. Load the file there first with `kplex load`.")
    from kplex_graphdb.read.graph import read_file

    return read_file(*source), question
