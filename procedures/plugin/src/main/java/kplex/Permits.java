package kplex;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.neo4j.procedure.TerminationGuard;

/** A fair semaphore. Unlike the JDK's, a waiter can check its transaction without losing its place in the queue. */
final class Permits {
    private final Deque<Permit> waiting = new ArrayDeque<>();
    private long free;

    final class Permit {
        private long held;
        private long waitingSince = System.nanoTime();

        /** Safe to call more than once, and from any thread. */
        void release() {
            synchronized (Permits.this) {
                free += held;
                held = 0;
                Permits.this.notifyAll();
            }
        }
    }

    Permits(long capacity) {
        free = capacity;
    }

    synchronized Permit acquire(long amount, TerminationGuard guard) {
        Permit permit = new Permit();
        waiting.add(permit);
        try {
            Wait.until(() -> waiting.peek() == permit && amount <= free, this, guard);
        } finally {
            waiting.remove(permit);
            notifyAll();
        }
        free -= amount;
        permit.held = amount;
        return permit;
    }

    /**
     * Whether the first caller in the queue has waited at least `wait`. A true result restarts that timer, so only one
     * holder gets it, and that holder must then release its permit.
     */
    synchronized boolean mustGiveWay(Duration wait) {
        Permit next = waiting.peek();
        if (next == null || free > 0 || System.nanoTime() - next.waitingSince < wait.toNanos()) {
            return false;
        }
        next.waitingSince = System.nanoTime();
        return true;
    }
}
