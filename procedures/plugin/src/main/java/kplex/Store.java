package kplex;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterable;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.TerminationGuard;

/** Writes, queries and drops stored runs with the same Cypher files as Python, but in the caller's transaction. */
record Store(Transaction tx) {
    private static final long SCHEMA_VERSION = 2;
    private static final List<String> QUERIES =
            List.of("members", "of-node", "overlap", "fringe", "bridges", "summary", "evidence");
    private static final List<String> OF_COMMUNITIES = List.of("members", "of-node", "bridges", "summary");
    private static final long ALL = Integer.MAX_VALUE;

    private Result execute(String statement, Map<String, Object> parameters) {
        try (InputStream file = Store.class.getResourceAsStream("cypher/" + statement + ".cypher")) {
            return tx.execute(new String(file.readAllBytes(), StandardCharsets.UTF_8), parameters);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Executes a statement and collects its rows. Only for statements that return at most one row. */
    private List<Map<String, Object>> run(String statement, Map<String, Object> parameters) {
        try (Result rows = execute(statement, parameters)) {
            return rows.stream().toList();
        }
    }

    /** Whether the run exists. Throws if the name is empty, or if the run is stored in a newer format. */
    private boolean exists(String name) {
        if (name == null || name.isEmpty()) {
            throw new IllegalArgumentException("A run name must be text that is not empty.");
        }
        List<Map<String, Object>> rows = run("store/version", Map.of("run", name));
        for (Map<String, Object> row : rows) {
            if (!(row.get("version") instanceof Long version) || version > SCHEMA_VERSION) {
                throw new IllegalArgumentException("The run '" + name + "' is stored in format " + row.get("version")
                        + ", which this plugin does not support. The run was not changed. Upgrade the plugin, or use"
                        + " another name.");
            }
        }
        return !rows.isEmpty();
    }

    /** Throws if the name is unusable, or if another run or a node already has `property` (which may be null). */
    void requireWritable(String name, String property) {
        exists(name);
        if (property != null) {
            for (Map<String, Object> taken : run("store/property-taken", Map.of("run", name, "property", property))) {
                throw new IllegalArgumentException("'writeProperty' cannot be '" + property + "', because "
                        + taken.get("owner") + " has that property already. Choose another name.");
            }
        }
    }

    private void require(String name) {
        if (!exists(name)) {
            throw new IllegalArgumentException("The database has no run '" + name + "'.");
        }
    }

    /**
     * Blocks other writers until the transaction ends. The lock relies on a uniqueness constraint, which a transaction
     * that writes data cannot create. Until the constraint exists, the plugin locks the database's first node instead.
     */
    private void lock() {
        if (!tx.schema().getConstraints(Label.label("KPlexRun")).iterator().hasNext()) {
            try (ResourceIterable<Node> nodes = tx.getAllNodes()) {
                nodes.stream().findFirst().ifPresent(tx::acquireWriteLock);
            }
        }
        run("store/lock", Map.of());
        run("store/adopt", Map.of("limit", ALL));
        run("store/abandon", Map.of());
    }

    private void retire(String name) {
        run("store/property", Map.of("run", name, "set", false));
        run("store/retire", Map.of("run", name));
        run("store/purge", Map.of("limit", ALL));
    }

    void drop(String name) {
        lock();
        require(name);
        retire(name);
    }

    /** Takes the lock before reserving heap, so that waiting writers cannot hold heap that the lock's holder needs. */
    void write(String name, String property, StoredForm form, NodeTable nodes, TerminationGuard guard) {
        form.requireFit();
        lock();
        requireWritable(name, property);
        form.use(guard, parsed -> {
            if (nodes != null) {
                resolvePositions(parsed, nodes);
            }
            replace(name, parsed);
        });
    }

    /** Replaces the node positions in the worker's stored form with elementIds and names. */
    private void resolvePositions(Map<String, Object> form, NodeTable nodes) {
        Map<Object, String> known = new HashMap<>();
        Function<Object, String> elementId =
                position -> known.computeIfAbsent(position, at -> nodeAt((Long) at, nodes).getElementId());
        for (Map<String, Object> member : Json.maps(form.get("members"))) {
            member.put("name", nameAsRead((Long) member.get("id"), nodes));
            member.put("id", elementId.apply(member.get("id")));
            member.put("links", Json.list(member.get("links")).stream().map(elementId).toList());
        }
        for (Map<String, Object> group : Json.maps(form.get("groups"))) {
            Json.maps(group.get("members")).forEach(member -> member.put("id", elementId.apply(member.get("id"))));
        }
        Json.map(form.get("run")).computeIfPresent("containing",
                (key, positions) -> Json.list(positions).stream().map(at -> nameAsRead((Long) at, nodes)).toList());
    }

    private Node nodeAt(long position, NodeTable nodes) {
        return NodeIds.node(tx, nodes.idAt(position));
    }

    private Object nameAsRead(long position, NodeTable nodes) {
        Node node = nodeAt(position, nodes);
        Object name = nodes.unchangedName(position, node);
        if (name == null) {
            throw changed(node.getElementId());
        }
        return name;
    }

    private static IllegalStateException changed(Object member) {
        return new IllegalStateException("The graph changed during the search: the member " + member
                + ", or one of its relationships, was changed or deleted. Nothing was written; search again.");
    }

    private void replace(String name, Map<String, Object> form) {
        Map<String, Object> scope = new HashMap<>(Json.map(form.get("scope")));
        scope.put("members", form.get("members"));
        for (Map<String, Object> gone : run("store/changed", scope)) {
            throw changed(gone.get("member"));
        }
        String token = UUID.randomUUID().toString();
        retire(name);
        run("store/stage", Map.of("properties", form.get("run"), "token", token));
        Map<Object, Object> groups = add("groups", form.get("groups"), token);
        Map<Object, Object> communities = add("communities", form.get("communities"), token);
        for (String kind : List.of("evidence", "community_members", "cores")) {
            for (Map<String, Object> each : Json.maps(form.get(kind))) {
                each.put("group", groups.get(each.get("rank")));
                each.put("community", communities.get(each.get("community")));
            }
        }
        run("store/add-evidence", Map.of("evidence", form.get("evidence"), "token", token));
        run("store/add-cores", Map.of("cores", form.get("cores"), "token", token));
        long members = Json.maps(form.get("community_members")).stream()
                .mapToLong(some -> Json.list(some.get("ids")).size()).sum();
        if (!run("store/add-members", Map.of("members", form.get("community_members"), "token", token)).get(0)
                .get("added").equals(members)) {
            throw changed("of a community");
        }
        run("store/publish", Map.of("token", token));
        run("store/property", Map.of("run", name, "set", true));
    }

    /** Adds groups or communities, and returns their elementIds by rank or by id. */
    private Map<Object, Object> add(String kind, Object given, String token) {
        Map<Object, Object> ids = new HashMap<>();
        Object made = run("store/add-" + kind, Map.of(kind, given, "token", token)).get(0).get(kind);
        Json.list(made).stream().map(Json::list).forEach(pair -> ids.put(pair.get(0), pair.get(1)));
        return ids;
    }

    /** Streams the rows from Cypher without copying them, so Neo4j's own memory limits apply to them. */
    Stream<Map<String, Object>> query(String query, String name, Object node) {
        if (query == null || !QUERIES.contains(query)) {
            throw new IllegalArgumentException("There is no query '" + query + "'. The queries are " + QUERIES);
        }
        if ((node == null) == query.equals("of-node")) {
            throw new IllegalArgumentException("The of-node query needs 'node', and no other query accepts it.");
        }
        require(name);
        Map<String, Object> stored = Json.map(run("store/list-runs", Map.of("run", name)).get(0).get("run"));
        if (stored.containsKey("query") && (query.equals("fringe") || query.equals("bridges"))) {
            throw new IllegalArgumentException(query + " is not available for a run that was made with --query,"
                    + " because the links of such a run are not in the database.");
        }
        Map<String, Object> parameters = new HashMap<>(Map.of("run", name));
        String key = (String) stored.get("key");
        parameters.put("node", node instanceof Node given ? Keys.nameOf(given, key) : node);
        boolean ofCommunities = "communities".equals(stored.get("mode")) && OF_COMMUNITIES.contains(query);
        return execute(ofCommunities ? "communities/" + query : query, parameters).stream();
    }
}
