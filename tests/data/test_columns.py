import itertools

import numpy as np
import pytest

from kplex_graphdb.data.columns import ColumnBuilder, Prefixed, Texts

PIECES = [[], [1, -(2**63)], ["a", ""], ["é", "\0", "\ud800😀"], [None], [None, "b"], [1.5], [True], [[1, 2], [3, 4]]]


def test_any_values_come_back_as_they_were():
    for pieces in itertools.product(PIECES, repeat=3):
        builder, values = ColumnBuilder(), [value for piece in pieces for value in piece]
        for piece in pieces:
            builder.extend(piece)
        column = builder.finish()
        assert repr(column.tolist()) == repr(values)
        assert isinstance(column, Texts) == all(isinstance(value, str | None) for value in values)


@pytest.mark.parametrize("index", [[], [2, 0], slice(1, None), slice(0, 99), np.array([[0, 1], [2, 2]], np.uint32)])
def test_a_packed_column_is_indexed_as_an_array_is(index):
    builder, plain = ColumnBuilder(), np.array(["p7", "p10", "p0"], object)
    builder.extend(plain.tolist())
    for column in (builder.finish(), Prefixed("p", np.array([7, 10, 0]))):
        assert column[index].tolist() == plain[index].tolist()
