"""The sentences that both the terminal and the report use. A run is given in its stored form."""

from collections.abc import Mapping
from typing import Any

from kplex_graphdb.search.models import models


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith('x') else 's'}"


def kind(run: Mapping[str, Any]) -> str:
    """Such as `3-plex`."""
    return f"{run['k']}-{models()[run['model']].noun}"


def meaning(run: Mapping[str, Any]) -> str:
    return f"In a {kind(run)}, {models()[run['model']].meaning(run['k'])}."


def projection(run: Mapping[str, Any]) -> str:
    """Which graph was searched; nothing if it was all there is."""
    if run.get("query"):
        return f"The graph came from the query: {run['query']}"
    labels, types, via = (" or ".join(run.get(name) or []) for name in ("nodeLabels", "relationshipTypes", "viaLabels"))
    if via:
        return f"Two {labels} nodes count as linked if they share at least {count(run['minShared'], f'{via} node')}."
    return f"The graph is all {labels} nodes and {types} relationships.".replace("  ", " ") if labels or types else ""


def answer(run: Mapping[str, Any]) -> str:
    """The question and its answer, and whether that is proved."""
    size, groups = run["size"], run["groupCount"]
    least = f" of at least {count(run['minSize'], 'member')}" if run.get("minSize") else ""
    if run["mode"] == "enumerate":
        extent = "That is all of them." if run["complete"] else "The listing was cut short."
        return f"The listing has {count(groups, f'maximal {kind(run)}')}{least}. {extent}"
    around = f" around {', '.join(map(str, run['containing']))}" if run.get("containing") else ""
    wanted, bound = kind(run) + around, run["upperBound"]
    if not size and run["optimal"]:
        return f"There is no {wanted}{least}. This is proved."
    if not size:
        return f"No {wanted}{least} was found in time. One of up to {bound:,} may exist."
    if size < bound:
        return f"The largest {wanted} found has {count(size, 'member')}. This is not proved: the bound is {bound:,}."
    text = f"The largest {wanted} has {count(size, 'member')}. This is proved."
    if run.get("top") is not None:
        text += f" In all: {count(groups, 'group')}{least}, each the largest in its turn."
    return text if run["optimal"] else f"{text} The search stopped early, so there may be more."


def link_share(group: Mapping[str, Any]) -> str:
    pairs = count(group["size"] * (group["size"] - 1) // 2, "possible link")
    return f"{group['edges']:,} of {pairs} ({group['density']:.0%}){'' if group['connected'] else ', not connected'}"
