package dev.qfid.support;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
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
        if (text.indexOf('\uFFFD') >= 0) {
            throw error("has bytes that are not UTF-8 or Windows-1252; save the file as UTF-8");
        }
        return text;
    }

    public int integer() {
        if (!(value instanceof Number number) || number.doubleValue() != number.intValue()) {
            throw expected("a whole number");
        }
        return number.intValue();
    }

    public int integer(int least, int most) {
        if (value instanceof Number number && (number.doubleValue() < least || number.doubleValue() > most)) {
            throw expected("a whole number from " + least + " to " + most);
        }
        return integer();
    }

    /** A whole number of any size, or one such as 4.0 that is too small for a double to have rounded it. */
    public BigInteger whole() {
        if (value instanceof Double number && number % 1 == 0 && Math.abs(number) < 0x1p53) {
            return BigInteger.valueOf(number.longValue());
        }
        if (!(value instanceof Integer || value instanceof Long || value instanceof BigInteger)) {
            throw expected("a whole number");
        }
        return new BigInteger(value.toString());
    }

    /** The constant with this {@linkplain Text#label label}. */
    public <E extends Enum<E>> E constant(Class<E> type) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> Text.label(constant).equals(value))
                .findFirst()
                .orElseThrow(() -> expected("one of "
                        + Arrays.stream(type.getEnumConstants())
                                .map(Text::label)
                                .toList()));
    }

    /** Nothing if it is missing. */
    public <T> Optional<T> optional(Function<JsonValue, T> reader) {
        return isPresent() ? Optional.of(reader.apply(this)) : Optional.empty();
    }

    public double number(double least, double most) {
        if (!(value instanceof Number number) || !(number.doubleValue() >= least && number.doubleValue() <= most)) {
            throw expected("a number from " + Text.fixed(least, 0) + " to " + Text.fixed(most, 0));
        }
        return number.doubleValue();
    }

    public double number() {
        if (!(value instanceof Number number) || !Double.isFinite(number.doubleValue())) {
            throw expected("a number");
        }
        return number.doubleValue();
    }

    /** A faulty simulator may give what is not a number, which is written as a string. */
    public double numberOrNaN() {
        return "NaN".equals(value) ? Double.NaN : number();
    }

    public OptionalDouble numberIfPresent() {
        return isPresent() ? OptionalDouble.of(number()) : OptionalDouble.empty();
    }

    public double numberOr(double missing) {
        return isPresent() ? number(-1e18, 1e18) : missing;
    }

    public String textOr(String missing) {
        return isPresent() ? text() : missing;
    }

    public List<String> texts() {
        return items().stream().map(JsonValue::text).toList();
    }

    /** False if it is missing. */
    public boolean isTrue() {
        if (value != null && !(value instanceof Boolean)) {
            throw expected("true or false");
        }
        return Objects.equals(value, true);
    }

    public JsonValue or(JsonValue fallback) {
        return isPresent() || !fallback.isPresent() ? this : fallback;
    }

    /** An empty object if it is missing. */
    public JsonValue orEmpty() {
        return isPresent() ? this : new JsonValue(Map.of(), place, path);
    }

    public List<String> names() {
        if (!(value instanceof Map<?, ?> fields)) {
            throw expected("an object");
        }
        return fields.keySet().stream().map(String::valueOf).toList();
    }

    /** A copy that can be changed. */
    public Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        names().forEach(name -> fields.put(name, get(name).value()));
        return fields;
    }

    public JsonValue allowOnly(List<String> known) {
        for (String name : names()) {
            if (!known.contains(name)) {
                throw error(
                        "expected only the fields " + String.join(", ", known) + ", but found " + Text.quoted(name));
            }
        }
        return this;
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
        return new InvalidInputException(place + ": " + (path.isEmpty() ? "" : Text.oneLine(path) + ": ") + cause);
    }
}
