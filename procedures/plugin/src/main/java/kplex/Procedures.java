package kplex;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.TerminationGuard;

/** The kplex.* procedures. They read and write in the caller's transaction, and a Python worker does the search. */
public class Procedures {
    private static final int BYTES_PER_NODE = 64; // for the Node object and for Cypher's copy of it

    @Context
    public Transaction tx;

    @Context
    public TerminationGuard guard;

    public record Member(Node node, long rank, long size, boolean optimal) { }

    public record Group(List<Node> nodes, long size) { }

    public record Summary(long size, boolean optimal, long upperBound, long groups, long nodeCount,
            long relationshipCount, long computeMillis, long skippedCount) { }

    public record CommunityMember(Node node, long communityId, boolean inCore, List<Object> levels) { }

    public record CommunitySummary(long communityCount, double assigned, double modularity, boolean complete,
            long nodeCount, long relationshipCount, long computeMillis, long skippedCount,
            Double weightedModularity) { }

    public record Row(Map<String, Object> row) { }

    public record Dropped(String name) { }

    private static Stream<Summary> summary(Map<String, Object> answer) {
        return Stream.of(new Summary((Long) answer.get("size"), (Boolean) answer.get("optimal"),
                (Long) answer.get("upperBound"), (Long) answer.get("groupCount"), (Long) answer.get("nodeCount"),
                (Long) answer.get("relationshipCount"), (Long) answer.get("computeMillis"),
                (Long) answer.get("skippedCount")));
    }

    private static Stream<CommunitySummary> communitySummary(Map<String, Object> answer) {
        return Stream.of(new CommunitySummary((Long) answer.get("communityCount"), (Double) answer.get("assigned"),
                (Double) answer.get("modularity"), (Boolean) answer.get("complete"), (Long) answer.get("nodeCount"),
                (Long) answer.get("relationshipCount"), (Long) answer.get("computeMillis"),
                (Long) answer.get("skippedCount"), (Double) answer.get("weightedModularity")));
    }

    /**
     * The worker sends each community as two groups: the members of its cores, then its other members. With levels,
     * these are the communities of the finest level, and `paths` has the ids of each in all levels.
     */
    private CommunityMember communityMember(Map<String, Object> answer, long id, long rank) {
        long number = (rank + 1) / 2;
        if (!(answer.get("paths") instanceof List<?> paths)) {
            return new CommunityMember(NodeIds.node(tx, id), number, rank % 2 == 1, null);
        }
        List<Object> path = List.copyOf(Json.list(paths.get((int) number - 1)));
        long community = (Long) path.get(((Long) answer.get("level")).intValue() - 1);
        return new CommunityMember(NodeIds.node(tx, id), community, rank % 2 == 1, path);
    }

    private Group row(GroupBuffer.Group group) {
        if (group.size() * BYTES_PER_NODE > Heap.PER_CALL) {
            throw Heap.exceeded("A row of " + group.size() + " nodes", Heap.PER_CALL, "use the kplex command");
        }
        return new Group(group.ids().mapToObj(id -> NodeIds.node(tx, id)).toList(), group.size());
    }

    @Procedure(name = "kplex.find.stream", mode = Mode.READ)
    @Description("Find the largest k-plex, or several with 'top', and return a row for each member.")
    public Stream<Member> findStream(@Name("config") Map<String, Object> config) {
        Call call = new Call("find", "", new Config("find", config), tx, guard);
        try {
            boolean optimal = (Boolean) call.await(guard).get("optimal");
            return call.groups.members(guard).onClose(call::close).map(member ->
                    new Member(NodeIds.node(tx, member.id()), member.rank(), member.groupSize(), optimal));
        } catch (RuntimeException e) {
            call.close();
            throw e;
        }
    }

    @Procedure(name = "kplex.find.stats", mode = Mode.READ)
    @Description("Find the largest k-plex, and return its size and whether it is proved to be the largest.")
    public Stream<Summary> findStats(@Name("config") Map<String, Object> config) {
        return summary(Call.stats(new Config("find", config), tx, guard));
    }

    @Procedure(name = "kplex.find.write", mode = Mode.WRITE, eager = true)
    @Description("Find the largest k-plex, or several with 'top', and store the result as a run with this name.")
    public Stream<Summary> findWrite(@Name("name") String name, @Name("config") Map<String, Object> config) {
        return summary(Call.write(name, new Config("find", config), tx, guard));
    }

    @Procedure(name = "kplex.communities.stream", mode = Mode.READ)
    @Description("Divide the graph into communities built on k-plex cores, and return a row for each member.")
    public Stream<CommunityMember> communitiesStream(
            @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
        Call call = new Call("find", "", new Config("communities", config), tx, guard);
        try {
            Map<String, Object> answer = call.await(guard);
            return call.groups.members(guard).onClose(call::close).map(member ->
                    communityMember(answer, member.id(), member.rank()));
        } catch (RuntimeException e) {
            call.close();
            throw e;
        }
    }

    @Procedure(name = "kplex.communities.stats", mode = Mode.READ)
    @Description("Find communities, and return their number and their modularity.")
    public Stream<CommunitySummary> communitiesStats(
            @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
        return communitySummary(Call.stats(new Config("communities", config), tx, guard));
    }

    @Procedure(name = "kplex.communities.write", mode = Mode.WRITE, eager = true)
    @Description("Find communities, and store them as a run with this name.")
    public Stream<CommunitySummary> communitiesWrite(@Name("name") String name,
            @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
        return communitySummary(Call.write(name, new Config("communities", config), tx, guard));
    }

    @Procedure(name = "kplex.enumerate.stream", mode = Mode.READ)
    @Description("List every maximal k-plex, one per row. Rows are returned while the search is still running.")
    public Stream<Group> enumerateStream(@Name("config") Map<String, Object> options) {
        Call call = new Call("enumerate", "", new Config("enumerate", options), tx, guard);
        return call.groups.stream(guard).onClose(call::close).map(this::row);
    }

    @Procedure(name = "kplex.query", mode = Mode.READ)
    @Description("Run a query on a stored run: members, of-node, overlap, fringe, bridges, summary or evidence.")
    public Stream<Row> query(@Name("name") String name, @Name("config") Map<String, Object> options) {
        Config config = new Config("query", options);
        for (String key : config.values().keySet()) {
            if (!key.equals("node") && !key.equals("run")) {
                throw new IllegalArgumentException("Unknown key '" + key + "'. The keys are [node, run]");
            }
        }
        if (config.text("run") == null) {
            throw new IllegalArgumentException("'run' is required: a string");
        }
        Object node = config.values().get("node");
        if (!(node == null || node instanceof Node || node instanceof String || node instanceof Number)) {
            throw new IllegalArgumentException("'node' must be a node or its key, not " + node);
        }
        return new Store(tx).query(name, config.text("run"), node).map(Row::new);
    }

    @Procedure(name = "kplex.runs.drop", mode = Mode.WRITE, eager = true)
    @Description("Delete a stored run.")
    public Stream<Dropped> drop(@Name("name") String name) {
        new Store(tx).drop(name);
        return Stream.of(new Dropped(name));
    }
}
