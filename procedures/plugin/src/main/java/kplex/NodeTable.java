package kplex;

import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;

/** What outlasts a projection, off the heap: for each position, the node's id and the hash of its key. */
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

    /** The name of the node at a position, or null if it is no longer what was read. */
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
