"""The sentences that both the terminal and the report use."""

from typing import TYPE_CHECKING

from kplex_graphdb.show import communities

if TYPE_CHECKING:
    from kplex_graphdb.data.filters import Tally
    from kplex_graphdb.data.run import RankedGroup, Run


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith('x') else 's'}"


def kind(run: "Run") -> str:
    """Such as `3-plex`."""
    return f"{run.question.k}-{run.question.definition.noun}"


def meaning(run: "Run") -> str:
    if run.overview:
        return communities.meaning(run, run.overview)
    return f"In a {kind(run)}, {run.question.definition.meaning(run.question.k)}."


def projection(run: "Run") -> str:
    """Which graph was searched; nothing if it was all there is."""
    if (chosen := run.projection) is None:
        if run.via is None:
            return ""
        values, columns = count(run.via.min_shared, "value"), " or ".join(run.via.labels)
        return f"Two keys count as linked if they share at least {values} of {columns}."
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
    question, size, groups, bound = run.question, run.size, run.group_count, run.upper_bound
    least = f" of at least {count(question.min_size, 'member')}" if question.min_size else ""
    if question.mode == "enumerate":
        extent = "That is all of them." if run.complete else "The listing was cut short."
        return f"The listing has {count(groups, f'maximal {kind(run)}')}{least}. {extent}"
    wanted = kind(run) + (f" around {', '.join(map(str, question.containing))}" if question.containing else "")
    if not size and run.complete:
        return f"There is no {wanted}{least}. This is proved."
    if not size:
        return f"No {wanted}{least} was found in time. One of up to {bound:,} may exist."
    if size < bound:
        return f"The largest {wanted} found has {count(size, 'member')}. This is not proved: the bound is {bound:,}."
    text = f"The largest {wanted} has {count(size, 'member')}. This is proved."
    if question.top is not None:
        text += f" In all: {count(groups, 'group')}{least}, each the largest in its turn."
    return text if run.complete else f"{text} The search stopped early, so there may be more."


def density(group: "RankedGroup") -> str:
    pairs = count(group.size * (group.size - 1) // 2, "possible link")
    return f"{group.edges:,} of {pairs} ({group.density:.0%}){'' if group.connected else ', not connected'}"
