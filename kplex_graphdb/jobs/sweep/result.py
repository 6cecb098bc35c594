"""The result of `sweep`, and the k that it suggests."""

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.jobs.answer import Answer, Commands
from kplex_graphdb.jobs.find.result import LargestGroups
from kplex_graphdb.show.sentences import percent
from kplex_graphdb.show.terminal.console import paragraph, say
from kplex_graphdb.show.terminal.graph import describe_graph, print_left_out, warn_about_graph
from kplex_graphdb.show.terminal.tables import RightAligned, print_table
from kplex_graphdb.support.output_files import replacing

_MIN_GAIN = 0.05  # a higher k must enlarge the group by at least this fraction
_MIN_DENSITY = 0.8
_UNPROVED = "The search ended before this size or the next ones were proved, so a higher k may be better."


@dataclass(frozen=True, eq=False)
class Sweep(Answer):
    graph: NamedGraph
    answers: list[LargestGroups]  # for k = 1, 2 and so on
    stop_reason: str  # a sentence on why the sweep stopped at its last k

    def _with_shared(self) -> list[tuple[LargestGroups, int | None]]:
        """Each answer, and how many members its group shares with the group for k - 1. None for the first k."""
        groups = [set(answer.groups[0].vertices) for answer in self.answers]
        return [(each, len(groups[at] & groups[at - 1]) if at else None) for at, each in enumerate(self.answers)]

    def as_json(self) -> dict[str, Any]:
        k, reason = suggestion(self.answers)
        results = [answer.as_json() | {"shared_with_last": shared} for answer, shared in self._with_shared()]
        return {"suggested_k": k, "reason": reason, "results": results}

    def print(self, commands: Commands = ()) -> None:
        def row(answer: LargestGroups, shared: int | None) -> list[Any]:
            proved = "yes" if answer.complete else f"no, at most {answer.upper_bound:,}"
            density = RightAligned(percent(answer.groups[0].edges, answer.groups[0].pairs))
            return [answer.question.k, answer.size, proved, density, shared]

        paragraph("Try k = {}. {}".format(*suggestion(self.answers)), "bold")
        if self.answers:
            print_left_out(self.graph.facts())
        say()
        rows = itertools.starmap(row, self._with_shared())
        print_table(["k", "Members", "Proved", "Density", "Shared with k - 1"], rows)
        say()
        paragraph(self.stop_reason)
        paragraph(f"The graph has {describe_graph(self.graph)}." * bool(self.answers))

    def warn(self, is_for_people: bool) -> None:
        warn_about_graph(self.graph)

    def write_report(self, path: Path, title: str | None = None, is_stored: bool = False) -> None:
        from kplex_graphdb.show.report.page import Advice, render

        k, reason = suggestion(self.answers)
        sections = [answer.section(f"k = {answer.question.k}") for answer in self.answers]
        with replacing(path) as file:
            file.write(render(sections, Advice(k, reason + " " + self.stop_reason, title)))


def suggestion(answers: list[LargestGroups]) -> tuple[int, str]:
    """The suggested k, and the reason as text.

    A higher k often adds one member by chance, so a step counts only if it adds at least two. The choice is final after
    two steps in a row that do not count, or at the first unproved result.
    """
    k, growth = 1, ""
    for before, answer in itertools.pairwise(answers):
        if answer.question.k > k + 2 or not before.complete:
            break
        gain, density = answer.size - before.size, answer.groups[0].density
        if gain >= max(2, _MIN_GAIN * before.size) and density >= _MIN_DENSITY:
            k = answer.question.k
            growth = f"At k = {k} the group grows from {before.size:,} to {answer.size:,} members"
            growth += f", and has {density:.0%} of its possible links. "
    if len(answers) <= k:
        return k, growth + "No higher k has a result to compare it with."
    if not all(answer.complete for answer in answers[: k + 2]):
        return k, growth + _UNPROVED
    return k, growth + "The next values of k add too few members, or make the group too sparse."
