package kplex;

import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** Nodes as longs. Neo4j deprecates these ids, but an element id takes ten times the room. */
@SuppressWarnings("removal")
final class NodeIds {
    private NodeIds() {
    }

    static long of(Node node) {
        return node.getId();
    }

    /** A query may delete the members of one row and meet them again in the next, so the node need not exist. */
    static Node node(Transaction tx, long id) {
        try {
            return tx.getNodeById(id);
        } catch (NotFoundException e) {
            return ((InternalTransaction) tx).newNodeEntity(id);
        }
    }
}
