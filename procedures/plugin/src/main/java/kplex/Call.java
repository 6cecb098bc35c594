package kplex;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.TerminationGuard;

/**
 * One question: it waits for a turn, builds its projection, hands that to a worker, and receives the answer in the
 * background. The projection is gone before the first row, and the turn ends with the search, not with the reading.
 * Only a very long listing keeps its worker while its caller does something else, so listings have turns of their own.
 */
final class Call implements AutoCloseable {
    private static final Permits FINDS = new Permits(4);
    private static final Permits LISTINGS = new Permits(4);
    private static final Duration LONG_WAIT = Duration.ofSeconds(1);

    final GroupBuffer groups = new GroupBuffer();
    final StoredForm form = new StoredForm();
    final NodeTable nodes;
    private final String kind;
    private final Permits.Permit turn;
    private Worker worker;
    private Map<String, Object> fields;

    /** The kind is find, write or enumerate. */
    Call(String kind, String name, Config config, Transaction tx, TerminationGuard guard) {
        this.kind = kind;
        nodes = new NodeTable(config.text("key"));
        turn = (kind.equals("enumerate") ? LISTINGS : FINDS).acquire(1, guard);
        try (Reservation heap = new Reservation(guard)) {
            Projection graph = new Projection(tx, config, guard, heap);
            nodes.fill(graph.ids, graph.keyHashes);
            Map<String, Object> options = new HashMap<>(config.values());
            options.computeIfPresent("containing",
                    (key, given) -> config.list(key, Node.class).stream().map(graph::positionOf).toList());
            Worker borrowed = Worker.borrow();
            worker = borrowed;
            borrowed.send(Map.of("call", kind, "name", name, "config", options), graph.ids.size(), graph.edges, guard);
            borrowed.inBackground(() -> receive(borrowed));
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    private void receive(Worker from) {
        RuntimeException failure = new IllegalStateException("The kplex worker's answer could not be read.");
        try (JsonParser parser = from.answer()) {
            fields = new AnswerReader(parser, nodes).read(groups, form, () -> LISTINGS.mustGiveWay(LONG_WAIT));
            failure = fields.containsKey("error") ? new IllegalArgumentException((String) fields.get("error")) : null;
        } catch (IOException e) {
            failure = from.explain(e);
        } catch (RuntimeException e) {
            failure = e;
        } finally {
            if (!kind.equals("write")) {
                nodes.close();
            }
            endTurn(fields != null);
            groups.end(failure);
        }
    }

    /** A worker stays warm if it answered, and is killed if it is left in mid-search. */
    private synchronized void endTurn(boolean answered) {
        if (worker != null) {
            if (answered) {
                worker.giveBack();
            } else {
                worker.kill();
            }
            worker = null;
        }
        turn.release();
    }

    /** Waits for the whole answer, and returns all of it but the groups and the stored form. */
    Map<String, Object> await(TerminationGuard guard) {
        groups.awaitEnd(guard);
        return fields;
    }

    @Override
    public void close() {
        groups.close();
        form.close();
        nodes.close();
        endTurn(false);
    }
}
