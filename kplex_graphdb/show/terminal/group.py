"""Prints one group in the terminal: a table of its members, and a table of the nodes that they share."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from kplex_graphdb.data.run import RankedGroup
from kplex_graphdb.data.sharing import Via
from kplex_graphdb.show import evidence
from kplex_graphdb.show.terminal.console import say, shown
from kplex_graphdb.show.terminal.tables import print_table

MAX_MEMBERS = 500
_MAX_NAMED = 6


def print_members(group: RankedGroup) -> None:
    members = group.members[:MAX_MEMBERS]
    captioned, dense = any(m.caption is not None for m in members), all(m.missing is not None for m in members)
    labels = _labels(group)
    rows = [
        [
            *([shown(m.caption)] * captioned),
            shown(m.shown_name),
            m.inner_degree,
            *([_some(group.missing(m), labels)] if dense else []),
        ]
        for m in members
    ]
    print_table(["Member", *(["Key"] * captioned), "Links", *(["Not linked to"] * dense)], rows)
    if len(members) == MAX_MEMBERS < group.size:
        say(f"  ... and {group.size - len(members):,} more.")


def print_evidence(group: RankedGroup, via: Via, most: int) -> None:
    labels, shared = _labels(group), group.evidence.shared if group.evidence else []
    rows = [
        [
            f"{evidence.kind(node, via)} {shown(node.label)}",
            node.degree - len(node.members),
            f"all {group.size:,}" if len(node.members) == group.size else _some(node.members, labels),
        ]
        for node in shared[:most]
    ]
    if rows:
        print_table(["Shared", "Others with it", "Members with it"], rows)
    if len(shared) > most:
        say(f"  ... and {len(shared) - most:,} more.")


def quoted_if_comma(name: Any) -> str:
    """A name for a comma-separated list: quoted if it contains a comma itself."""
    return f'"{shown(name)}"' if ", " in shown(name) else shown(name)


def _labels(group: RankedGroup) -> dict[int, str]:
    """The label of each member, by index. Members with the same caption are labelled with their keys instead."""
    members = group.members[:MAX_MEMBERS]
    times = Counter(shown(member.label) for member in members)
    return {m.index: quoted_if_comma(m.label if times[shown(m.label)] == 1 else m.shown_name) for m in members}


def _some(indexes: Sequence[int], labels: dict[int, str]) -> list[str]:
    """The labels of the first few of these members, followed by `N more` if any are left out."""
    names = [labels[index] for index in indexes[:_MAX_NAMED] if index in labels]
    more = len(indexes) - len(names)
    return names + [f"{more:,} more"] * (more > 0)
