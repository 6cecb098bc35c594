package kplex;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.TerminationGuard;

/**
 * One procedure call. It waits for a permit (its turn), builds the projection, sends it to a worker, and receives the
 * answer on a background thread. The projection is freed before the first row is returned, and the permit is released
 * when the search ends, even if rows are still unread. The exception is a very long listing, which keeps its worker
 * until the caller has read enough rows. Listings therefore have separate permits, so that they cannot block searches.
 */
final class Call implements AutoCloseable {
    private static final Permits FINDS = new Permits(4);
    private static final Permits LISTINGS = new Permits(4);
    private static final Duration LONG_WAIT = Duration.ofSeconds(1);

    final GroupBuffer groups = new GroupBuffer();
    final StoredForm form = new StoredForm();
    /** Null if the worker pulls the graph, since its answer then has node ids instead of positions. */
    final NodeTable nodes;
    private final String kind;
    private final Permits.Permit turn;
    private Worker worker;
    private Map<String, Object> fields;

    /** The kind is find, write or enumerate. */
    Call(String kind, String name, Config config, Transaction tx, TerminationGuard guard) {
        this.kind = kind;
        nodes = config.isPulledByWorker() ? null : new NodeTable(config.text("key"));
        turn = (kind.equals("enumerate") ? LISTINGS : FINDS).acquire(1, guard);
        try (Reservation heap = new Reservation(guard)) {
            if (nodes == null) {
                letWorkerPull(name, config, tx, guard, heap);
            } else {
                sendProjection(name, config, tx, guard, heap);
            }
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    /** Searches, and returns the answer's fields. */
    static Map<String, Object> stats(Config config, Transaction tx, TerminationGuard guard) {
        try (Call call = new Call("find", "", config, tx, guard)) {
            return call.await(guard);
        }
    }

    /** Searches, stores the result as the run `name`, and returns the answer's fields. */
    static Map<String, Object> write(String name, Config config, Transaction tx, TerminationGuard guard) {
        Store store = new Store(tx);
        store.requireWritable(name, config.text("writeProperty"));
        try (Call call = new Call("write", name, config, tx, guard)) {
            Map<String, Object> answer = call.await(guard);
            store.write(name, config.text("writeProperty"), call.form, call.nodes, guard);
            return answer;
        }
    }

    /** The worker checks the options first, so that a mistake is named before a large graph is read. */
    private void sendProjection(String name, Config config, Transaction tx, TerminationGuard guard, Reservation heap) {
        Map<String, Object> header = header(name, config, NodeIds::of, "check");
        Worker borrowed = Worker.borrow();
        worker = borrowed;
        Statements replies = new Statements(borrowed);
        borrowed.send(header, 0, new LongList(heap), guard);
        requireNoError(replies.next(guard));
        Projection graph;
        try {
            graph = new Projection(tx, config, guard, heap);
            nodes.fill(graph.ids, graph.keyHashes);
            header = header(name, config, graph::positionOf, "search");
        } catch (RuntimeException e) {
            endTurn(true); // the worker is idle, and can serve another call
            throw e;
        }
        borrowed.send(header, graph.ids.size(), graph.edges, guard);
        borrowed.inBackground(() -> receive(borrowed, replies.parser()));
    }

    private void letWorkerPull(String name, Config config, Transaction tx, TerminationGuard guard, Reservation heap) {
        Map<String, Object> header = header(name, config, NodeIds::of, "pull");
        Worker borrowed = Worker.borrow();
        worker = borrowed;
        borrowed.send(header, 0, new LongList(heap), guard);
        Statements statements = new Statements(borrowed);
        requireNoError(statements.serve(tx, guard, heap));
        borrowed.inBackground(() -> receive(borrowed, statements.parser()));
    }

    private Map<String, Object> header(String name, Config config, Function<Node, Object> number, String request) {
        Map<String, Object> options = config.numbered(number);
        return Map.of("call", kind, "mode", config.job(), "name", name, "config", options, request, true);
    }

    private void requireNoError(Map<String, Object> reply) {
        if (reply.get("error") instanceof String error) {
            endTurn(true);
            throw new IllegalArgumentException(error);
        }
    }

    /** Reads the worker's answer. `begun` is the parser that read its earlier replies. */
    private void receive(Worker from, JsonParser begun) {
        RuntimeException failure = new IllegalStateException("The kplex worker's answer could not be read.");
        try (JsonParser parser = begun) {
            fields = new AnswerReader(parser, nodes).read(groups, form, () -> LISTINGS.mustGiveWay(LONG_WAIT));
            failure = fields.containsKey("error") ? new IllegalArgumentException((String) fields.get("error")) : null;
        } catch (IOException e) {
            failure = from.explain(e);
        } catch (RuntimeException e) {
            failure = e;
        } finally {
            if (nodes != null && !kind.equals("write")) {
                nodes.close();
            }
            endTurn(fields != null);
            groups.end(failure);
        }
    }

    /** Releases the permit. The worker is kept for reuse if it answered, and is otherwise killed. */
    private synchronized void endTurn(boolean answered) {
        if (worker != null) {
            if (answered) {
                worker.giveBack();
            } else {
                worker.kill();
            }
            worker = null;
        }
        turn.release();
    }

    /** Waits for the whole answer, and returns its fields other than the groups and the stored form. */
    Map<String, Object> await(TerminationGuard guard) {
        groups.awaitEnd(guard);
        return fields;
    }

    @Override
    public void close() {
        groups.close();
        form.close();
        if (nodes != null) {
            nodes.close();
        }
        endTurn(false);
    }
}
