package kplex;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.TerminationGuard;

/**
 * Runs the statements of a worker that pulls the graph itself, in the caller's transaction and under the caller's
 * rights. So filters and shared nodes are written once, and mean here what they mean to the command.
 */
final class Statements {
    /** The worker asks in batches. One takes this much as Cypher's values, as Java's, and as JSON. */
    private static final long BATCH_BYTES = 24L << 20;

    private final Worker worker;
    private JsonParser parser;
    private Map<String, Object> message;
    private IOException failure;

    Statements(Worker worker) {
        this.worker = worker;
    }

    /** Returns the worker's last message of the pull, which has `pulled` or `error`. */
    Map<String, Object> serve(Transaction tx, TerminationGuard guard, Reservation heap) {
        heap.grow(Math.min(BATCH_BYTES, Heap.LARGE_PROJECTION));
        while (next(guard).containsKey("statement")) {
            try (Result result = tx.execute((String) message.get("statement"), Json.map(message.get("parameters")))) {
                List<?> rows = result.stream()
                        .map(row -> result.columns().stream().map(column -> plain(row.get(column))).toList()).toList();
                worker.send(Map.of("rows", rows), 0, new LongList(heap), guard);
            }
        }
        return message;
    }

    /** It has read no further than the end of the pull. */
    JsonParser parser() {
        return parser;
    }

    private Map<String, Object> next(TerminationGuard guard) {
        message = null;
        Thread reader = worker.inBackground(() -> {
            try {
                parser = parser == null ? worker.answer() : parser;
                message = Json.map(parser.nextToken() == null ? null : parser.readValueAs(Map.class));
            } catch (IOException e) {
                failure = e;
            }
        });
        Wait.forEndOf(reader, guard);
        if (message == null) {
            throw worker.explain(failure);
        }
        return message;
    }

    /** What JSON cannot hold, such as a date, is wrapped, so that it does not pass for text. */
    private static Object plain(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(Statements::plain).toList();
        }
        boolean isPlain = value == null || value instanceof String || value instanceof Boolean
                || value instanceof Number number && Double.isFinite(number.doubleValue())
                || value.getClass().isArray();
        return isPlain ? value : Map.of("other", value.toString());
    }
}
