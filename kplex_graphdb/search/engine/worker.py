"""One thread's hold on a search: it runs a task a slice at a time, and can give parts of it away."""

import functools
from abc import ABC, abstractmethod
from collections.abc import Callable

import numba
import numpy as np

from kplex_graphdb.errors import InputError
from kplex_graphdb.limits import require_memory
from kplex_graphdb.search.compiler import address_of
from kplex_graphdb.search.csr import Vertices
from kplex_graphdb.search.driver import Machine, advance
from kplex_graphdb.search.gather import new_scratch
from kplex_graphdb.search.level import (
    DONE,
    MAX_VERTICES,
    RUN,
    SETS_PER_BRANCH,
    UNPREPARED,
    WIDTHS,
    Level,
    level_dtype,
    new_level,
)
from kplex_graphdb.search.task import Branch, Job, Seeds, Task, new_run

_NO_SEEDS = np.empty(0, np.uint32)


@functools.cache
def compiled_search(search: Callable[..., int], words: int) -> int:
    return address_of(search, (numba.from_dtype(level_dtype(words)), numba.from_dtype(RUN)), str(words))


class Worker(ABC):
    """Takes its seeds from the back. `run["depth"]` is negative between two of them."""

    def __init__(self, job: Job) -> None:
        self._job, self._runs = job, new_run(job)
        self.run = self._runs[0]
        self._seeds = _NO_SEEDS
        self.busy = False

    def start(self, task: Task) -> None:
        self._seeds, self.busy = task.seeds, True
        self.run["seeds_left"], self.run["depth"] = len(task.seeds), -1

    @abstractmethod
    def step(self, best: int, fuel: int) -> Vertices:
        """Look for groups larger than `best`. Returns those found, each as its size and its members."""

    def open_seeds(self) -> Vertices:
        """The seeds of the current task that are not finished."""
        return self._seeds[: self.run["seeds_left"] + (self.run["depth"] >= 0)] if self.busy else _NO_SEEDS

    def hand_back(self) -> list[Task]:
        """Give up the task, and return all that is left of it. The deepest work comes last."""
        if not self.busy:
            return []
        left = int(self.run["seeds_left"])
        tasks: list[Task] = [
            *([Seeds(self._seeds[:left].copy())] if left else []),
            *self._open_branches(self._seeds[left : left + 1]),
        ]
        self.busy = False
        return tasks

    @abstractmethod
    def _open_branches(self, seed: Vertices) -> list[Branch]:
        """What is left of the seed at work, if there is one."""

    def split(self) -> Task | None:
        """Give away a part of the work, and keep some: here, every other seed."""
        seeds = self.open_seeds()
        if len(seeds) < 2:
            return None
        given, self._seeds = seeds[len(seeds) % 2 :: 2].copy(), seeds[1 - len(seeds) % 2 :: 2].copy()
        self.run["seeds_left"] -= len(given)
        return Seeds(given)


class MatrixWorker(Worker):
    """Searches each seed's subproblem on a bit matrix."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        work = new_scratch(job.role)
        kinds = (numba.typeof(job.graph), numba.typeof(work), numba.from_dtype(RUN), numba.int64)
        output = np.empty(4 * MAX_VERTICES, np.uint32)
        addresses = np.zeros(len(WIDTHS), np.int64)
        gather = address_of(job.gather, kinds)
        self._machine = Machine(job.graph, work, self._runs, gather, addresses, output)
        self._levels: dict[int, Level] = {}
        self._waiting = 0  # the size of a subproblem that is gathered, but not yet in a level

    def start(self, task: Task) -> None:
        super().start(task)
        self._waiting = 0
        if isinstance(task, Branch):
            self._waiting, self.run["seeds_left"] = len(task.members), 0
            self._machine.work.members[: self._waiting] = task.members
            self._machine.work.sets[: self._waiting] = task.sets

    def step(self, best: int, fuel: int) -> Vertices:
        run = self.run
        run["best"], run["fuel"], run["filled"] = best, fuel, 0
        while (status := advance(self._machine, self._seeds, self._waiting)) == UNPREPARED:
            self._prepare(int(run["wanted"]))
            self._waiting = int(run["wanted"]) if run["depth"] < 0 else 0
        self._waiting, self.busy = 0, status != DONE
        return self._machine.output[: run["filled"]].copy()

    def _prepare(self, size: int) -> None:
        if size > MAX_VERTICES:
            raise InputError(
                f"The search reached a subproblem of {size:,} nodes, and the limit is {MAX_VERTICES:,}. "
                "Raise the minimum size or lower k, so that more of the graph can be ruled out."
            )
        depth = next(depth for depth, words in enumerate(WIDTHS) if size <= 64 * words)
        matrices = 2 * size * WIDTHS[depth] * 8
        require_memory(2 * matrices, f"A subproblem of {size:,} nodes", "Use fewer threads, or raise the minimum size.")
        self._levels[depth] = new_level(depth, compiled_search(self._job.search, WIDTHS[depth]))
        self._machine.levels[depth] = self._levels[depth].ctypes.data

    def open_seeds(self) -> Vertices:
        return self._seeds if self._waiting else super().open_seeds()

    def split(self) -> Task | None:
        """Once it is down to one seed, the shallowest open branch goes."""
        if seeds := super().split():
            return seeds
        stacked = [level for level in self._active_levels() if level["top"] > level["bottom"]]
        if sum(level["top"] - level["bottom"] for level in stacked) < 2:
            return None
        return self._take_bottom(stacked[-1], self.open_seeds())

    def _open_branches(self, seed: Vertices) -> list[Branch]:
        levels = reversed(self._active_levels())
        return [self._take_bottom(level, seed) for level in levels for _ in range(level["top"] - level["bottom"])]

    def _active_levels(self) -> list[Level]:
        """From the level at work to the widest one."""
        levels, depth = [], int(self.run["depth"])
        while depth >= 0:
            levels.append(self._levels[depth][0])
            depth = int(levels[-1]["parent"])
        return levels

    @staticmethod
    def _take_bottom(level: Level, seed: Vertices) -> Branch:
        at = SETS_PER_BRANCH * level["bottom"]
        level["bottom"] += 1
        words = level["frames"][at : at + SETS_PER_BRANCH]
        bits = np.unpackbits(words.view(np.uint8), axis=1, bitorder="little")
        sets = np.packbits(bits, axis=0, bitorder="little")[0]
        alive = np.flatnonzero(sets)
        return Branch(seed, level["ids"][alive], sets[alive])
