package kplex;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.TerminationGuard;

/** The kplex.* procedures. They read and write in the caller's transaction, and a Python worker searches. */
public class Procedures {
    @Context
    public Transaction tx;

    @Context
    public TerminationGuard guard;

    public record Member(Node node, long rank, long size, boolean optimal) { }

    public record Group(List<Node> nodes, long size) { }

    public record Summary(long size, boolean optimal, long upperBound, long groups, long nodeCount,
            long relationshipCount, long computeMillis) { }

    public record Row(Map<String, Object> row) { }

    public record Dropped(String name) { }

    private record Answer(Projection graph, Map<String, Object> reply) {
        long number(String name) {
            return (Long) reply.get(name);
        }

        Stream<Summary> summary() {
            return Stream.of(new Summary(number("size"), (Boolean) reply.get("optimal"), number("upperBound"),
                    number("groupCount"), number("nodeCount"), number("relationshipCount"), number("computeMillis")));
        }
    }

    private Answer find(String call, String name, Map<String, Object> options) {
        Config config = Config.of(options, Config.FIND, "k");
        Projection graph = new Projection(tx, config, guard);
        try (Call question = new Call(call, name, config, graph, guard)) {
            return new Answer(graph, question.next());
        }
    }

    @Procedure(name = "kplex.find.stream", mode = Mode.READ)
    @Description("Find the largest k-plex, or several, and return a row for each member.")
    public Stream<Member> findStream(@Name("config") Map<String, Object> config) {
        Answer answer = find("find", "", config);
        List<?> groups = Json.list(answer.reply().get("groups"));
        boolean optimal = (Boolean) answer.reply().get("optimal");
        return IntStream.range(0, groups.size()).boxed().flatMap(index -> {
            List<?> members = Json.list(groups.get(index));
            return members.stream().map(at -> new Member(answer.graph().at(at), index + 1, members.size(), optimal));
        });
    }

    @Procedure(name = "kplex.find.stats", mode = Mode.READ)
    @Description("Find the largest k-plex, and return its size and whether that is proved.")
    public Stream<Summary> findStats(@Name("config") Map<String, Object> config) {
        return find("find", "", config).summary();
    }

    @Procedure(name = "kplex.find.write", mode = Mode.WRITE, eager = true)
    @Description("Find the largest k-plex, or several, and store them as the named run.")
    public Stream<Summary> findWrite(@Name("name") String name, @Name("config") Map<String, Object> config) {
        new Store(tx).exists(name); // a name that cannot be written is refused before the search
        Answer answer = find("write", name, config);
        new Store(tx).write(name, Json.map(answer.reply().get("stored")), answer.graph());
        return answer.summary();
    }

    @Procedure(name = "kplex.enumerate.stream", mode = Mode.READ)
    @Description("List every maximal k-plex, lazily, a row each.")
    public Stream<Group> enumerateStream(@Name("config") Map<String, Object> options) {
        Config config = Config.of(options, Config.ENUMERATE, "k");
        Projection graph = new Projection(tx, config, guard);
        Call call = new Call("enumerate", "", config, graph, guard);
        return Stream.generate(call::next).takeWhile(Objects::nonNull).onClose(call::close)
                .flatMap(reply -> Json.list(reply.get("groups")).stream())
                .map(members -> Json.list(members).stream().map(graph::at).toList())
                .map(nodes -> new Group(nodes, nodes.size()));
    }

    @Procedure(name = "kplex.query", mode = Mode.READ)
    @Description("Ask about a stored run: members, of-node, overlap, fringe, bridges or summary.")
    public Stream<Row> query(@Name("name") String name, @Name("config") Map<String, Object> options) {
        Config config = Config.of(options, Config.QUERY, "run");
        return new Store(tx).query(name, config.text("run"), config.values().get("node")).stream().map(Row::new);
    }

    @Procedure(name = "kplex.runs.drop", mode = Mode.WRITE, eager = true)
    @Description("Delete a stored run.")
    public Stream<Dropped> drop(@Name("name") String name) {
        new Store(tx).drop(name);
        return Stream.of(new Dropped(name));
    }
}
