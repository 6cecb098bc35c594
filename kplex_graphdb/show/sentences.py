"""The sentences that both the terminal and the report use."""

import re
from typing import TYPE_CHECKING

from kplex_graphdb.show import communities

if TYPE_CHECKING:
    from kplex_graphdb.data.filters import Tally
    from kplex_graphdb.data.run import RankedGroup, Run


def count(number: int, noun: str) -> str:
    plural = re.sub(r"(?<![aeiou])y$", "ie", noun) + ("es" if noun.endswith("x") else "s")
    return f"{number:,} {noun if number == 1 else plural}"


def percent(part: int, whole: int) -> str:
    """Rounding never makes it all, or nothing.

    >>> percent(999, 1000), percent(1, 1000), percent(3, 3)
    ('99%', 'under 1%', '100%')
    """
    if part >= whole:
        return "100%"
    return "under 1%" if 0 < 100 * part < whole else f"{min(round(100 * part / whole), 99)}%"


def noun(run: "Run") -> str:
    return "community" if run.overview else "group"


def kind(run: "Run") -> str:
    """Such as `3-plex`."""
    return f"{run.question.k}-{run.question.definition.noun}"


def question(run: "Run") -> str:
    """What was asked, in plain words."""
    asked = run.question
    if run.overview:
        return "Which communities does this graph divide into?"
    rule = f"in which {asked.definition.meaning(asked.k)}"
    around = f" around {', '.join(map(str, asked.containing))}" if asked.containing else ""
    if asked.mode == "enumerate":
        return f"Which groups {rule} have no room for another member?"
    if asked.top is None:
        return f"What is the largest group{around} {rule}?"
    overlap = f"at most {count(asked.overlap, 'member')}" if asked.overlap else f"no {'other ' * bool(around)}member"
    return f"What are the largest groups{around} {rule}? Each shares {overlap} with the groups before it."


def coverage(run: "Run") -> str:
    covered = run.totals.covered
    if run.all_nodes is None:
        return f"They cover {count(covered, 'node')}. Only the {run.node_count:,} near them were pulled."
    return f"They cover {covered:,} of the {count(run.all_nodes, 'node')} ({percent(covered, run.all_nodes)})."


def deleted(number: int) -> str:
    """Nothing, if none were."""
    return f"{count(number, 'member')} {'has' if number == 1 else 'have'} been deleted since." if number > 0 else ""


def projection(run: "Run") -> str:
    """Which graph was searched; nothing if it was all there is."""
    if (chosen := run.projection) is None:
        if run.via is None:
            return ""
        values, columns = count(run.via.min_shared, "value"), " or ".join(run.via.labels)
        return f"Two members count as linked if they share at least {values} of {columns}."
    if chosen.query:
        return f"The graph came from the query: {chosen.query}"
    labels, types, shared = map(" or ".join, (chosen.node_labels, chosen.relationship_types, chosen.via))
    if shared:
        least = count(chosen.min_shared or 1, f"{shared} node")
        return f"Two {labels} nodes count as linked if they share at least {least}."
    extent = "comes from the" if chosen.filters else "is all"
    return f"The graph {extent} {labels} nodes and {types} relationships.".replace("  ", " ") if labels or types else ""


def kept(tally: "Tally") -> str:
    """Such as `Kept 120 relationships where rating >= 5, and left out 180.`"""
    if tally.name == "mutual":
        which = "with a relationship each way"
    elif tally.name == "min_rels":
        which = f"with at least {count(tally.value, 'relationship')}"
    else:
        which = "where " + " and ".join(condition.strip() for condition in tally.value)
    return f"Kept {count(tally.kept, tally.unit)} {which}, and left out {tally.left_out:,}."


def headline(run: "Run") -> str:
    """The question and its answer, and whether that is proved."""
    if run.overview:
        return communities.headline(run, run.overview)
    asked, size, groups, bound = run.question, run.size, run.group_count, run.upper_bound
    least = f" of at least {count(asked.min_size, 'member')}" if asked.min_size else ""
    if asked.mode == "enumerate":
        extent = "That is all of them." if run.complete else "The listing was cut short."
        return f"The listing has {count(groups, f'maximal {kind(run)}')}{least}. {extent}"
    wanted = kind(run) + (f" around {', '.join(map(str, asked.containing))}" if asked.containing else "")
    if not size and run.complete:
        return f"There is no {wanted}{least}. This is proved."
    if not size:
        return f"No {wanted}{least} was found in time. One of up to {bound:,} may exist."
    if size < bound:
        return f"The largest {wanted} found has {count(size, 'member')}. This is not proved: the bound is {bound:,}."
    text = f"The largest {wanted} has {count(size, 'member')}. This is proved."
    if asked.top is not None:
        text = f"Found {count(groups, 'group')}{least}. {text}"
    return text if run.complete else f"{text} The search stopped early, so there may be more."


def density(group: "RankedGroup") -> str:
    links = f"{group.edges:,} of {count(group.pairs, 'possible link')} ({percent(group.edges, group.pairs)})"
    return links if group.connected else f"{links}, not connected"
