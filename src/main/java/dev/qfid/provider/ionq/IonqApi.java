package dev.qfid.provider.ionq;

import dev.qfid.provider.Http;
import dev.qfid.provider.Network;
import dev.qfid.provider.Reply;
import dev.qfid.provider.Secrets;
import dev.qfid.provider.Settings;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.JsonValue;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import okhttp3.HttpUrl;

/** IonQ's routes, with the key that they need. */
final class IonqApi {
    private static final String[] KEYS = {"IONQ_API_KEY", "QISKIT_IONQ_API_TOKEN", "IONQ_API_TOKEN"};
    private static final String PAGE = "25";

    final Network network;
    final Http http;
    final HttpUrl base;

    IonqApi(Settings settings) {
        Secrets secrets = new Secrets();
        String key = secrets.keep(
                "IonQ's API key",
                settings.variable(KEYS)
                        .orElseThrow(() -> new InvalidInputException("found no IonQ credentials; set " + KEYS[0])));
        base = settings.endpoint("https://api.ionq.co/v0.4", "IONQ_API_URL");
        network = new Network(settings, secrets, Network.Preferences.NONE);
        network.prepare(base);
        http = new Http(
                network,
                (request, body) -> request.newBuilder()
                        .header("Authorization", "apiKey " + key)
                        .build(),
                5);
    }

    HttpUrl.Builder at(String... segments) {
        return Http.under(base, segments);
    }

    JsonValue get(HttpUrl.Builder url, Consumer<Reply> replies) {
        Reply reply = http.get(url);
        replies.accept(reply);
        return reply.json();
    }

    JsonValue get(String... segments) {
        return http.get(at(segments)).json();
    }

    /** Older replies name a result by its URL. Only the part from "/jobs/" on is used, so the key stays with this host. */
    HttpUrl.Builder resolved(JsonValue url) {
        int start = url.text().indexOf("/jobs/");
        if (start < 0) {
            throw url.expected("the path of a job's result");
        }
        return at(url.text().substring(start + 1).replaceFirst("\\?.*", "").split("/", -1));
    }

    /** The jobs that a filter lists, each once, page after page until {@code enough} holds for one. */
    List<JsonValue> jobs(String filter, String value, Predicate<List<JsonValue>> enough, Consumer<Reply> replies) {
        Map<String, JsonValue> jobs = new LinkedHashMap<>();
        Set<String> pages = new HashSet<>();
        HttpUrl.Builder url = at("jobs").addQueryParameter(filter, value).addQueryParameter("limit", PAGE);
        while (true) {
            JsonValue page = get(url, replies);
            List<JsonValue> listed = page.get("jobs").items();
            listed.forEach(job -> jobs.put(job.get("id").text(), job));
            String next = page.get("next").textOr("");
            if (next.isEmpty() || enough.test(listed)) {
                return List.copyOf(jobs.values());
            }
            if (!pages.add(next)) {
                throw page.get("next").error("leads back to an earlier page");
            }
            url.setQueryParameter("next", next);
        }
    }
}
