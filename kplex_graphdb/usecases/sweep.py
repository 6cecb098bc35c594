"""Sweep: find the largest k-plex for each k from 1 upward, and suggest which k to use."""

import itertools
from dataclasses import replace

from kplex_graphdb.data.answer import Answer, Sweep
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question
from kplex_graphdb.support import progress
from kplex_graphdb.support.clock import working_time
from kplex_graphdb.usecases.find import Solver

_MIN_GAIN = 0.05  # a higher k must enlarge the group by at least this fraction
_MIN_DENSITY = 0.8


class Sweeper:
    """Runs one sweep. While it runs, another thread may read the result so far."""

    def __init__(self, graph: NamedGraph, question: Question) -> None:
        self._graph, self._question, self._answers = graph, question, list[Answer]()
        self._solver: Solver | None = None

    def solve(self) -> Sweep:
        """Solve each k in turn. Each gets half of the remaining time, except that the last gets all of it."""
        answers, max_k, time_limit = self._answers, self._question.max_k, self._question.time_limit
        assert time_limit is not None and max_k is not None
        deadline = working_time() + time_limit
        for k in range(1, max_k + 1):
            if (left := max(deadline - working_time(), 0)) == 0 and answers:
                return _sweep_of(answers, f"Stopped before k = {k}: the time ran out.")
            # A k-plex of 2k - 1 members or more is connected. Smaller ones are not useful, and slow to prove optimal.
            seconds = left if k == max_k else left / 2
            asked = Question(k=k, min_size=2 * k - 1, time_limit=seconds, threads=self._question.threads)
            self._solver = Solver(self._graph, asked, start=answers[-1].groups[0].vertices if answers else ())
            with progress.labelled(f"k = {k}"):
                answer = self._solver.solve()
            if not answer.groups:
                how = "the graph has no" if answer.complete else "the time ran out before the search found any"
                what = f"{k}-plex of {2 * k - 1} members or more, and smaller ones may be disconnected"
                return _sweep_of(
                    answers, f"Stopped at k = {k}: {how} {what}." if answers else "The graph has no nodes."
                )
            answers.append(answer)
        return _sweep_of(answers, f"Stopped at --max-k {max_k}.")

    def interrupted(self) -> Sweep:
        """The result so far, with the best group of the k that is being searched."""
        answers = list(self._answers)
        if self._solver and (answer := self._solver.answer()).groups and answer.question.k == len(answers) + 1:
            answers.append(answer)
        return _sweep_of(answers, "")


def _sweep_of(answers: list[Answer], stop_reason: str) -> Sweep:
    """The minimum size was only a means of the sweep, so the results do not mention it."""
    answers = [replace(answer, question=replace(answer.question, min_size=None)) for answer in answers]
    return Sweep(answers, *_suggestion(answers), stop_reason)


def _suggestion(answers: list[Answer]) -> tuple[int, str]:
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
        return (
            k,
            growth + "The search ended before this size or the next ones were proved, so a higher k may be better.",
        )
    return k, growth + "The next values of k add too few members, or make the group too sparse."
