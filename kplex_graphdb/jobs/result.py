"""A result: an answer that can be stored, read back and drawn. Each such job says here how."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, ClassVar, Self

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.run import Run
from kplex_graphdb.data.search_state import Stop
from kplex_graphdb.errors import Message
from kplex_graphdb.jobs import question_type
from kplex_graphdb.jobs.answer import Answer, Commands
from kplex_graphdb.show import sentences
from kplex_graphdb.show.member_graph import Attribute, MemberGraph
from kplex_graphdb.show.report.contents import NameTable
from kplex_graphdb.show.report.sections import Fringes, Section, fringes_in_graph
from kplex_graphdb.show.terminal import overview
from kplex_graphdb.show.terminal.console import paragraph, print_command, say, warn
from kplex_graphdb.show.terminal.graph import print_left_out, warn_about_graph
from kplex_graphdb.show.terminal.group import is_cut_short
from kplex_graphdb.store.stored_run import Properties, StoredRun
from kplex_graphdb.store.write_parameters import StoredForm
from kplex_graphdb.support.output_files import replacing

Table = tuple[list[str], Iterable[list[Any]]]  # the names of the columns, and the rows
_HOW_TO_SEE_NAMES = Message(
    "Members are shown by their element ids. To see names, add <key> PROPERTY or <show> PROPERTY."
)


class Result(Run, Answer):
    noun: ClassVar[str]  # for one of the things that it found
    group_noun: ClassVar[str] = "group"  # for one of its `groups`
    heading: ClassVar[str] = "Tightest groups"  # of its report
    property_holds: ClassVar[str]  # what `--write-property` gets
    complete_as: ClassVar[str] = "complete"  # the stored property that holds `complete`

    # Its sentences, for the terminal and the report. Those that are not abstract may be empty.

    @abstractmethod
    def asks(self) -> str:
        """The question, as a plain sentence."""

    @abstractmethod
    def headline(self) -> str:
        """What was found, and whether it is proved."""

    def badge(self) -> str:
        return "✓ Complete" if self.complete else "≈ Cut short"

    def doubt(self) -> str:
        """A reason not to trust it."""
        return ""

    def meaning(self) -> str:
        return ""

    def about_list(self) -> str:
        """The note above the report's list of what was found."""
        return ""

    def about_stages(self) -> str:
        return ""

    @property
    @abstractmethod
    def covered(self) -> int:
        """How many distinct nodes were members at the time of the search."""

    @abstractmethod
    def deleted_of(self, present: int) -> int:
        """How many members have been deleted since, if this many distinct ones are left."""

    @property
    def is_several(self) -> bool:
        """Whether it is shown as a list, and not as one group."""
        return len(self.sizes) > 1

    # How it is printed.

    def print(self, commands: Commands = ()) -> None:
        number, projection = len(self.sizes), self.searched.projection
        paragraph(self.headline(), "bold")
        print_left_out(self.searched)
        for remark in self._remarks():
            paragraph(remark)
        if number > overview.MAX_LISTED:
            overview.print_sizes(self.sizes, self.noun)
        if number:
            self._print_found()
        if (more := number - overview.MAX_LISTED) > 0:
            say(f"  ... and {sentences.count(more, 'more ' + self.noun)}.")
        if number and projection and not (projection.key or projection.show):
            paragraph(_HOW_TO_SEE_NAMES, "dim")
        if commands and number and (self.is_several or is_cut_short(self.groups[0])):
            say("\nTo see the full result:")
            for command in commands:
                print_command(command)
        if self.stored:
            size = f"{self.searched.node_count:,} nodes and {self.searched.edge_count:,} links"
            say(f"\nStored at {str(self.stored.created_at)[:19]}, from {size}.")

    def warn(self, is_for_people: bool) -> None:
        if self.doubt() and not is_for_people:
            warn(self.doubt())
        warn_about_graph(self.graph)

    @abstractmethod
    def _remarks(self) -> list[str]:
        """The sentences between the headline and the table."""

    @abstractmethod
    def _print_found(self) -> None: ...

    @classmethod
    def in_list(cls, stored: Properties, size: int) -> list[Any]:
        """The cells Groups, Size and Proved of `kplex runs list`."""
        return [stored.get("groupCount"), size, "yes" if stored.get(cls.complete_as) else "no"]

    # How it is exported.

    @abstractmethod
    def table(self) -> Table:
        """A row for each membership, as `kplex query members` has it."""

    @abstractmethod
    def _attributes(self, members: MemberGraph) -> Mapping[str, Attribute]:
        """The members' attributes in GraphML."""

    @abstractmethod
    def _pack(self, section: Section, names: NameTable) -> dict[str, Any]:
        """The tables that the report's script draws."""

    @abstractmethod
    def dashboard_page(self) -> str: ...

    def section(self, title: str | None = None, is_stored: bool = False, fringes: Fringes | None = None) -> Section:
        """Its part of a report. A result that was read back needs `fringes`, since its graph has only the members."""
        fringes = fringes_in_graph(self) if fringes is None else fringes
        return Section(self, title, is_stored, MemberGraph(self), fringes, self._pack)

    def graphml(self) -> Iterable[str]:
        from kplex_graphdb.show.graphml import graphml  # XML is slow to import

        return graphml(self, members := MemberGraph(self), self._attributes(members))

    def write_report(self, path: Path, title: str | None = None, is_stored: bool = False) -> None:
        from kplex_graphdb.show.report.page import render

        with replacing(path) as file:
            is_graphml = path.suffix.lower() == ".graphml"
            file.writelines(self.graphml() if is_graphml else [render([self.section(title, is_stored)])])

    # How it is stored, and read back.

    @abstractmethod
    def stored_form(self, destination: Destination) -> StoredForm: ...

    @classmethod
    @abstractmethod
    def _from_stored(cls, stored: StoredRun, /, **common: Any) -> Self:
        """Make the result from the fields of `Run`, and its own."""

    @classmethod
    def from_stored(cls, stored: StoredRun) -> Self:
        graph, groups = stored.graph_and_groups()
        return cls._from_stored(
            stored,
            question=question_type(stored.properties["mode"]).from_stored(stored.properties),
            graph=graph,
            groups=groups,
            stop=Stop.FINISHED if stored.properties[cls.complete_as] else Stop.UNRECORDED,
            stages=stored.stages(),
            stored=stored.facts(),
        )
