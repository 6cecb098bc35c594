"""The worker that searches each seed's subproblem on a bit matrix."""

import functools
from collections.abc import Callable

import numba
import numpy as np

from kplex_graphdb.compiler.jit import address_of
from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.errors import TooLargeError
from kplex_graphdb.search.engine.seed_loop import SeedLoop, advance
from kplex_graphdb.search.engine.subproblem import new_scratch
from kplex_graphdb.search.engine.task import Branch, Problem, Task, hub_degree
from kplex_graphdb.search.engine.worker import Worker
from kplex_graphdb.search.engine.workspace import (
    CONTEXT,
    DONE,
    MAX_VERTICES,
    SETS_PER_BRANCH,
    UNPREPARED,
    WIDTHS,
    Workspace,
    new_workspace,
    workspace_dtype,
)
from kplex_graphdb.support.limits import RULE_OUT_MORE, require_memory


@functools.cache
def compiled_search(search: Callable[..., int], words: int) -> int:
    return address_of(search, (numba.from_dtype(workspace_dtype(words)), numba.from_dtype(CONTEXT)), str(words))


@functools.cache
def _compiled_builder(build_subproblem: Callable[..., int]) -> int:
    graph, scratch = Csr(np.zeros(1, np.int64), np.empty(0, np.uint32)), new_scratch(np.empty(0, np.uint8))
    return address_of(build_subproblem, (*map(numba.typeof, (graph, scratch)), numba.from_dtype(CONTEXT), numba.int64))


class MatrixWorker(Worker):
    """Searches each seed's subproblem on a bit matrix."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        scratch = new_scratch(problem.role, problem.gaps, hub_degree(problem.graph), problem.scan_limit)
        output = np.empty(4 * MAX_VERTICES, np.uint32)
        addresses = np.zeros(len(WIDTHS), np.int64)
        build_subproblem = _compiled_builder(problem.build_subproblem)
        self._loop = SeedLoop(
            problem.graph, scratch, self._contexts, self._cursors, build_subproblem, addresses, output, problem.on_group
        )
        self._workspaces: dict[int, Workspace] = {}
        self._waiting = 0  # the size of a subproblem that is built, but not yet in a workspace

    def start(self, task: Task) -> None:
        super().start(task)
        self._waiting = 0
        if isinstance(task, Branch):
            self._waiting, self.cursor["seeds_left"] = len(task.members), 0
            self._loop.scratch.members[: self._waiting] = task.members
            self._loop.scratch.sets[: self._waiting] = task.sets

    def step(self, best: int, budget: int) -> Vertices:
        context, cursor = self.context, self.cursor
        context["best"], context["budget"], cursor["filled"] = best, budget, 0
        while (status := advance(self._loop, self._seeds, self._waiting)) == UNPREPARED:
            self._prepare(int(cursor["needed"]))
            self._waiting = int(cursor["needed"]) if cursor["depth"] < 0 else 0
        self._waiting, self.busy = 0, status != DONE
        return self._loop.output[: cursor["filled"]].copy()

    def _prepare(self, size: int) -> None:
        if size > MAX_VERTICES:
            raise TooLargeError(
                f"The search reached a subproblem of {size:,} nodes, and the limit is {MAX_VERTICES:,}. {RULE_OUT_MORE}"
            )
        depth = next(depth for depth, words in enumerate(WIDTHS) if size <= 64 * words)
        matrices = 2 * size * WIDTHS[depth] * 8
        require_memory(3 * matrices, f"A subproblem of {size:,} nodes", "Use fewer threads, or raise the minimum size.")
        self._workspaces[depth] = new_workspace(depth, compiled_search(self._problem.search, WIDTHS[depth]))
        self._loop.workspaces[depth] = self._workspaces[depth].ctypes.data

    def open_seeds(self) -> Vertices:
        return self._seeds if self._waiting else super().open_seeds()

    def split(self) -> Task | None:
        """Split off half of the seeds or, if only one seed is left, its shallowest open branch."""
        if seeds := super().split():
            return seeds
        stacked = [workspace for workspace in self._active_workspaces() if workspace["top"] > workspace["bottom"]]
        if sum(workspace["top"] - workspace["bottom"] for workspace in stacked) < 2:
            return None
        return self._take_bottom(stacked[-1], self.open_seeds())

    def _open_branches(self, seed: Vertices) -> list[Branch]:
        workspaces = reversed(self._active_workspaces())
        return [
            self._take_bottom(workspace, seed)
            for workspace in workspaces
            for _ in range(workspace["top"] - workspace["bottom"])
        ]

    def _active_workspaces(self) -> list[Workspace]:
        """The workspaces in use, from the current (narrowest) one to the widest."""
        workspaces, depth = [], int(self.cursor["depth"])
        while depth >= 0:
            workspaces.append(self._workspaces[depth][0])
            depth = int(workspaces[-1]["parent"])
        return workspaces

    @staticmethod
    def _take_bottom(workspace: Workspace, seed: Vertices) -> Branch:
        at = SETS_PER_BRANCH * workspace["bottom"]
        workspace["bottom"] += 1
        words = workspace["frames"][at : at + SETS_PER_BRANCH]
        bits = np.unpackbits(words.view(np.uint8), axis=1, bitorder="little")
        sets = bits[0] | bits[1] << 1 | bits[2] << 2
        [alive] = sets.nonzero()
        return Branch(seed, workspace["ids"][alive], sets[alive])
