package kplex;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/** Follows the steps of procedures/cypher/store/protocol.jsonc, all in one transaction. */
final class Protocol {
    private static final Map<String, Object> PROTOCOL = parsed(Cypher.file("store/protocol.jsonc"));
    private static final Pattern FACT = Pattern.compile("\\{(\\w+)(!r)?}");
    private static final long ALL = Integer.MAX_VALUE - 1;

    private final Transaction tx;
    private final Map<String, Object> parameters = new HashMap<>();
    private final Map<List<?>, Map<Object, Object>> made = new HashMap<>();

    Protocol(Transaction tx, String run) {
        if (run == null || run.isEmpty()) {
            throw new IllegalArgumentException("A run name must be text that is not empty.");
        }
        this.tx = tx;
        parameters.putAll(Map.of("run", run, "token", UUID.randomUUID().toString(), "newest", PROTOCOL.get("newest"),
                "limit", ALL, "small", ALL));
    }

    private static Map<String, Object> parsed(String json) {
        try {
            return Json.map(Json.MAPPER.readValue(json, Object.class));
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    Protocol with(String parameter, Object value) {
        parameters.put(parameter, value);
        return this;
    }

    /** Runs the steps of this name. `form` is the stored form, from which some take their rows. */
    void follow(String name, Map<String, Object> form) {
        for (Map<String, Object> step : Json.maps(Json.map(PROTOCOL.get("steps")).get(name))) {
            Map<String, Object> own = merged(parameters, Json.map(step.getOrDefault("with", Map.of())));
            if (step.get("rows") instanceof String list) {
                List<Map<String, Object>> rows = Json.maps(form.getOrDefault(list, List.of()));
                if (rows.isEmpty()) {
                    continue;
                }
                rows.forEach(this::addIds);
                own.put("rows", rows);
            }
            boolean again = true;
            while (again) {
                again = run(step, own);
            }
        }
    }

    /** Runs a step, and returns whether it has more to do. */
    private boolean run(Map<String, Object> step, Map<String, Object> own) {
        boolean again = false;
        List<Map<String, Object>> cases = step.containsKey("forEach") ? rows(step.get("forEach"), own) : List.of(own);
        for (Map<String, Object> each : cases) {
            Map<String, Object> given = merged(own, each);
            for (Map<String, Object> result : rows(step.get("name"), given)) {
                if (result.get("problem") instanceof String name) {
                    throw problem(name, merged(given, result));
                }
                if (step.get("makes") instanceof List<?> fields) {
                    Map<Object, Object> ids = made.computeIfAbsent(fields, none -> new HashMap<>());
                    Json.list(result.get("made")).stream().map(Json::list).forEach(p -> ids.put(p.get(0), p.get(1)));
                }
                again |= Boolean.TRUE.equals(result.get("again"));
            }
        }
        return again;
    }

    private void addIds(Map<String, Object> row) {
        made.forEach((fields, ids) -> {
            if (row.containsKey(fields.get(0))) {
                row.put((String) fields.get(1), ids.get(row.get(fields.get(0))));
            }
        });
    }

    private List<Map<String, Object>> rows(Object statement, Map<String, Object> given) {
        try (Result rows = tx.execute(Cypher.statement("store/" + statement), given)) {
            return rows.stream().toList();
        }
    }

    private static Map<String, Object> merged(Map<String, Object> first, Map<String, Object> second) {
        Map<String, Object> both = new HashMap<>(first);
        both.putAll(second);
        return both;
    }

    static RuntimeException problem(String name, Map<String, Object> facts) {
        List<?> problem = Json.list(Json.map(PROTOCOL.get("problems")).get(name));
        String what = filled(problem.get(1), facts);
        String text = filled(Json.map(PROTOCOL.get("kinds")).get((String) problem.get(0)), Map.of("what", what));
        boolean isCallersMistake = List.of("input", "unknown").contains((String) problem.get(0));
        return isCallersMistake ? new IllegalArgumentException(text) : new IllegalStateException(text);
    }

    private static String filled(Object template, Map<String, Object> facts) {
        return FACT.matcher((String) template).replaceAll(match -> {
            Object fact = facts.get(match.group(1));
            boolean isQuoted = match.group(2) != null && fact instanceof String;
            return Matcher.quoteReplacement(isQuoted ? "'" + fact + "'" : String.valueOf(fact));
        });
    }
}
