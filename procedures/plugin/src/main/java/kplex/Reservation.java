package kplex;

import org.neo4j.procedure.TerminationGuard;

/**
 * Tracks the heap that one projection uses. Bytes are counted before each allocation, so no estimate is needed. Small
 * projections are built concurrently, and large ones one at a time. The call that holds the permit for a large
 * projection never waits for another call, so there is no deadlock.
 */
final class Reservation implements AutoCloseable {
    private static final Permits LARGE = new Permits(1);

    private final TerminationGuard guard;
    private Permits.Permit turn;
    private long bytes;

    Reservation(TerminationGuard guard) {
        this.guard = guard;
    }

    void grow(long more) {
        bytes += more;
        if (bytes > Heap.LARGE_PROJECTION) {
            throw Heap.exceeded("The projection", Heap.LARGE_PROJECTION, "narrow it with 'nodeLabels' and"
                    + " 'relationshipTypes', or use the kplex command, which holds the graph outside the server");
        }
        if (bytes > Heap.PER_CALL && turn == null) {
            turn = LARGE.acquire(1, guard);
        }
    }

    @Override
    public void close() {
        if (turn != null) {
            turn.release();
        }
    }
}
