package kplex;

import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;

/** The node id and key hash for each position of a projection. Kept off the heap after the projection is freed. */
final class NodeTable implements AutoCloseable {
    private final Spool rows = new Spool();
    private final String key;
    private final int width;

    NodeTable(String key) {
        this.key = key;
        width = key == null ? 1 : 2;
    }

    void fill(LongIndex ids, LongIndex keyHashes) {
        for (int position = 0; position < ids.size(); position++) {
            rows.add(ids.get(position));
            if (key != null) {
                rows.add(keyHashes.get(position));
            }
        }
    }

    long idAt(long position) {
        return rows.get(width * position);
    }

    /** The node's name, or null if the node was deleted or its key changed after the projection was read. */
    Object unchangedName(long position, Node node) {
        try {
            Object name = Keys.nameOf(node, key);
            return key == null || Keys.hash(name) == rows.get(width * position + 1) ? name : null;
        } catch (NotFoundException e) {
            return null;
        }
    }

    @Override
    public void close() {
        rows.close();
    }
}
