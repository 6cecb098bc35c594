package kplex;

import java.util.List;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.ResourceIterable;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.TerminationGuard;

/** The graph, read in the caller's transaction. The worker identifies each node by its position in `ids`. */
final class Projection {
    private static final List<Label> OWN =
            Stream.of("KPlexRun", "KPlex", "KPlexCommunity", "KPlexStaged").map(Label::label).toList();

    final LongIndex ids;
    final LongIndex keyHashes;
    /** One long for each edge: the source's position in the low 32 bits, and the target's in the high 32 bits. */
    final LongList edges;
    private final Transaction tx;
    private final String key;
    private boolean textKeys;

    Projection(Transaction tx, Config config, TerminationGuard guard, Reservation heap) {
        this.tx = tx;
        ids = new LongIndex(heap);
        keyHashes = new LongIndex(heap);
        edges = new LongList(heap);
        key = config.text("key");
        List<String> labels = config.texts("nodeLabels");
        List<String> types = config.texts("relationshipTypes");
        requireKnown("label", labels, tx.getAllLabelsInUse(), Label::name);
        requireKnown("relationship type", types, tx.getAllRelationshipTypesInUse(), RelationshipType::name);
        try (Stream<Node> found = labels.isEmpty() ? tx.getAllNodes().stream()
                : labels.stream().flatMap(label -> tx.findNodes(Label.label(label)).stream())) {
            found.forEach(node -> {
                guard.check();
                add(node);
            });
        }
        readEdges(types.stream().distinct().map(RelationshipType::withName).toArray(RelationshipType[]::new), guard);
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

    private Node at(int position) {
        return NodeIds.node(tx, ids.get(position));
    }

    private void add(Node node) {
        if (OWN.stream().noneMatch(node::hasLabel) && ids.positionOf(NodeIds.of(node)) < 0) {
            ids.add(NodeIds.of(node));
            if (key != null) {
                addKey(node);
            }
        }
    }

    private IllegalArgumentException badKey(Node node, String problem) {
        return new IllegalArgumentException("The key '" + key + "' of the node " + node.getElementId() + " " + problem
                + ". You can also choose another 'key', and use 'show' to display this property.");
    }

    private void addKey(Node node) {
        Object name = Keys.nameOf(node, key);
        Object canonical = Keys.canonical(name);
        long hash = Keys.hash(name);
        int earlier = keyHashes.positionOf(hash);
        if (keyHashes.size() == 0) {
            textKeys = name instanceof String;
        }
        if (name == null) {
            throw badKey(node, "is missing. Use 'nodeLabels' to search only the nodes that have it");
        }
        if (canonical == null || name instanceof String != textKeys) {
            throw badKey(node, "has the wrong type: " + name + ". Keys must be all strings or all numbers");
        }
        if (earlier >= 0 && canonical.equals(Keys.canonical(Keys.nameOf(at(earlier), key)))) {
            throw badKey(node, "is not unique: " + name);
        }
        keyHashes.add(hash);
    }

    private void readEdges(RelationshipType[] types, TerminationGuard guard) {
        for (int source = 0; source < ids.size(); source++) {
            guard.check();
            Node node = at(source);
            try (ResourceIterable<Relationship> links = types.length == 0
                    ? node.getRelationships(Direction.OUTGOING) : node.getRelationships(Direction.OUTGOING, types)) {
                for (Relationship link : links) {
                    guard.check();
                    long target = ids.positionOf(NodeIds.of(link.getEndNode()));
                    if (target >= 0) {
                        edges.add(target << Integer.SIZE | source);
                    }
                }
            }
        }
    }

    int positionOf(Node node) {
        int position = ids.positionOf(NodeIds.of(node));
        if (position < 0) {
            throw new IllegalArgumentException(
                    "The node " + node.getElementId() + " in 'containing' has none of the 'nodeLabels'.");
        }
        return position;
    }
}
