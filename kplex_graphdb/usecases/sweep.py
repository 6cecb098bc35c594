"""Sweep: the largest k-plex for each k from 1 upward, and which k to use."""

import dataclasses
import itertools

from kplex_graphdb.data.answer import Answer, Sweep
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question
from kplex_graphdb.support.clock import working_time
from kplex_graphdb.usecases.find import Solver

_LEAST_GAIN = 0.05  # of the size, for a step of k to be worth it
_LEAST_DENSITY = 0.8


def sweep(graph: NamedGraph, question: Question) -> Sweep:
    """Each k gets half of the time that is left, and the last gets all of it."""
    assert question.time_limit is not None and question.max_k is not None
    answers, deadline, stop = (
        list[Answer](),
        working_time() + question.time_limit,
        "That is the last k that was asked for.",
    )
    for k in range(1, question.max_k + 1):
        if (left := max(deadline - working_time(), 0)) == 0 and answers:
            stop = "Then the time ran out."
            break
        # From 2k - 1 members on, a k-plex is connected. Smaller ones are of no use, and slow to prove.
        asked = Question(
            k=k, min_size=2 * k - 1, time_limit=left if k == question.max_k else left / 2, threads=question.threads
        )
        answer = Solver(graph, asked, start=answers[-1].groups[0].vertices if answers else ()).solve()
        if not answer.groups:
            how = "has no" if answer.complete else "gave, in time, no"
            stop = f"The graph {how} {k}-plex of {2 * k - 1} members or more, and a smaller one may fall apart."
            stop = stop if answers else "The graph has no nodes."
            break
        answers.append(dataclasses.replace(answer, question=dataclasses.replace(asked, min_size=None)))
    return Sweep(answers, *_suggestion(answers), stop)


def _suggestion(answers: list[Answer]) -> tuple[int, str]:
    """A looser group often gains a member by chance, so a step must gain more. Two steps that do not end the choice."""
    k, reason = 1, "No higher k was shown to add at least 2 members and 5% to a group that keeps 80% of its links."
    for before, answer in itertools.pairwise(answers):
        gain, group = answer.size - before.size, answer.groups[0]
        if answer.question.k > k + 2 or not before.complete:
            break
        if gain >= max(2, _LEAST_GAIN * before.size) and group.density >= _LEAST_DENSITY:
            k = answer.question.k
            reason = f"At k = {k} the group grows from {before.size:,} to {group.size:,} members"
            reason += f", and has {group.density:.0%} of its links. "
            reason += (
                "No higher k has a result." if answer is answers[-1] else "The next steps gain less, or are too loose."
            )
    return k, reason if len(answers) > 1 else "No higher k has a result to compare it with."
