package kplex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.ResourceIterable;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.TerminationGuard;

/** The graph as the caller's transaction sees it. The worker knows a node by its position here. */
final class Projection {
    private static final List<Label> OWN = Stream.of("KPlexRun", "KPlex", "KPlexStaged").map(Label::label).toList();

    final List<Node> nodes = new ArrayList<>();
    final int[] ends;
    private final Map<Node, Integer> positions = new HashMap<>();
    private final Map<Object, Node> holders = new HashMap<>();
    private final List<Object> keys = new ArrayList<>();
    private final String key;

    Projection(Transaction tx, Config config, TerminationGuard guard) {
        key = config.text("key");
        List<String> labels = config.list("nodeLabels", String.class);
        List<String> types = config.list("relationshipTypes", String.class);
        requireKnown("label", labels, tx.getAllLabelsInUse(), Label::name);
        requireKnown("relationship type", types, tx.getAllRelationshipTypesInUse(), RelationshipType::name);
        try (Stream<Node> found = labels.isEmpty() ? tx.getAllNodes().stream()
                : labels.stream().flatMap(label -> tx.findNodes(Label.label(label)).stream())) {
            found.forEach(node -> {
                guard.check();
                add(node);
            });
        }
        ends = readEdges(types.stream().distinct().map(RelationshipType::withName).toArray(RelationshipType[]::new),
                guard);
    }

    private static <T> void requireKnown(String what, List<String> names, Iterable<T> all, Function<T, String> name) {
        TreeSet<String> known = new TreeSet<>();
        all.forEach(each -> known.add(name.apply(each)));
        for (String wanted : names) {
            if (!known.contains(wanted)) {
                throw new IllegalArgumentException("The database has no " + what + " '" + wanted + "'. It has "
                        + known.stream().limit(20).toList());
            }
        }
    }

    private void add(Node node) {
        if (OWN.stream().anyMatch(node::hasLabel) || positions.putIfAbsent(node, nodes.size()) != null) {
            return;
        }
        nodes.add(node);
        if (key != null) {
            Object name = nameOf(node, key);
            keys.add(name);
            boolean usable = name instanceof String || name instanceof Number;
            if (!usable || name instanceof String != keys.get(0) instanceof String
                    || holders.putIfAbsent(name, node) != null) {
                throw new IllegalArgumentException("The key '" + key + "' of the node " + node.getElementId()
                        + " is missing, repeated or of another type: " + name + ". Use 'show' for such a property.");
            }
        }
    }

    private int[] readEdges(RelationshipType[] types, TerminationGuard guard) {
        IntStream.Builder pairs = IntStream.builder();
        for (int source = 0; source < nodes.size(); source++) {
            guard.check();
            Node node = nodes.get(source);
            try (ResourceIterable<Relationship> links = types.length == 0
                    ? node.getRelationships(Direction.OUTGOING) : node.getRelationships(Direction.OUTGOING, types)) {
                for (Relationship link : links) {
                    Integer target = positions.get(link.getEndNode());
                    if (target != null) {
                        pairs.add(source).add(target);
                    }
                }
            }
        }
        return pairs.build().toArray();
    }

    int positionOf(Node node) {
        Integer position = positions.get(node);
        if (position == null) {
            throw new IllegalArgumentException(
                    "The node " + node.getElementId() + " in 'containing' has none of the 'nodeLabels'.");
        }
        return position;
    }

    Node at(Object position) {
        return nodes.get(((Number) position).intValue());
    }

    /** A node's name when the graph was read. A write checks that it still has it. */
    Object keyAsRead(Object position) {
        return key == null ? at(position).getElementId() : keys.get(((Number) position).intValue());
    }

    static Object nameOf(Node node, String key) {
        return key == null ? node.getElementId() : node.getProperty(key, null);
    }
}
