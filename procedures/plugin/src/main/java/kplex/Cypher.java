package kplex;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The files of procedures/cypher, which the jar and the Python package both ship. */
final class Cypher {
    private static final Pattern PART = Pattern.compile("\\{\\{([\\w/-]+)}}");

    private Cypher() {
    }

    /** The file's text, without its comment lines. */
    static String file(String name) {
        try (InputStream file = Cypher.class.getResourceAsStream("cypher/" + name)) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8).replaceAll("(?m)^ *//.*\\R", "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static boolean has(String name) {
        return Cypher.class.getResource("cypher/" + name + ".cypher") != null;
    }

    /** The statement, with each {{path}} replaced by the one at that path. */
    static String statement(String name) {
        return PART.matcher(file(name + ".cypher"))
                .replaceAll(part -> Matcher.quoteReplacement(statement(part.group(1))));
    }
}
