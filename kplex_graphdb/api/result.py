"""What a search returns."""

import html
from copy import copy
from dataclasses import asdict, dataclass, field
from typing import Any

from kplex_graphdb.graph import Csr, Graph
from kplex_graphdb.question import Question

_FRAME = "width: 100%; height: 860px; border: 0"


@dataclass(frozen=True)
class Group:
    """One group: its members' names, the edges among them, and whether those join them all.

    >>> from kplex_graphdb import Graph, find
    >>> find(Graph.from_edges([("a", "b"), ("b", "c")]), k=2).groups[0]
    Group(size=3, members=['a', 'b', 'c'], edges=2, density=0.6667, connected=True)
    """

    size: int
    members: list[Any]
    edges: int
    density: float
    connected: bool
    captions: list[Any] | None = field(repr=False)  # each member's `show` property, if one was pulled
    _vertices: list[int] = field(repr=False, compare=False)  # the members' positions in the graph
    _linked: Csr = field(repr=False, compare=False)  # the edges among them, by their indexes

    def to_dict(self) -> dict[str, Any]:
        """The group as it appears in JSON."""
        names = ("size", "members", "captions", "edges", "density", "connected")
        return {name: copy(value) for name in names if (value := getattr(self, name)) is not None}

    def _missing(self, index: int) -> list[int]:
        """The indexes of the other members that this one is not linked to."""
        return sorted(set(range(self.size)).difference(self._linked.row(index).tolist(), [index]))


@dataclass(frozen=True)
class Stage:
    """One step of the pipeline, and the size of the graph that it left."""

    name: str
    engine: str
    seconds: float
    nodes: int
    edges: int


@dataclass(frozen=True)
class Result:
    """The answer of `find`. If `optimal` is true, no larger group exists.

    Otherwise the time ran out, and the largest group has at most `upper_bound` members.

    >>> from kplex_graphdb import Graph, find
    >>> result = find(Graph.from_edges([("a", "b"), ("b", "c")]), k=2)
    >>> result.size, result.members, result.optimal, result.upper_bound
    (3, ['a', 'b', 'c'], True, 3)
    """

    groups: list[Group]
    optimal: bool
    upper_bound: int
    branches: int
    stages: list[Stage] = field(repr=False)
    _question: Question = field(repr=False)
    _graph: Graph = field(repr=False, compare=False)

    @property
    def model(self) -> str:
        """The kind of group that was sought."""
        return self._question.model

    @property
    def k(self) -> int:
        """The k that was asked for."""
        return self._question.k

    @property
    def size(self) -> int:
        """The size of the first group, or zero if there is none."""
        return self.groups[0].size if self.groups else 0

    @property
    def members(self) -> list[Any]:
        """The members of the first group."""
        return self.groups[0].members if self.groups else []

    def to_dict(self) -> dict[str, Any]:
        """The result as `kplex find --json` prints it."""
        graph = self._graph
        return {
            "model": self.model,
            "k": self.k,
            "size": self.size,
            "optimal": self.optimal,
            "upper_bound": self.upper_bound,
            "groups": [group.to_dict() for group in self.groups],
            "graph": {"nodes": graph.node_count, "edges": graph.edge_count},
            "dropped": {"loops": graph._loops, "repeats": graph._repeats},
            "branches": self.branches,
            "stages": [asdict(stage) for stage in self.stages],
        }

    def _repr_html_(self) -> str:
        """In a notebook, the report. A frame keeps its styles and the notebook's apart."""
        from kplex_graphdb.report.page import render
        from kplex_graphdb.report.runs import from_result

        page = html.escape(render([from_result(self)]))
        return f'<iframe title="Tightest groups" sandbox="allow-scripts" srcdoc="{page}" style="{_FRAME}"></iframe>'

    def _as_run(self, most_groups: int | None = None, most_members: int | None = None) -> dict[str, Any]:
        """The result under the names of the stored format, which is how it is stored, printed and drawn."""
        question, finding = self._question, self._question.mode == "find"
        run = {
            "mode": question.mode,
            "model": question.model,
            "k": question.k,
            "algorithm": question.algorithm if finding else None,
            "minSize": question.min_size,
            "containing": list(question.containing) or None,
            "top": question.top,
            "overlap": None if question.top is None else question.overlap or 0,
            "optimal": self.optimal if finding else None,
            "complete": None if finding else self.optimal,
            "upperBound": self.upper_bound if finding else None,
            "size": self.size,
            "groupCount": len(self.groups),
            "nodeCount": self._graph.node_count,
            "relationshipCount": self._graph.edge_count,
            "computeMillis": round(1000 * sum(stage.seconds for stage in self.stages)),
            "stages": [asdict(stage) for stage in self.stages],
            "groups": [self._as_stored(rank, most_members) for rank in range(1, len(self.groups[:most_groups]) + 1)],
        }
        return {name: value for name, value in run.items() if value is not None}

    def _as_stored(self, rank: int, most_members: int | None) -> dict[str, Any]:
        group, question = self.groups[rank - 1], self._question
        dense = question.definition.gaps is not None  # few links are missing, so those are listed
        members = [
            {
                "index": index,
                "innerDegree": len(group._linked.row(index)),
                "anchor": name in question.containing,
                **({"missing": group._missing(index)} if dense else {"linked": group._linked.row(index).tolist()}),
                "member": name,
                "caption": group.captions[index] if group.captions else None,
            }
            for index, name in enumerate(group.members[:most_members])
        ]
        stored = {name: getattr(group, name) for name in ("size", "edges", "density", "connected")}
        if question.mode == "find":  # a later group is there only if it is proved
            stored["optimal"] = self.upper_bound == self.size
        return {"rank": rank, **stored, "members": members}
