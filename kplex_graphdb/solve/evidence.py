"""Finds the shared nodes that link each group's members, in a graph from `--via`. All groups are handled at once."""

import dataclasses
import itertools
from typing import NamedTuple

import numpy as np

from kplex_graphdb.check.definitions import DEFINITIONS
from kplex_graphdb.data.arrays import distinct, first_of_runs, is_repeated, packed, unpacked
from kplex_graphdb.data.csr import Csr, Int64Array, csr_of_ends
from kplex_graphdb.data.group import Group
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.sharing import Evidence, SharedNode, Sharing


class _Holdings(NamedTuple):
    """Which members of each group have which shared node.

    There is one run of entries for each pair of a group and a shared node that at least two of its members have. The
    run has one entry for each of those members.
    """

    memberships: Int64Array  # for each entry, the member's index in the concatenated member lists of all groups
    starts: Int64Array  # where each run starts, and then where the last one ends
    groups: Int64Array  # each run's group
    shared: Int64Array  # each run's shared node


def with_evidence(groups: list[Group], sharing: Sharing, question: Question) -> list[Group]:
    if not groups:
        return []
    firsts = np.cumsum([0, *(group.size for group in groups)])
    holdings = _holdings(np.concatenate([group.vertices for group in groups]), firsts, sharing)
    shared = _shared_nodes(holdings, firsts, sharing)
    single = _single_sources(holdings, firsts, sharing.via.min_shared, question)
    return [dataclasses.replace(group, evidence=Evidence(shared[i], i in single)) for i, group in enumerate(groups)]


def _holdings(vertices: Int64Array, firsts: Int64Array, sharing: Sharing) -> _Holdings:
    """`vertices` is all groups' members, concatenated. Group i is `vertices[firsts[i] : firsts[i + 1]]`."""
    lengths = sharing.start[vertices + 1] - sharing.start[vertices]
    memberships = np.repeat(np.arange(len(vertices)), lengths)
    held = sharing.held[np.arange(len(memberships)) + (sharing.start[vertices + 1] - np.cumsum(lengths))[memberships]]
    keys = packed(firsts.searchsorted(memberships, "right") - 1, held)
    order = np.argsort(keys, kind="stable")
    keys, is_first = keys[order], first_of_runs(keys[order])
    is_shared = is_repeated(is_first)
    starts = np.flatnonzero(is_first[is_shared])
    keys = keys[is_shared][starts]
    return _Holdings(memberships[order][is_shared], np.append(starts, is_shared.sum()), *unpacked(keys))


def _shared_nodes(holdings: _Holdings, firsts: Int64Array, sharing: Sharing) -> list[list[SharedNode]]:
    used, places = np.unique(holdings.shared, return_inverse=True)
    nodes, labels, degrees = (column[used].tolist() for column in (sharing.nodes, sharing.labels, sharing.degrees))
    captions = sharing.captions_of(nodes)
    indexes = (holdings.memberships - np.repeat(firsts[holdings.groups], np.diff(holdings.starts))).tolist()
    found: list[list[SharedNode]] = [[] for _ in firsts[1:]]
    runs = itertools.pairwise(holdings.starts.tolist())
    for group, at, (start, end) in zip(holdings.groups.tolist(), places.tolist(), runs, strict=True):
        found[group].append(SharedNode(nodes[at], labels[at], captions[at], degrees[at], indexes[start:end]))
    return [sorted(shared, key=SharedNode.sort_key) for shared in found]


def _single_sources(holdings: _Holdings, firsts: Int64Array, min_shared: int, question: Question) -> set[int]:
    """The indexes of the groups that stop being groups without the shared nodes that all their members have."""
    from kplex_graphdb.sparse.shared_neighbours import shared_neighbour_edges

    lengths = np.diff(holdings.starts)
    all_have_it = lengths == np.diff(firsts)[holdings.groups]
    suspects = distinct(holdings.groups[all_have_it])
    remains = np.repeat(~all_have_it & np.isin(holdings.groups, suspects), lengths)
    pairs = np.column_stack([holdings.memberships, np.repeat(np.arange(len(lengths)), lengths)])[remains]
    # Link the members again without those shared nodes. One graph holds all the suspect groups, as disjoint pieces.
    edges, _ = shared_neighbour_edges(pairs, (int(firsts[-1]), len(lengths)), min_shared, question.thread_count)
    left, _ = csr_of_ends(int(firsts[-1]), edges)

    def is_still_a_group(first: int, end: int) -> bool:
        start = left.start[first : end + 1]
        rest = Csr(start - start[0], left.neighbours[start[0] : start[-1]] - np.uint32(first))
        # An edge is required because any k vertices without edges meet the definition of a k-plex.
        return rest.edges > 0 and DEFINITIONS[question.model](rest, question.k)

    return {group for group in suspects.tolist() if not is_still_a_group(firsts[group], firsts[group + 1])}
