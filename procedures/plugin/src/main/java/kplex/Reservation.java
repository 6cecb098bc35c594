package kplex;

import org.neo4j.procedure.TerminationGuard;

/**
 * The heap that one projection takes, counted before each allocation, so that no estimate is needed. Small ones are
 * built side by side, and large ones in turn. Whoever has that turn waits for no other call, so none can deadlock.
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
