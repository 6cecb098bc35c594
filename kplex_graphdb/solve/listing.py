"""`enumerate_plexes` and `count_plexes`: every maximal k-plex of at least a given size."""

from collections import defaultdict
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.errors import TimeLimitError
from kplex_graphdb.question import Question
from kplex_graphdb.result import Result
from kplex_graphdb.search.csr import Vertices
from kplex_graphdb.search.level import COUNT, STORE
from kplex_graphdb.search.models.plex.listing import gather_with_earlier, list_plexes
from kplex_graphdb.search.worker import MatrixWorker
from kplex_graphdb.solve.check import ListingCheck, described
from kplex_graphdb.solve.crew import Team
from kplex_graphdb.solve.inputs import graph_for
from kplex_graphdb.solve.part import Part
from kplex_graphdb.solve.peelers import peeler_for
from kplex_graphdb.solve.record import Record
from kplex_graphdb.solve.teams import NewTeam, teams_for

Table = NDArray[np.uint32]  # groups of one size, a row each
_SLICES_PER_LOOK = 32


def enumerate_plexes(
    graph: Any,
    k: int,
    *,
    min_size: int | None = None,
    limit: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    scheduler: Any = None,
) -> Iterator[list[Any]]:
    """Yield the members of every maximal k-plex, each once, in no fixed order. It is lazy.

    Args:
        graph: A `Graph`, a NetworkX graph, a SciPy sparse array or a `graphblas.Matrix`.
        k: Each member may miss k members, itself counted.
        min_size: Nothing smaller is wanted; max(3, 2k - 1) by default.
        limit: Stop after so many groups.
        time_limit: Seconds from the first request, after which `TimeLimitError` is raised.
        threads: The most threads to use; all cores by default. With 1, the order repeats.
        scheduler: A Dask scheduler's address, or your own `distributed.Client`, to search on a cluster.

    >>> from kplex_graphdb import Graph
    >>> sorted(enumerate_plexes(Graph.from_edges([(1, 2), (2, 3), (3, 4)]), k=2))
    [[1, 2, 3], [2, 3, 4]]
    """
    question = Question(
        mode="enumerate",
        k=k,
        min_size=min_size,
        limit=limit,
        time_limit=time_limit,
        threads=threads,
        scheduler=scheduler,
    )
    listing = Listing(graph, question)

    def members() -> Iterator[list[Any]]:
        with closing(listing.tables()) as tables:
            for table in tables:
                yield from listing.names(table)
                if listing.count == limit:
                    return
        listing.require_complete()

    return members()


def count_plexes(
    graph: Any,
    k: int,
    *,
    min_size: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    scheduler: Any = None,
) -> int:
    """Count what `enumerate_plexes` would yield. If the time runs out, `TimeLimitError` is raised.

    >>> from kplex_graphdb import Graph
    >>> count_plexes(Graph.from_edges([(1, 2), (2, 3), (3, 4)]), k=2)
    2
    """
    listing = Listing(
        graph,
        Question(mode="enumerate", k=k, min_size=min_size, time_limit=time_limit, threads=threads, scheduler=scheduler),
    )
    listing.count_all()
    listing.require_complete()
    return listing.count


class Listing:
    """One listing. Another thread may read `count` and cancel the record while it runs."""

    def __init__(self, graph: Any, question: Question) -> None:
        self._graph, self._question = graph_for(graph, question), question
        self.record = Record(question, self._graph)
        self.count = 0
        self.complete = False

    def require_complete(self) -> None:
        if not self.complete:
            raise TimeLimitError(f"The time ran out, or the cluster was lost, after {self.count:,} groups.")

    def names(self, table: Table) -> list[list[Any]]:
        return self._graph._names[table].tolist()

    def tables(self) -> Generator[Table, None, None]:
        """The groups as positions in the graph, up to the limit. It stops on seeing that there are more."""
        limit, check = self._question.limit, None
        with teams_for(self.record) as new_team, closing(self._search(STORE, new_team)) as steps:
            for part, team in steps:
                for _ in range(len(team.found)):  # not until it is empty: helpers keep filling it
                    check = check or ListingCheck(self._graph, self.record.k, part.ids)
                    for table in _by_size(team.found.popleft()):
                        check(table)
                        wanted = table[: None if limit is None else limit - self.count]
                        self.count += len(wanted)
                        yield np.sort(part.ids[wanted], axis=1)
                        if len(wanted) < len(table):
                            return

    def count_all(self) -> None:
        limit = self._question.limit
        with teams_for(self.record) as new_team, closing(self._search(COUNT, new_team)) as steps:
            for _, team in steps:
                found = team.total("groups")
                self.count = min(found, limit or found)
                if found > self.count:
                    return

    def result(self, groups: list[list[int]]) -> Result:
        """Listed groups in the form that can be stored, the largest first."""
        ranked = [described(self._graph, group) for group in sorted(groups, key=len, reverse=True)]
        return Result(ranked, self.complete, 0, self.record.branches, self.record.stages, self._question, self._graph)

    def _search(self, on_group: int, new_team: NewTeam) -> Generator[tuple[Part, Team], None, None]:
        """Pauses after each slice, and once more at the end."""
        record, q = self.record, self._question.least_size
        peeler = peeler_for(record)
        record.start_clock()
        part = peeler.peel(peeler.trim(Part.whole(self._graph), q), q)
        with record.stage("search", "numba"):
            part, bounds = peeler.in_search_order(part)
            kernels = {"gather": gather_with_earlier, "search": list_plexes, "worker": MatrixWorker}
            job = peeler.job(part, q)._replace(**kernels, on_group=on_group)  # type: ignore[arg-type]
            seeds, team = np.flatnonzero(bounds >= q).astype(np.uint32), new_team(job)
            with closing(team.search(seeds, q - 1)) as slices:
                for number, _ in enumerate(slices):
                    yield part, team
                    if number % _SLICES_PER_LOOK == 0:
                        done = len(seeds) - len(np.unique(team.open_seeds()))
                        record.show("search", done, len(seeds), f"{self.count:,} groups")
                    if record.out_of_time():
                        break
            record.branches = team.total("branches")
            yield part, team
            self.complete = not len(team.open_seeds())


def _by_size(batch: Vertices) -> Iterator[Table]:
    starts, at, words = defaultdict(list), 0, batch.tolist()
    while at < len(words):
        starts[words[at]].append(at + 1)
        at += words[at] + 1
    for size, first_members in starts.items():
        yield batch[np.add.outer(first_members, np.arange(size))]
