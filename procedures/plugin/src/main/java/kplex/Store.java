package kplex;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterable;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/** Stored runs, through the same statements as in Python, but all in the caller's transaction. */
record Store(Transaction tx) {
    private static final long SCHEMA_VERSION = 1;
    private static final List<String> QUERIES =
            List.of("members", "of-node", "overlap", "fringe", "bridges", "summary");

    private List<Map<String, Object>> run(String statement, Map<String, Object> parameters) {
        try (InputStream file = Store.class.getResourceAsStream("cypher/" + statement + ".cypher");
                Result rows = tx.execute(new String(file.readAllBytes(), StandardCharsets.UTF_8), parameters)) {
            return rows.stream().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Refuses a run in a newer format. */
    boolean exists(String name) {
        if (name == null || name.isEmpty()) {
            throw new IllegalArgumentException("A run name must be text that is not empty.");
        }
        List<Map<String, Object>> rows = run("store/version", Map.of("run", name));
        for (Map<String, Object> row : rows) {
            if (!(row.get("version") instanceof Long version) || version > SCHEMA_VERSION) {
                throw new IllegalArgumentException("The run '" + name + "' is stored in format " + row.get("version")
                        + ". It is left as it is: upgrade the plugin, or use another name.");
            }
        }
        return !rows.isEmpty();
    }

    private void require(String name) {
        if (!exists(name)) {
            throw new IllegalArgumentException("The database has no run '" + name + "'.");
        }
    }

    /**
     * Keep other writers waiting until the transaction ends. A transaction that writes data cannot create the
     * constraint that the lock needs, so until it exists, writers here queue up on the database's first node.
     */
    private void lock() {
        if (!tx.schema().getConstraints(Label.label("KPlexRun")).iterator().hasNext()) {
            try (ResourceIterable<Node> nodes = tx.getAllNodes()) {
                nodes.stream().findFirst().ifPresent(tx::acquireWriteLock);
            }
        }
        run("store/lock", Map.of());
        run("store/abandon", Map.of());
    }

    private void retire(String name) {
        run("store/retire", Map.of("run", name));
        run("store/sweep", Map.of("limit", (long) Integer.MAX_VALUE));
    }

    void drop(String name) {
        lock();
        require(name);
        retire(name);
    }

    /** Store the form that the worker made, in which nodes are still positions. */
    void write(String name, Map<String, Object> form, Projection graph) {
        Map<String, Object> properties = Json.map(form.get("run"));
        Map<String, Object> scope = new HashMap<>(Json.map(form.get("scope")));
        for (Map<String, Object> member : Json.maps(form.get("members"))) {
            member.put("name", graph.keyAsRead(member.get("id")));
            member.put("id", graph.at(member.get("id")).getElementId());
            member.put("links", Json.list(member.get("links")).stream().map(p -> graph.at(p).getElementId()).toList());
        }
        for (Map<String, Object> group : Json.maps(form.get("groups"))) {
            Json.maps(group.get("members")).forEach(m -> m.put("id", graph.at(m.get("id")).getElementId()));
        }
        properties.computeIfPresent("containing", (key, at) -> Json.list(at).stream().map(graph::keyAsRead).toList());
        lock();
        exists(name);
        scope.put("members", form.get("members"));
        for (Map<String, Object> gone : run("store/changed", scope)) {
            throw new IllegalStateException("The graph changed during the search, at the member "
                    + gone.get("member") + ". Nothing was written; search again.");
        }
        String token = UUID.randomUUID().toString();
        retire(name);
        run("store/stage", Map.of("properties", properties, "token", token));
        run("store/add-groups", Map.of("groups", form.get("groups"), "token", token));
        run("store/publish", Map.of("token", token));
    }

    List<Map<String, Object>> query(String query, String name, Object node) {
        if (query == null || !QUERIES.contains(query)) {
            throw new IllegalArgumentException("There is no query '" + query + "'. The queries are " + QUERIES);
        }
        if ((node == null) == query.equals("of-node")) {
            throw new IllegalArgumentException("'node' is for of-node, which needs it.");
        }
        require(name);
        Map<String, Object> stored = Json.map(run("store/list-runs", Map.of("run", name)).get(0).get("run"));
        if (stored.containsKey("query") && (query.equals("fringe") || query.equals("bridges"))) {
            throw new IllegalArgumentException(query + " cannot follow the links of a run that came from a query.");
        }
        Map<String, Object> parameters = new HashMap<>(Map.of("run", name));
        String key = (String) stored.get("key");
        parameters.put("node", node instanceof Node given ? Projection.nameOf(given, key) : node);
        return run(query, parameters);
    }
}
