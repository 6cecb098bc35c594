package kplex;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.neo4j.graphdb.Node;

/** A procedure's job and options. The worker validates them. The plugin checks only those that it reads itself. */
record Config(String job, Map<String, Object> values) {
    /** With any other key, such as a filter, the worker pulls the graph. So a new option need not be listed here. */
    private static final Set<String> PLAIN = Set.of("nodeLabels", "relationshipTypes", "key", "show", "containing",
            "k", "model", "algorithm", "minSize", "top", "overlap", "limit", "timeLimit", "concurrency",
            "memberLabel", "writeProperty");

    Config {
        values = values == null ? Map.of() : values;
    }

    /** Whether the worker pulls the graph with Cypher statements. It also does so if the job needs the nodes' names. */
    boolean isPulledByWorker() {
        return !Set.of("find", "enumerate").contains(job)
                || values.keySet().stream().anyMatch(key -> values.get(key) != null && !PLAIN.contains(key));
    }

    List<String> texts(String key) {
        return list(key, String.class, "a string or a list of strings");
    }

    String text(String key) {
        return values.get(key) == null ? null : checked(key, values.get(key), String.class, "a string");
    }

    /** A single value counts as a list of one. */
    private <T> List<T> list(String key, Class<T> type, String wanted) {
        Object given = values.get(key);
        List<?> items = given instanceof List<?> list ? list : Collections.nCopies(given == null ? 0 : 1, given);
        return items.stream().map(item -> checked(key, item, type, wanted)).toList();
    }

    private <T> T checked(String key, Object value, Class<T> type, String wanted) {
        if (!type.isInstance(value)) {
            throw new IllegalArgumentException("'" + key + "' must be " + wanted + ", not " + values.get(key));
        }
        return type.cast(value);
    }

    /** The options for the worker, with each node in `containing` replaced by its number (a position or an id). */
    Map<String, Object> numbered(Function<Node, Object> number) {
        Map<String, Object> options = new HashMap<>();
        values.forEach((key, value) -> options.put(key, Json.plain(value)));
        options.computeIfPresent("containing",
                (key, given) -> list(key, Node.class, "a list of nodes").stream().map(number).toList());
        return options;
    }
}
