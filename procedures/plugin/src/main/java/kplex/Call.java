package kplex;

import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.TerminationGuard;

/** One question to a borrowed worker, which stays warm if it answers, and is killed if it is left in mid-search. */
final class Call implements AutoCloseable {
    private static final int MOST_WORKERS = 4;
    private static final Semaphore PERMITS = new Semaphore(MOST_WORKERS);
    private static final Deque<Worker> IDLE = new ConcurrentLinkedDeque<>();

    private final TerminationGuard guard;
    private Worker worker;
    private boolean answered;

    Call(String call, String name, Config config, Projection graph, TerminationGuard guard) {
        this.guard = guard;
        Map<String, Object> options = new HashMap<>(config.values());
        options.computeIfPresent("containing",
                (key, nodes) -> config.list(key, Node.class).stream().map(graph::positionOf).toList());
        while (!PERMITS.tryAcquire()) {
            guard.check();
            LockSupport.parkNanos(Worker.POLL_MILLIS * 1_000_000);
        }
        try {
            do {
                worker = IDLE.pollFirst();
            } while (worker != null && !worker.isAlive());
            worker = worker == null ? new Worker() : worker;
        } finally {
            if (worker == null) {
                PERMITS.release();
            }
        }
        worker.send(Map.of("call", call, "name", name, "config", options), graph.nodes.size(), graph.ends);
    }

    /** The next part of the answer, or null after the last. */
    Map<String, Object> next() {
        if (answered) {
            return null;
        }
        Map<String, Object> reply = null;
        try {
            reply = worker.receive(guard);
            answered = reply.containsKey("done") || reply.containsKey("error");
        } finally {
            if (reply == null || answered) {
                close();
            }
        }
        if (reply.containsKey("error")) {
            throw new IllegalArgumentException((String) reply.get("error"));
        }
        return reply;
    }

    @Override
    public synchronized void close() {
        if (worker != null) {
            if (answered) {
                IDLE.addFirst(worker);
            } else {
                worker.kill();
            }
            worker = null;
            answered = true;
            PERMITS.release();
        }
    }
}
