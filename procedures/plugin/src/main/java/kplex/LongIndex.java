package kplex;

/** A list of longs with a hash table from each value to its first position. Both count toward a Reservation. */
final class LongIndex {
    private final LongList values;
    private final Reservation heap;
    private int[] slots = new int[16]; // a position plus one, or zero for an empty slot

    LongIndex(Reservation heap) {
        this.heap = heap;
        values = new LongList(heap);
    }

    void add(long value) {
        values.add(value);
        if (size() <= slots.length / 4 * 3) {
            enter(size() - 1);
            return;
        }
        int length = slots.length;
        heap.grow((long) length * Integer.BYTES);
        slots = null; // lets the old table be collected first, since only the growth was reserved
        slots = new int[2 * length];
        for (int position = 0; position < size(); position++) {
            enter(position);
        }
    }

    private void enter(int position) {
        int slot = slotOf(get(position));
        if (slots[slot] == 0) {
            slots[slot] = position + 1;
        }
    }

    private int slotOf(long value) {
        int mask = slots.length - 1;
        int slot = (int) (value * 0x9E3779B97F4A7C15L >>> Long.numberOfLeadingZeros(mask));
        while (slots[slot] != 0 && get(slots[slot] - 1) != value) {
            slot = slot + 1 & mask;
        }
        return slot;
    }

    /** The first position of the value, or -1 if it is absent. */
    int positionOf(long value) {
        return slots[slotOf(value)] - 1;
    }

    long get(int position) {
        return values.get(position);
    }

    int size() {
        return values.size();
    }
}
