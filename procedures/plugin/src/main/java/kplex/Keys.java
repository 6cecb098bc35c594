package kplex;

import org.neo4j.graphdb.Node;

/** Node keys (the values of the `key` property), compared as Cypher compares them. */
final class Keys {
    private Keys() {
    }

    static Object nameOf(Node node, String key) {
        return key == null ? node.getElementId() : node.getProperty(key, null);
    }

    /** Maps values that are equal in Cypher, such as 1 and 1.0, to one value. Null if the value cannot be a key. */
    static Object canonical(Object value) {
        if (value instanceof Double || value instanceof Float) {
            double number = ((Number) value).doubleValue();
            if (number == (long) number && number < 0x1p63) {
                return (long) number;
            }
            return Double.isNaN(number) ? null : number;
        }
        if (value instanceof Number number) {
            return number.longValue();
        }
        return value instanceof String ? value : null;
    }

    /** The 64-bit FNV-1a hash of the canonical form. */
    static long hash(Object value) {
        String text = value instanceof String ? "'" + value : String.valueOf(canonical(value));
        long hash = 0xCBF29CE484222325L;
        for (int at = 0; at < text.length(); at++) {
            hash = (hash ^ text.charAt(at)) * 0x100000001B3L;
        }
        return hash;
    }
}
