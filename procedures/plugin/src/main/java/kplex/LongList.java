package kplex;

import java.util.ArrayList;
import java.util.List;

/** A list of longs whose memory counts toward a Reservation. It grows by chunks, so it is never copied. */
final class LongList {
    private static final int CHUNK = 1 << 12;

    private final List<long[]> chunks = new ArrayList<>();
    private final Reservation heap;
    private int size;

    LongList(Reservation heap) {
        this.heap = heap;
    }

    void add(long value) {
        if (size % CHUNK == 0) {
            heap.grow(CHUNK * Long.BYTES);
            chunks.add(new long[CHUNK]);
        }
        chunks.get(size / CHUNK)[size++ % CHUNK] = value;
    }

    long get(int position) {
        return chunks.get(position / CHUNK)[position % CHUNK];
    }

    int size() {
        return size;
    }
}
