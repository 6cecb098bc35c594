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

/** A procedure's map of options, with known keys and the right types. The worker checks the values. */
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
                    new Kind("a list of strings, or one", String.class::isInstance, true);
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

    /** A null counts as absent, and one item as a list of it. */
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
     * The plugin reads a graph of labels and types by itself, and leaves any other to the worker's statements.
     * So it does for communities, which need the nodes' names.
     */
    boolean isPulledByWorker() {
        return ofCommunities || CHOOSING_LINKS.stream().anyMatch(values::containsKey);
    }

    <T> List<T> list(String key, Class<T> type) {
        return ((List<?>) values.getOrDefault(key, List.of())).stream().map(type::cast).toList();
    }

    /** The values, with a number in place of each node. */
    Map<String, Object> numbered(Function<Node, Object> number) {
        Map<String, Object> options = new HashMap<>(values);
        options.computeIfPresent("containing", (key, given) -> list(key, Node.class).stream().map(number).toList());
        return options;
    }

    String text(String key) {
        return (String) values.get(key);
    }
}
