"""Sweep: find the largest k-plex for each k from 1 upward, and suggest which k to use."""

import dataclasses
import itertools

from kplex_graphdb.data.answer import Answer, Sweep
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question
from kplex_graphdb.support.clock import working_time
from kplex_graphdb.usecases.find import Solver

_LEAST_GAIN = 0.05  # a higher k must enlarge the group by at least this fraction
_LEAST_DENSITY = 0.8


def sweep(graph: NamedGraph, question: Question) -> Sweep:
    """Solve each k in turn. Each gets half of the remaining time, except that the last gets all of it."""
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
        # A k-plex of 2k - 1 members or more is connected. Smaller ones are not useful, and slow to prove optimal.
        asked = Question(
            k=k, min_size=2 * k - 1, time_limit=left if k == question.max_k else left / 2, threads=question.threads
        )
        answer = Solver(graph, asked, start=answers[-1].groups[0].vertices if answers else ()).solve()
        if not answer.groups:
            how = "The graph has no" if answer.complete else "The time ran out before the search found any"
            stop = f"{how} {k}-plex of {2 * k - 1} members or more, and a smaller one may be disconnected."
            stop = stop if answers else "The graph has no nodes."
            break
        answers.append(dataclasses.replace(answer, question=dataclasses.replace(asked, min_size=None)))
    return Sweep(answers, *_suggestion(answers), stop)


def _suggestion(answers: list[Answer]) -> tuple[int, str]:
    """The suggested k, and the reason as text.

    A higher k often adds one member by chance, so a step counts only if it adds at least two. The choice is final after
    two steps in a row that do not count, or at the first unproved result.
    """
    k, reason = 1, "No higher k was shown to add at least 2 members and 5% while keeping 80% of the possible links."
    for before, answer in itertools.pairwise(answers):
        gain, group = answer.size - before.size, answer.groups[0]
        if answer.question.k > k + 2 or not before.complete:
            break
        if gain >= max(2, _LEAST_GAIN * before.size) and group.density >= _LEAST_DENSITY:
            k = answer.question.k
            reason = f"At k = {k} the group grows from {before.size:,} to {group.size:,} members"
            reason += f", and has {group.density:.0%} of its possible links. "
            reason += (
                "No higher k has a result."
                if answer is answers[-1]
                else "The next values of k add too few members, or make the group too sparse."
            )
    return k, reason if len(answers) > 1 else "No higher k has a result to compare it with."
