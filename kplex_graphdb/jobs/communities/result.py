"""The result of `communities`."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.group import Group
from kplex_graphdb.errors import Message, mention
from kplex_graphdb.jobs.answer import Commands
from kplex_graphdb.jobs.communities import levels
from kplex_graphdb.jobs.communities.question import CommunitiesQuestion
from kplex_graphdb.jobs.communities.report import pack_communities
from kplex_graphdb.jobs.communities.stored import stored_rows
from kplex_graphdb.jobs.result import Result, Table
from kplex_graphdb.show.json_output import group_as_json, left_out_as_json, size_as_json
from kplex_graphdb.show.member_graph import Attribute, MemberGraph, ranks_of_members
from kplex_graphdb.show.report.contents import NameTable
from kplex_graphdb.show.report.sections import Section
from kplex_graphdb.show.terminal.console import shown, warn
from kplex_graphdb.show.terminal.overview import MAX_LISTED, print_with_names
from kplex_graphdb.show.terminal.tables import RightAligned
from kplex_graphdb.solve.communities.facts import CommunityFacts, Level
from kplex_graphdb.store.stored_run import Properties, StoredRun
from kplex_graphdb.store.write_parameters import StoredForm, stored_form


@dataclass(frozen=True, eq=False, kw_only=True)
class Partition(Result):
    """Disjoint communities. `groups` has their cores."""

    noun, group_noun, heading, property_holds = "community", "core", "Communities", "community"

    question: CommunitiesQuestion
    communities: list[CommunityFacts]  # by id
    community: NDArray[np.int32]  # each vertex's community id, or 0 if it has none
    assigned: float  # the share of nodes with a community
    modularity: float
    little_structure: bool  # whether a random graph with the same degrees divides about as well
    weighted_modularity: float | None = None  # if the graph has weights
    level: int = 1  # which level `communities` is, counted from the broadest
    level_counts: Sequence[int] = ()  # the number of communities in each level, if that is known
    levels: Sequence[Level] = ()  # all levels, if they were asked for. A run that was read back has none

    @cached_property
    def sizes(self) -> list[int]:
        return [community.size for community in self.communities]

    @property
    def covered(self) -> int:
        return sum(self.sizes)

    def deleted_of(self, present: int) -> int:
        return self.covered - present

    @property
    def is_several(self) -> bool:
        return bool(self.communities)

    def is_member(self) -> NDArray[np.bool_]:
        return self.community > 0

    def _members(self) -> Iterator[tuple[CommunityFacts, NDArray[np.int64]]]:
        return Level(self.communities, self.community).members()

    def asks(self) -> str:
        return "Which communities does this graph divide into?"

    def headline(self) -> str:
        number, nodes = len(self.communities), self.searched.node_count
        if not number:
            if self.question.min_size is None:
                return "No community was found, because the graph has no links."
            return f"No community was found, because no core of {self.question.min_size} members or more was found."
        share = "all" if self.covered == nodes else f"{self.covered:,} of the"
        return f"{number:,} communit{'y holds' if number == 1 else 'ies hold'} {share} {nodes:,} nodes."

    def meaning(self) -> str:
        if not self.communities:
            advice = Message("A core is a tight group, such as a triangle. Try a lower <min_size>.")
            return advice if self.searched.edge_count else ""
        text = (
            f"Each community is connected and has at least one core: a verified {self.question.k}-plex. "
            f"The cores are not proved the largest. The modularity is {self.modularity:.3f}"
        )
        text += "." if self.weighted_modularity is None else f", and {self.weighted_modularity:.3f} with the weights."
        text += " Nodes without a community have no path to any core." * (self.assigned < 1)
        return text + " The time limit cut the search short, so the division is rougher." * (not self.complete)

    def doubt(self) -> str:
        why = "a random graph with the same degrees divides about as well, so these communities may mean nothing"
        return f"There is little structure here: {why}." if self.little_structure else ""

    def about_list(self) -> str:
        return (
            "Conductance is the share of the members' links that leave a community. "
            "The lower it is, the better separated the community is."
        )

    def warn(self, is_for_people: bool) -> None:
        super().warn(is_for_people)
        if self.graph.unused_weight and self.communities:
            column, option = self.graph.unused_weight, mention("weight", self.graph.unused_weight)
            warn(Message("The numbers in {!r} were ignored. To use them as weights, add {}.", column, option))

    def _remarks(self) -> list[str]:
        return [self.doubt(), self.meaning(), self._about_levels()]

    def _about_levels(self) -> str:
        if len(self.level_counts) < 2:
            return "The graph has no other level." if self.question.levels and self.communities else ""
        *counts, last = (f"{count:,}" for count in self.level_counts)
        said = f"This is level {self.level} of {len(counts) + 1}. They have {', '.join(counts)} and {last} communities."
        return said if self.stored else said + Message(" Choose another with <level>.")

    def _print_found(self) -> None:
        first = self.communities[:MAX_LISTED]
        rows = [[c.id, RightAligned(f"{c.size:,}"), RightAligned(f"{c.conductance:.2f}"), len(c.cores)] for c in first]
        print_with_names(["Id", "Size", "Conductance", "Cores"], rows, list(map(_split_name, first)), "Community")

    def print(self, commands: Commands = ()) -> None:
        super().print(commands)
        if len(self.levels) > 1:
            rows = [[number, len(level.communities)] for number, level in enumerate(self.levels, 1)]
            largest = [_split_name(level.communities[0]) for level in self.levels]
            print_with_names(["Level", "Communities"], rows, largest, "The largest")

    @classmethod
    def in_list(cls, stored: Properties, size: int) -> list[Any]:
        return [stored.get("communityCount"), None, None]

    def each_community(self) -> Iterator[tuple[dict[str, Any], list[Group]]]:
        """Yield (JSON fields, cores) for each community."""
        for facts, members in self._members():
            names, cores = self.graph.names[members].tolist(), [self.by_rank[rank] for rank in facts.cores]
            fields = {"id": facts.id, "name": facts.name, "size": facts.size, "members": names}
            yield fields | {"edges": facts.edges, "conductance": facts.conductance}, cores

    def as_json(self) -> dict[str, Any]:
        return {
            "k": self.question.k,
            "complete": self.complete,
            "assigned": self.assigned,
            "modularity": self.modularity,
            "graph": size_as_json(self.graph),
            "communities": [
                fields | {"cores": [group_as_json(self.graph, core) for core in cores]}
                for fields, cores in self.each_community()
            ],
            "little_structure": self.little_structure,
            **left_out_as_json(self.graph),
            **({} if self.weighted_modularity is None else {"weighted_modularity": self.weighted_modularity}),
            **({"levels": levels.as_json(self)} if self.levels else {}),
        }

    def table(self) -> Table:
        def rows() -> Iterator[list[Any]]:
            in_core = self.is_in_group()
            for facts, members in self._members():
                columns = self.graph.names[members].tolist(), self.graph.captions_of(members), in_core[members].tolist()
                ids = (level.community[members].tolist() for level in self.levels)
                yield from ([facts.id, *row] for row in zip(*columns, *ids, strict=True))

        return ["communityId", "member", "caption", "inCore", *levels.column_names(self)], rows()

    def _attributes(self, members: MemberGraph) -> Mapping[str, Attribute]:
        cores = [own[0] if own else 0 for own in ranks_of_members(self, members)]
        communities = self.community[members.vertices].tolist()
        ids = (Attribute("int", level.community[members.vertices].tolist()) for level in self.levels)
        of_levels = dict(zip(levels.column_names(self), ids, strict=True))
        return {"community": Attribute("int", communities), "core": Attribute("int", cores), **of_levels}

    def _pack(self, section: Section, names: NameTable) -> dict[str, Any]:
        return pack_communities(self, section, names)

    def dashboard_page(self) -> str:
        return "Communities"

    def for_procedure(self) -> tuple[dict[str, Any], list[Any]]:
        """Each community is sent as two lists: the members of its cores, then its other members.

        With levels, those are the communities of the finest level, and `paths` has the ids of each in all levels.
        """
        in_core, summary = self.is_in_group(), self._summary()
        parts = [members for _, members in (self.levels[-1].members() if self.levels else self._members())]
        if self.levels:
            parts.sort(key=lambda members: self.community[members[0]])
            paths = [[level.community[members[0]] for level in self.levels] for members in parts]
            summary |= {"level": self.level, "paths": paths}
        return summary, [each[in_core[each] == kind] for each in parts for kind in (True, False)]

    def _summary(self) -> Properties:
        shares = {
            "assigned": self.assigned,
            "modularity": self.modularity,
            "weightedModularity": self.weighted_modularity,
        }
        return {"communityCount": len(self.communities), **shares, "complete": self.complete}

    def stored_form(self, destination: Destination) -> StoredForm:
        own = self._summary() | {"littleStructure": self.little_structure, "memberLabel": False}
        own |= {"minSize": self.question.least_size}
        own |= {"level": self.level, "levelCounts": list(self.level_counts)} if self.levels else {}
        return stored_form(self, destination, own, {}) | stored_rows(self)

    @classmethod
    def _from_stored(cls, stored: StoredRun, /, **common: Any) -> Self:
        community, cores = np.zeros(common["graph"].node_count, np.int32), defaultdict(list)
        community[: len(stored.members.communities)] = stored.members.communities
        for core, group in zip(stored.groups, common["groups"], strict=True):
            community[group.present] = number = core.properties.get("communityId", 0)
            cores[number].append(core.properties["rank"])
        return cls(
            **common,
            communities=[CommunityFacts(**each, cores=cores[each["id"]]) for each in stored.own or ()],
            community=community,
            assigned=stored.properties["assigned"],
            modularity=stored.properties["modularity"],
            little_structure=stored.properties.get("littleStructure", False),
            weighted_modularity=stored.properties.get("weightedModularity"),
            level=stored.properties.get("level", 1),
            level_counts=stored.properties.get("levelCounts", ()),
        )


def _split_name(community: CommunityFacts) -> tuple[list[str], int]:
    """Split a community's name, such as `Ann, Bo and 40 more`, into (["Ann", "Bo"], 42).

    A name that cannot be split safely, as when a member's own name has a comma, is returned whole with a total of 1.
    """
    members = shown(community.name).removesuffix(f" and {community.size - 2:,} more").split(", ")
    return (members, community.size) if len(members) == 2 < community.size else ([shown(community.name)], 1)
