package kplex;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.function.Consumer;
import org.neo4j.procedure.TerminationGuard;

/**
 * A run as the worker prepared it for writing, kept off the heap until it is written. Writes have a heap share separate
 * from that of projections, to avoid deadlock: a write may wait for a lock whose holder is about to build a projection.
 */
final class StoredForm implements AutoCloseable {
    private static final int BYTES_PER_TOKEN = 80; // heap for a JSON token, once parsed and once as a Cypher parameter
    private static final Permits SHARE = new Permits(Heap.WRITES);

    private final Spool json = new Spool();
    private long bytes;

    /** Copies the JSON object that starts at the parser's current token, and estimates its size on the heap. */
    void copy(JsonParser parser) throws IOException {
        try (JsonGenerator copy = Json.MAPPER.createGenerator(json)) {
            copy.copyCurrentEvent(parser);
            while (!copy.getOutputContext().inRoot()) {
                parser.nextToken();
                copy.copyCurrentEvent(parser);
                bytes += BYTES_PER_TOKEN;
            }
        }
    }

    void requireFit() {
        if (bytes > Heap.WRITES) {
            throw Heap.exceeded("Writing this run", Heap.WRITES,
                    "ask for fewer groups with 'top', or use the kplex command, which writes in batches");
        }
    }

    /** Waits for room in the heap share for writes, passes the parsed form to the action, then releases the room. */
    void use(TerminationGuard guard, Consumer<Map<String, Object>> action) {
        Permits.Permit room = SHARE.acquire(bytes, guard);
        try {
            action.accept(Json.map(Json.MAPPER.readValue(json.bytes(), Object.class)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            room.release();
        }
    }

    @Override
    public void close() {
        json.close();
    }
}
