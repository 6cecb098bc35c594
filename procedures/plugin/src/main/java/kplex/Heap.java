package kplex;

/** The shares of the Java heap that the plugin may use, in bytes. Together they are half of it. */
final class Heap {
    private static final long ALL = Runtime.getRuntime().maxMemory();

    /** For each running call. At most eight run at once: four searches and four listings. */
    static final long PER_CALL = ALL / 128;
    /** For a projection above PER_CALL, of which one is built at a time. The cap keeps every count within an int. */
    static final long LARGE_PROJECTION = Math.min(ALL / 4, 8L << 30);
    static final long WRITES = ALL / 8;
    static final long OPEN_RESULTS = ALL / 16;

    private Heap() {
    }

    static IllegalStateException exceeded(String what, long share, String cure) {
        return new IllegalStateException(what + " needs more than its share of the Java heap, which is " + (share >> 20)
                + " of " + (ALL >> 20) + " MB. Raise server.memory.heap.max_size, or " + cure + ".");
    }
}
