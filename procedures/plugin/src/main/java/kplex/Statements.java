package kplex;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.TerminationGuard;

/**
 * Runs the Cypher statements of a worker that pulls the graph itself, in the caller's transaction and with the caller's
 * privileges. Filters and shared nodes are thus implemented only in Python, and behave as in the kplex command.
 */
final class Statements {
    /** The heap needed for one batch of the worker's rows, held as Cypher values, as Java objects and as JSON. */
    private static final long BATCH_BYTES = 24L << 20;

    private final Worker worker;
    private JsonParser parser;
    private Map<String, Object> message;
    private IOException failure;

    Statements(Worker worker) {
        this.worker = worker;
    }

    /** Runs statements until the pull ends. Returns the worker's last message, which has `pulled` or `error`. */
    Map<String, Object> serve(Transaction tx, TerminationGuard guard, Reservation heap) {
        heap.grow(Math.min(BATCH_BYTES, Heap.LARGE_PROJECTION));
        while (next(guard).containsKey("statement")) {
            try (Result result = tx.execute((String) message.get("statement"), Json.map(message.get("parameters")))) {
                List<?> rows = result.stream()
                        .map(row -> result.columns().stream().map(column -> Json.plain(row.get(column))).toList())
                        .toList();
                worker.send(Map.of("rows", rows), 0, new LongList(heap), guard);
            }
        }
        return message;
    }

    /** The parser of the worker's output, positioned just after the last message of the pull. */
    JsonParser parser() {
        return parser;
    }

    /** Waits for the worker's next message. */
    Map<String, Object> next(TerminationGuard guard) {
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
}
