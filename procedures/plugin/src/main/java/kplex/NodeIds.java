package kplex;

import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** Converts between nodes and numeric ids. Neo4j deprecates these, but an element id takes ten times the memory. */
@SuppressWarnings("removal")
final class NodeIds {
    private NodeIds() {
    }

    static long of(Node node) {
        return node.getId();
    }

    /** Also works for a deleted node: a query may delete the members of one row, and a later row may hold them too. */
    static Node node(Transaction tx, long id) {
        try {
            return tx.getNodeById(id);
        } catch (NotFoundException e) {
            return ((InternalTransaction) tx).newNodeEntity(id);
        }
    }
}
