package kplex;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;

/** A procedure's options, validated for known keys and correct types. The worker validates the values. */
record Config(Map<String, Object> values, boolean ofCommunities) {
    private static final Set<String> CHOOSING_LINKS =
            Set.of("nodeWhere", "relWhere", "mutual", "minRels", "via", "minShared", "maxViaDegree");
    private static final Set<String> SEARCH =
            with(CHOOSING_LINKS, "nodeLabels", "relationshipTypes", "k", "minSize", "timeLimit", "concurrency");
    static final Set<String> FIND = with(SEARCH, "key", "show", "model", "algorithm", "containing", "top", "overlap");
    static final Set<String> WRITE = with(FIND, "memberLabel", "writeProperty");
    static final Set<String> COMMUNITIES = with(SEARCH, "key", "show", "resolution");
    static final Set<String> WRITE_COMMUNITIES = with(COMMUNITIES, "writeProperty");
    static final Set<String> ENUMERATE = with(SEARCH, "limit");
    static final Set<String> QUERY = Set.of("run", "node");

    private record Kind(String name, Predicate<Object> accepts, boolean several) {
        boolean fits(Object value) {
            return several ? ((List<?>) value).stream().allMatch(accepts) : accepts.test(value);
        }
    }

    private static Set<String> with(Set<String> keys, String... more) {
        return Stream.concat(keys.stream(), Stream.of(more)).collect(Collectors.toUnmodifiableSet());
    }

    private static Kind kindOf(String key) {
        return switch (key) {
            case "nodeLabels", "relationshipTypes", "nodeWhere", "relWhere", "via" ->
                    new Kind("a string or a list of strings", String.class::isInstance, true);
            case "containing" -> new Kind("a list of nodes", Node.class::isInstance, true);
            case "key", "show", "model", "algorithm", "run", "writeProperty" ->
                    new Kind("a string", String.class::isInstance, false);
            case "memberLabel", "mutual" -> new Kind("true or false", Boolean.class::isInstance, false);
            case "timeLimit" -> new Kind("a number of seconds", Number.class::isInstance, false);
            case "resolution" -> new Kind("a number", Number.class::isInstance, false);
            case "top" -> new Kind("an integer or 'all'", v -> v instanceof Long || "all".equals(v), false);
            case "node" -> new Kind("a node or its key",
                    v -> v instanceof Node || v instanceof String || v instanceof Number, false);
            default -> new Kind("an integer", Long.class::isInstance, false);
        };
    }

    static Config of(Map<String, Object> given, Set<String> known, String required) {
        Map<String, Object> values = checked(given, known);
        if (!values.containsKey(required)) {
            throw new IllegalArgumentException("'" + required + "' is required: " + kindOf(required).name());
        }
        return new Config(values, false);
    }

    static Config forCommunities(Map<String, Object> given, Set<String> known) {
        return new Config(checked(given, known), true);
    }

    /** Validates keys and types. Null values are dropped, and a single value is wrapped where a list is expected. */
    private static Map<String, Object> checked(Map<String, Object> given, Set<String> known) {
        Map<String, Object> values = new HashMap<>();
        (given == null ? Map.<String, Object>of() : given).forEach((key, value) -> {
            if (!known.contains(key)) {
                throw new IllegalArgumentException("Unknown key '" + key + "'. The keys are " + new TreeSet<>(known));
            }
            if (value != null) {
                Kind kind = kindOf(key);
                values.put(key, kind.several() && !(value instanceof List) ? List.of(value) : value);
                if (!kind.fits(values.get(key))) {
                    throw new IllegalArgumentException("'" + key + "' must be " + kind.name() + ", not " + value);
                }
            }
        });
        return values;
    }

    /**
     * The plugin reads the graph itself if only labels and relationship types select it. With a filter or `via`, the
     * worker pulls the graph with Cypher statements. It also does so for communities, which need the nodes' names.
     */
    boolean isPulledByWorker() {
        return ofCommunities || CHOOSING_LINKS.stream().anyMatch(values::containsKey);
    }

    <T> List<T> list(String key, Class<T> type) {
        return ((List<?>) values.getOrDefault(key, List.of())).stream().map(type::cast).toList();
    }

    /** The options, with each node in `containing` replaced by its number (a position or an id). */
    Map<String, Object> numbered(Function<Node, Object> number) {
        Map<String, Object> options = new HashMap<>(values);
        options.computeIfPresent("containing", (key, given) -> list(key, Node.class).stream().map(number).toList());
        return options;
    }

    String text(String key) {
        return (String) values.get(key);
    }
}
