"""The sentences that both the terminal and the report use."""

import re
from typing import TYPE_CHECKING

from kplex_graphdb.data.question import Question

if TYPE_CHECKING:
    from kplex_graphdb.data.filters import Tally
    from kplex_graphdb.data.graph import GraphFacts
    from kplex_graphdb.data.group import Group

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


def kind(question: Question) -> str:
    """The kind of group that was searched for, such as `3-plex`."""
    return f"{question.k}-{question.definition.noun}"


def at_least(question: Question) -> str:
    return f" of at least {count(question.min_size, 'member')}" if question.min_size else ""


def coverage(covered: int, graph: "GraphFacts") -> str:
    if graph.all_nodes is None:
        return f"They cover {count(covered, 'node')}. Only the {graph.node_count:,} nodes near them were pulled."
    return f"They cover {covered:,} of the {count(graph.all_nodes, 'node')} ({percent(covered, graph.all_nodes)})."


def deleted(number: int) -> str:
    """The sentence on how many members were deleted after the run was stored, or an empty string if none was."""
    return f"{count(number, 'member')} {'has' if number == 1 else 'have'} been deleted since." if number > 0 else ""


def projection(graph: "GraphFacts") -> str:
    """The sentence on which graph was searched. Empty if no query, label, relationship type or `--via` chose it."""
    if (chosen := graph.projection) is None:
        if graph.via is None:
            return ""
        values, columns = count(graph.via.min_shared, "value"), " or ".join(graph.via.labels)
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


def density(group: "Group") -> str:
    links = f"{group.edges:,} of {count(group.pairs, 'possible link')} ({percent(group.edges, group.pairs)})"
    return links if group.connected else f"{links}, not connected"
