package dev.qfid.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A parsed JSON value that knows where it came from, so that asking for the wrong type names the file and field. */
public record JsonValue(@Nullable Object value, String place, String path) {
    /** False for null and for a missing field. */
    public boolean isPresent() {
        return value != null;
    }

    public JsonValue get(String name) {
        if (!(value instanceof Map<?, ?> fields)) {
            throw expected("an object");
        }
        return new JsonValue(fields.get(name), place, path.isEmpty() ? name : path + "." + name);
    }

    public List<JsonValue> items() {
        if (!(value instanceof List<?> list)) {
            throw expected("a list");
        }
        List<JsonValue> items = new ArrayList<>(list.size());
        for (Object item : list) {
            items.add(new JsonValue(item, place, path + "[" + items.size() + "]"));
        }
        return items;
    }

    public String text() {
        if (!(value instanceof String text)) {
            throw expected("a string");
        }
        return text;
    }

    public int integer() {
        if (!(value instanceof Number number) || number.doubleValue() != number.intValue()) {
            throw expected("a whole number");
        }
        return number.intValue();
    }

    /** Converts this string, and blames this place if that is refused. */
    public <T> T parsed(Function<String, T> parser) {
        String text = text();
        try {
            return parser.apply(text);
        } catch (InvalidInputException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    public InvalidInputException expected(String wanted) {
        return error("expected " + wanted + ", but "
                + (value == null ? "it is missing" : "found " + Text.quoted(Json.compact(value))));
    }

    public InvalidInputException error(String cause) {
        return new InvalidInputException(place + ": " + (path.isEmpty() ? "" : path + ": ") + cause);
    }
}
