"""How alike two divisions of the same nodes are."""

from collections.abc import Iterable, Iterator

import numpy as np

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.data.csr import Int32Array, Int64Array
from kplex_graphdb.search.communities.weighted_graph import CommunityWeights, Sums, add_weight, by_label


def agreements_with(first: Int32Array, others: Iterable[Int32Array]) -> Iterator[float]:
    """The F1 score of each community with its best match in the other division, averaged over the nodes and both ways.

    The F1 score of two sets is twice their shared members over the sum of their sizes. Equal divisions get 1.
    """
    members, ends = by_label(first)
    for second in others:
        sizes, other_sizes = np.diff(ends, prepend=0), np.bincount(second)
        best, other_best = np.zeros(len(sizes)), np.zeros(len(other_sizes))
        _best_matches(
            ends, second.take(members), other_sizes, CommunityWeights.among(len(other_sizes)), best, other_best
        )
        yield float((best * sizes).sum() + (other_best * other_sizes).sum()) / (2 * len(first))


@kernel
def _best_matches(
    ends: Int64Array,
    second: Int32Array,
    second_sizes: Int64Array,
    shared: CommunityWeights,
    of_first: Sums,
    of_second: Sums,
) -> None:
    """The nodes are in the order of the first division, whose communities end at `ends`."""
    for community in range(len(ends)):
        start, count = ends[community - 1] if community else 0, 0
        for at in range(start, ends[community]):
            count = add_weight(shared, count, second[at], 1.0)
        for at in range(count):
            other = shared.touched[at]
            f1 = 2 * shared.weight[other] / (ends[community] - start + second_sizes[other])
            of_first[community], of_second[other] = max(of_first[community], f1), max(of_second[other], f1)
            shared.weight[other] = 0
