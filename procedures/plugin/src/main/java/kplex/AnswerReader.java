package kplex;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Parses a worker's answer token by token, since one line of it may be larger than the heap. */
final class AnswerReader {
    private static final int CACHED = 4096;

    private final JsonParser parser;
    private final NodeTable nodes;
    // Caches node ids by position. Consecutive groups share most members, so the node table's file is seldom read.
    private final int[] cachedPositions = new int[CACHED];
    private final long[] cachedIds = new long[CACHED];

    AnswerReader(JsonParser parser, NodeTable nodes) {
        this.parser = parser;
        this.nodes = nodes;
        Arrays.fill(cachedPositions, -1);
    }

    /** Reads the whole answer. Groups go to `groups` and the run to store to `form`; the other fields are returned. */
    Map<String, Object> read(GroupBuffer groups, StoredForm form, BooleanSupplier mustGiveWay) throws IOException {
        Map<String, Object> fields = new HashMap<>();
        while (!fields.containsKey("done") && !fields.containsKey("error")) {
            if (parser.nextToken() == null) {
                throw new EOFException();
            }
            if (!parser.isExpectedStartObjectToken()) {
                throw new JsonParseException(parser, "Each line of the worker's answer must be a JSON object.");
            }
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                switch (name) {
                    case "groups" -> groups.add(this::copyGroups, mustGiveWay);
                    case "stored" -> form.copy(parser);
                    default -> fields.put(name, parser.readValueAs(Object.class));
                }
            }
        }
        return fields;
    }

    private void copyGroups(Spool spool) throws IOException {
        while (parser.nextToken() == JsonToken.START_ARRAY) {
            long start = spool.count();
            spool.add(0);
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                spool.add(nodes == null ? parser.getLongValue() : idAt(parser.getIntValue()));
            }
            spool.set(start, spool.count() - start - 1);
        }
    }

    private long idAt(int position) {
        int slot = position % CACHED;
        if (cachedPositions[slot] != position) {
            cachedPositions[slot] = position;
            cachedIds[slot] = nodes.idAt(position);
        }
        return cachedIds[slot];
    }
}
