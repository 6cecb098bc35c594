"""The result of `reduce`."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question
from kplex_graphdb.jobs.answer import Answer, Commands
from kplex_graphdb.show.graph_file import write_graph
from kplex_graphdb.show.json_output import left_out_as_json, size_as_json
from kplex_graphdb.show.sentences import kept
from kplex_graphdb.show.terminal.console import say, shown
from kplex_graphdb.show.terminal.graph import describe_graph


@dataclass(frozen=True, eq=False)
class Reduction(Answer):
    question: Question
    graph: NamedGraph
    reduced: NamedGraph
    output: Path | None = None  # the file that it was written to,
    names: Path | None = None  # and the file of its nodes' names, if that format numbers them

    def written_to(self, output: Path) -> Self:
        return replace(self, output=output, names=write_graph(self.reduced, output))

    def as_json(self) -> dict[str, Any]:
        before, after = size_as_json(self.graph), size_as_json(self.reduced)
        removed = {what: round(1 - after[what] / total, 4) if total else 0.0 for what, total in before.items()}
        wanted = {"model": self.question.model, "k": self.question.k, "min_size": self.question.min_size}
        files = {"output": str(self.output), "names": self.names and str(self.names)}
        return wanted | {"graph": before, "reduced": after, "removed": removed} | files | left_out_as_json(self.graph)

    def print(self, commands: Commands = ()) -> None:
        say(f"The graph has {describe_graph(self.graph)}.")
        for tally in self.graph.tallies:
            say(shown(kept(tally)))
        say("Removed {nodes:.1%} of the nodes and {edges:.1%} of the links.".format(**self.as_json()["removed"]))
        names = f", and the nodes' names to {self.names}" if self.names else ""
        say(shown(f"Wrote {describe_graph(self.reduced)} to {self.output}{names}."))
