package dev.qfid.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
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
        return blamedFor(() -> parser.apply(text));
    }

    /** Checks the "format" and "version" fields of a file that this release reads up to {@code newest}. */
    public void requireFormat(String format, int newest) {
        if (!format.equals(get("format").value())) {
            throw get("format").expected("\"" + format + "\"");
        }
        int version = get("version").integer();
        if (version < 1 || version > newest) {
            throw get("version").error("this qfid reads versions up to " + newest + ", but the file has " + version);
        }
    }

    /** Puts this place before the message if {@code work} refuses its input. */
    public <T> T blamedFor(Supplier<T> work) {
        try {
            return work.get();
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
