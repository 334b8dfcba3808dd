package dev.qfid.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.qfid.api.Cloud;
import dev.qfid.support.Bits;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.RunFailedException;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.util.Map;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpTest {
    private static final String KEY = "made/up+key-123";

    private final MockWebServer server = new MockWebServer();
    private final Secrets secrets = new Secrets();
    private final Http http = new Http(
            new Network(settings("QFID_WAIT_SCALE", "0"), secrets, Network.Preferences.NONE),
            (request, body) -> request,
            1);

    @BeforeEach
    void start() throws IOException {
        secrets.keep("the key", " " + KEY + "\n");
        server.start(InetAddress.getLoopbackAddress(), 0);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    /** OkHttp on its own would repeat the first two. */
    @ParameterizedTest
    @CsvSource({"503, {}", "408, {}", "303, {}", "200, <html>", "200, {}", "201, '{\"id\":7}'"})
    void anUnclearAnswerToACreationIsNotFollowedByASecondRequest(int status, String body) {
        server.enqueue(new MockResponse.Builder()
                .code(status)
                .body(body)
                .addHeader("Retry-After", "0")
                .addHeader("Location", "/elsewhere")
                .build());
        answer(200, "{\"id\":\"twice\"}");
        assertThatThrownBy(() -> http.create(jobs(), "{}", "id")).isInstanceOf(UnansweredException.class);
        assertThat(server.getRequestCount()).isOne();
    }

    @Test
    void aCreationIsRepeatedAfterARefusalThatPassesAndNotAfterAnother() {
        answer(429, "slow down");
        answer(401, "expired");
        answer(201, "{\"id\":\"j1\"}");
        answer(400, "{\"errors\":[{\"message\":\"no such gate\"}]}");
        assertThat(http.create(jobs(), "{}", "id")).isEqualTo("j1");
        assertThatThrownBy(() -> http.create(jobs(), "{}", "id"))
                .isExactlyInstanceOf(RunFailedException.class)
                .hasMessageContaining("400: errors: message: no such gate");
    }

    @Test
    void aSecretIsBlankedHoweverAReplyEscapesIt() {
        answer(403, KEY + " made\\/up+key-123 made%2Fup%2Bkey-123");
        assertThatThrownBy(() -> http.get(jobs())).hasMessageEndingWith("403: (secret) (secret) (secret)");
        assertThatThrownBy(() -> secrets.keep("the key", "two words")).hasMessageNotContaining("words");
        assertThat(Cloud.DEFAULT.withEnvironment(Map.of("IONQ_API_KEY", KEY)).toString())
                .doesNotContain(KEY);
    }

    @Test
    void anIdFromAReplyStaysOneSegment() {
        assertThat(Http.under(HttpUrl.get("https://example.invalid/v1/"), "jobs", "a:b/../c?d#e")
                        .build())
                .hasToString("https://example.invalid/v1/jobs/a%3Ab%2F..%2Fc%3Fd%23e");
        assertThatThrownBy(() -> Http.under(server.url("/"), "..")).isInstanceOf(RunFailedException.class);
    }

    /** Only the text is judged, and nothing is looked up or sent. */
    @ParameterizedTest
    @CsvSource({
        "http://127.0.0.1:8/v1, true", "http://localhost:8, true", "http://[::1]:8, true",
                "https://example.invalid, true",
        "http://example.invalid, false", "http://127.0.0.1.example.invalid, false",
                "https://user:hunter2@example.invalid, false", "example.invalid, false"
    })
    void plainHttpIsForLoopbackOnly(String url, boolean allowed) {
        Settings settings = settings("IONQ_API_URL", url);
        if (allowed) {
            assertThat(settings.endpoint("", "IONQ_API_URL")).isEqualTo(HttpUrl.get(url));
        } else {
            assertThatThrownBy(() -> settings.endpoint("", "IONQ_API_URL"))
                    .hasMessageStartingWith("IONQ_API_URL")
                    .hasMessageNotContaining("hunter2");
        }
    }

    @Test
    void probabilitiesThatAreNotSharesOfTheShotsAreRefused() {
        JsonValue shares = Json.parse("{\"0\":0.9,\"1\":0.1}", "f");
        assertThat(Outcomes.ofShares(shares, 10, Bits::parse)).hasSize(10).containsOnlyOnce(BigInteger.ONE);
        assertThatThrownBy(() -> Outcomes.ofShares(shares, 1, Bits::parse)).hasMessageContaining("a share of 1 shot");
    }

    private void answer(int status, String body) {
        server.enqueue(new MockResponse.Builder().code(status).body(body).build());
    }

    private HttpUrl.Builder jobs() {
        return Http.under(server.url("/"), "jobs");
    }

    private static Settings settings(String variable, String value) {
        return new Settings(Map.of(), Map.of(variable, value));
    }
}
