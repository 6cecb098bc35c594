"""The sentences that both the terminal and the report use."""

import re
from typing import TYPE_CHECKING

from kplex_graphdb.show import communities

if TYPE_CHECKING:
    from kplex_graphdb.data.filters import Tally
    from kplex_graphdb.data.run import RankedGroup, Run

_IRREGULAR_PLURALS = {"person": "people", "woman": "women", "man": "men", "child": "children"}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else plural(noun)}"


def plural(noun: str) -> str:
    """
    >>> [plural(noun) for noun in ("k-plex", "community", "key", "Address", "woman")]
    ['k-plexes', 'communities', 'keys', 'Addresses', 'women']
    """
    if noun.lower() in _IRREGULAR_PLURALS:
        return noun[0] + _IRREGULAR_PLURALS[noun.lower()][1:]
    return re.sub(r"(?<![aeiou])y$", "ie", noun) + ("es" if noun.endswith(("x", "s", "sh", "ch")) else "s")


def percent(part: int, whole: int) -> str:
    """`part` as a percentage of `whole`. It is never rounded up to 100% or down to 0%.

    >>> percent(999, 1000), percent(1, 1000), percent(3, 3)
    ('99%', 'under 1%', '100%')
    """
    if part >= whole:
        return "100%"
    return "under 1%" if 0 < 100 * part < whole else f"{min(round(100 * part / whole), 99)}%"


def noun(run: "Run") -> str:
    return "community" if run.overview else "group"


def kind(run: "Run") -> str:
    """The kind of group that was searched for, such as `3-plex`."""
    return f"{run.question.k}-{run.question.definition.noun}"


def question(run: "Run") -> str:
    """The run's question as a plain sentence."""
    asked = run.question
    if run.overview:
        return "Which communities does this graph divide into?"
    rule = f"in which {asked.definition.meaning(asked.k)}"
    around = f" around {', '.join(map(str, asked.containing))}" if asked.containing else ""
    if asked.mode == "enumerate":
        return f"What are the groups {rule}, and to which no member can be added?"
    if asked.top is None:
        return f"What is the largest group{around} {rule}?"
    if asked.overlap:
        overlap = f"Each shares at most {count(asked.overlap, 'member')} with the groups before it."
    else:
        overlap = f"No two groups share {'any other' if around else 'a'} member."
    return f"What are the largest groups{around} {rule}? {overlap}"


def coverage(run: "Run") -> str:
    covered = run.totals.covered
    if run.all_nodes is None:
        return f"They cover {count(covered, 'node')}. Only the {run.node_count:,} nodes near them were pulled."
    return f"They cover {covered:,} of the {count(run.all_nodes, 'node')} ({percent(covered, run.all_nodes)})."


def deleted(number: int) -> str:
    """The sentence on how many members were deleted after the run was stored, or an empty string if none was."""
    return f"{count(number, 'member')} {'has' if number == 1 else 'have'} been deleted since." if number > 0 else ""


def projection(run: "Run") -> str:
    """The sentence on which graph was searched. Empty if no query, label, relationship type or `--via` chose it."""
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
    extent = "comes from the" if chosen.filters else "consists of all"
    return f"The graph {extent} {labels} nodes and {types} relationships.".replace("  ", " ") if labels or types else ""


def kept(tally: "Tally") -> str:
    """What one filter did, such as `Kept 120 relationships where rating >= 5, and left out 180.`"""
    if tally.name == "mutual":
        which = "with a relationship each way"
    elif tally.name == "min_rels":
        which = f"with at least {count(tally.value, 'relationship')}"
    else:
        which = "where " + " and ".join(condition.strip() for condition in tally.value)
    return f"Kept {count(tally.kept, tally.unit)} {which}, and left out {tally.left_out:,}."


def headline(run: "Run") -> str:
    """The first sentences of a result: what was found, and whether it is proved."""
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
        return f"No {wanted}{least} was found in time. One of up to {count(bound, 'member')} may exist."
    if size < bound:
        return (
            f"The largest {wanted} that was found has {count(size, 'member')}. "
            f"This is not proved: a larger one may exist, with at most {bound:,} members."
        )
    text = f"The largest {wanted} has {count(size, 'member')}. This is proved."
    if asked.top is not None:
        text = f"Found {count(groups, 'group')}{least}. {text}"
    return text if run.complete else f"{text} The search stopped early, so there may be more groups."


def density(group: "RankedGroup") -> str:
    links = f"{group.edges:,} of {count(group.pairs, 'possible link')} ({percent(group.edges, group.pairs)})"
    return links if group.connected else f"{links}, not connected"
