package kplex;

import java.util.function.BooleanSupplier;
import org.neo4j.procedure.TerminationGuard;

/** Blocking waits that are aborted when the caller's transaction is terminated. */
final class Wait {
    private static final long POLL_MILLIS = 50;

    private Wait() {
    }

    static void forEndOf(Thread thread, TerminationGuard guard) {
        synchronized (thread) { // a thread that ends notifies its own monitor
            until(() -> !thread.isAlive(), thread, guard);
        }
    }

    /** Waits until the condition holds or the guard throws. The calling thread must hold the monitor. */
    static void until(BooleanSupplier condition, Object monitor, TerminationGuard guard) {
        try {
            while (!condition.getAsBoolean()) {
                guard.check();
                monitor.wait(POLL_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The kplex call was interrupted while it waited.");
        }
    }
}
