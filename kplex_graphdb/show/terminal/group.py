"""Prints one group in the terminal: a table of its members, and a table of the nodes that they share."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from kplex_graphdb.data.group import Group
from kplex_graphdb.data.run import Member, Run
from kplex_graphdb.data.sharing import SharedNode, Via
from kplex_graphdb.show import evidence, sentences
from kplex_graphdb.show.terminal.console import say, shown
from kplex_graphdb.show.terminal.tables import print_table

MAX_MEMBERS = 500
_MAX_NAMED, _MAX_SHARED = 6, 12


def print_group(run: Run, group: Group) -> None:
    via = run.searched.via
    say()
    if via and group.evidence:
        say(shown(evidence.summary(group, via)), "bold")
    _print_members(run, group)
    say("  " + sentences.density(group), "dim")
    if via and group.shared:
        say()
        print_evidence(run, group, via, _MAX_SHARED)


def is_cut_short(group: Group) -> bool:
    return group.size > MAX_MEMBERS or len(group.shared) > _MAX_SHARED


def _print_members(run: Run, group: Group) -> None:
    members, dense = run.members(group, MAX_MEMBERS), run.lists_missing
    captioned, labels = any(m.caption is not None for m in members), _labels(members)
    rows = [
        [*([shown(m.caption)] * captioned), shown(m.name), m.inner_degree]
        + ([_some(group.missing(m.index), labels)] if dense else [])
        for m in members
    ]
    print_table(["Member", *(["Key"] * captioned), "Links", *(["Not linked to"] * dense)], rows)
    if len(members) == MAX_MEMBERS < group.size:
        say(f"  ... and {group.size - len(members):,} more.")


def print_evidence(run: Run, group: Group, via: Via, most: int) -> None:
    labels, shared = _labels(run.members(group, MAX_MEMBERS)), group.shared

    def row(node: SharedNode) -> list[Any]:
        members = f"all {group.size:,}" if len(node.members) == group.size else _some(node.members, labels)
        return [f"{evidence.kind(node, via)} {shown(node.label)}", node.degree - len(node.members), members]

    if rows := list(map(row, shared[:most])):
        print_table(["Shared", "Others with it", "Members with it"], rows)
    if len(shared) > most:
        say(f"  ... and {len(shared) - most:,} more.")


def quoted_if_comma(name: Any) -> str:
    """A name for a comma-separated list: quoted if it contains a comma itself."""
    return f'"{shown(name)}"' if ", " in shown(name) else shown(name)


def _labels(members: Sequence[Member]) -> dict[int, str]:
    """The label of each member, by index. Members with the same caption are labelled with their keys instead."""
    times = Counter(shown(member.label) for member in members)
    return {m.index: quoted_if_comma(m.label if times[shown(m.label)] == 1 else m.name) for m in members}


def _some(indexes: Sequence[int], labels: dict[int, str]) -> list[str]:
    """The labels of the first few of these members, followed by `N more` if any are left out."""
    names = [labels[index] for index in indexes[:_MAX_NAMED] if index in labels]
    more = len(indexes) - len(names)
    return names + [f"{more:,} more"] * (more > 0)
