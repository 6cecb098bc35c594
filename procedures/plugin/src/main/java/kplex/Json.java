package kplex;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The JSON parser's settings, and typed views of what it returns. */
final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper().enable(DeserializationFeature.USE_LONG_FOR_INTS)
            .disable(JsonParser.Feature.AUTO_CLOSE_SOURCE).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);

    private Json() {
    }

    @SuppressWarnings("unchecked")
    static Map<String, Object> map(Object value) {
        return (Map<String, Object>) value;
    }

    static List<?> list(Object value) {
        return (List<?>) value;
    }

    static List<Map<String, Object>> maps(Object value) {
        return list(value).stream().map(Json::map).toList();
    }

    /** Wraps a value that JSON cannot represent, such as a date, so that the worker does not take it for a string. */
    static Object plain(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(Json::plain).toList();
        }
        if (value instanceof Object[] items) {
            return plain(Arrays.asList(items));
        }
        boolean isPlain = value == null || value instanceof String || value instanceof Boolean
                || value instanceof Number number && Double.isFinite(number.doubleValue())
                || value.getClass().isArray();
        return isPlain ? value : Map.of("other", value.toString());
    }
}
