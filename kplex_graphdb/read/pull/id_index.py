"""Mapping Neo4j's node ids to positions in an array: by a lookup table if the ids are dense, or by binary search."""

import numpy as np
from numpy.typing import NDArray

Ids = NDArray[np.int64]

_MAX_SLOTS_PER_ID = 20  # a lookup table has a slot for each id in the range, so one in this many must be in use


class IdIndex:
    def __init__(self, ids: Ids) -> None:
        self.count = len(ids)
        self._low, high = (int(ids.min()), int(ids.max())) if len(ids) else (0, -1)
        if high - self._low < _MAX_SLOTS_PER_ID * len(ids):
            self._sorted = None
            self._places = np.full(high - self._low + 3, -1, np.int32)  # with a -1 at either end
            self._places[ids - (self._low - 1)] = np.arange(len(ids), dtype=np.int32)
        else:
            self._places = np.argsort(ids).astype(np.int32)
            self._sorted = ids[self._places]

    def positions(self, ids: Ids) -> NDArray[np.int32]:
        """The position of each id, or -1 if it is not in the index."""
        if self._sorted is None:
            return self._places.take(ids - (self._low - 1), mode="clip")
        at = self._sorted.searchsorted(ids)
        return np.where(self._sorted.take(at, mode="clip") == ids, self._places.take(at, mode="clip"), np.int32(-1))
