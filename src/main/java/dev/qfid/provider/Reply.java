package dev.qfid.provider;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import okhttp3.Headers;

/** A service's answer, with every known secret blanked out. {@code call} is the method and path that were asked. */
public record Reply(String call, int status, Headers headers, String body) {
    private static final int LONGEST_EXCERPT = 400;
    private static final int LONGEST_MARKUP = 1 << 18;

    public boolean succeeded() {
        return status / 100 == 2;
    }

    public JsonValue json() {
        return Json.parse(body, "the reply to " + call);
    }

    boolean isJson() {
        try {
            return !(json().value() instanceof Number);
        } catch (InvalidInputException e) {
            return false;
        }
    }

    /** Errors come as JSON of many shapes, as XML and as HTML, so the text is shown with its markup left out. */
    public String describe() {
        String words = status / 100 == 3
                ? "a redirect, which is not followed as it would take credentials along"
                : body.substring(0, Math.min(body.length(), LONGEST_MARKUP))
                        .replaceAll("<[^<>]*>|[{}\\[\\]\"]", " ")
                        .replaceAll("\\s+", " ")
                        .replace(" :", ":")
                        .replace(" ,", ",")
                        .strip();
        return call + " answered " + status + (words.isEmpty() ? "" : ": ")
                + (words.length() > LONGEST_EXCERPT ? words.substring(0, LONGEST_EXCERPT) + "..." : words);
    }
}
