package dev.qfid.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.qfid.support.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
    // No resolver knows this name, so only the proxy can lead to it.
    private static final HttpUrl FAR = HttpUrl.get("https://api.lab.invalid/");

    private final Map<String, String> environment = new HashMap<>(Map.of("QFID_WAIT_SCALE", "0"));
    private Network.Preferences preferences = Network.Preferences.NONE;
    private TlsServer server;
    private Tunnel proxy;
    private HttpUrl near;

    @TempDir
    Path folder;

    @BeforeEach
    void start() throws IOException {
        server = new TlsServer("127.0.0.1", FAR.host());
        proxy = new Tunnel(server.web.getPort());
        near = HttpUrl.get("https://127.0.0.1:" + server.web.getPort());
        server.answer("{\"id\":\"j1\"}");
    }

    @AfterEach
    void stop() throws IOException {
        proxy.close();
        server.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE", "SSL_CERT_DIR"})
    void aServerIsTrustedOnlyOnceABundleHasItsAuthority(String variable) throws IOException {
        assertThatThrownBy(() -> create(near))
                .isExactlyInstanceOf(UnreachableException.class)
                .hasMessageContainingAll("certificate is not trusted", "REQUESTS_CA_BUNDLE")
                .hasMessageNotContaining("tries");
        assertThat(server.web.getRequestCount()).isZero();
        Path bundle = server.bundle(folder.resolve("lab.pem"));
        environment.put(variable, (variable.endsWith("DIR") ? folder : bundle).toString());
        assertThat(create(near)).isEqualTo("j1");
    }

    @Test
    void aBundleOfOtherAuthoritiesOrACertificateForAnotherHostIsNotEnough() throws IOException {
        try (TlsServer other = new TlsServer("elsewhere.invalid")) {
            environment.put(
                    "SSL_CERT_FILE", other.bundle(folder.resolve("other.pem")).toString());
            assertThatThrownBy(() -> create(near)).hasMessageContainingAll("not trusted", "which SSL_CERT_FILE names");
            assertThatThrownBy(() ->
                            create(near.newBuilder().port(other.web.getPort()).build()))
                    .hasMessageContaining("its certificate is for another host");
            assertThat(other.web.getRequestCount()).isZero();
        }
    }

    @Test
    void anAccountCanTurnVerificationOff() throws IOException {
        preferences = new Network.Preferences(Map.of(), Optional.empty(), false);
        try (TlsServer other = new TlsServer("elsewhere.invalid")) {
            other.answer("{\"id\":\"j2\"}");
            assertThat(create(near.newBuilder().port(other.web.getPort()).build()))
                    .isEqualTo("j2");
        }
        assertThat(network().describe(near)).endsWith("with no check of its certificate");
    }

    @ParameterizedTest
    @CsvSource({
        "'', is no file or folder",
        "junk, holds no certificate",
        "-----BEGIN CERTIFICATE-----AAAA-----END CERTIFICATE-----, 'has a damaged certificate, number 1'"
    })
    void aBundleThatCannotBeUsedIsNamed(String text, String complaint) throws IOException {
        Path file = folder.resolve("lab.pem");
        if (!text.isEmpty()) {
            Files.writeString(file, text);
        }
        environment.put("REQUESTS_CA_BUNDLE", file.toString());
        assertThatThrownBy(() -> network().prepare(near))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("REQUESTS_CA_BUNDLE names " + file + ", which " + complaint);
        assertThatThrownBy(() -> create(near)).isExactlyInstanceOf(UnreachableException.class);
    }

    @ParameterizedTest
    @CsvSource({"HTTPS_PROXY, http://", "https_proxy, ''", "ALL_PROXY, socks5h://"})
    void aProxyLeadsToTheHostAndSeesNoCredentials(String variable, String scheme) throws IOException {
        trust();
        environment.put(variable, scheme + proxy.address());
        assertThat(create(FAR)).isEqualTo("j1");
        assertThat(proxy.asked)
                .singleElement()
                .asString()
                .contains("api.lab.invalid:443")
                .doesNotContain("made-up-key");
    }

    @Test
    void theProxysPasswordGoesToTheProxyAlone() throws Exception {
        trust();
        environment.put("HTTPS_PROXY", "http://al%40ice:p%2Fss w@" + proxy.address() + "/");
        assertThat(create(FAR)).isEqualTo("j1");
        assertThat(proxy.asked.get(0)).contains("Proxy-Authorization: Basic YWxAaWNlOnAvc3Mgdw==");
        assertThat(server.web.takeRequest().getHeaders().names())
                .contains("Authorization")
                .doesNotContain("Proxy-Authorization");
    }

    /** None of these can have made a job, so none leaves one in doubt. */
    @ParameterizedTest
    @CsvSource({
        "al:hunter2@, 407 No/Proxy-Authenticate: Basic realm=lab, 1, did not take the user and password",
        "'', 407 No/Proxy-Authenticate: Basic realm=lab, 1, asks for a password",
        "al:hunter2@, 407 No/Proxy-Authenticate: NTLM, 1, a sign-in by NTLM",
        "al:hunter2@, 401 No, 1, answered 401 to the user and password",
        "'', 403 No, 1, the proxy answered 403",
        "'', 503 Later, 7, the proxy answered 503"
    })
    void aProxysRefusalIsExplained(String login, String answer, int tries, String complaint) {
        environment.put("HTTPS_PROXY", "http://" + login + proxy.address());
        proxy.answer = answer.replace("/", "\r\n");
        assertThatThrownBy(() -> create(FAR))
                .isExactlyInstanceOf(UnreachableException.class)
                .hasMessageContainingAll(proxy.address() + " (from HTTPS_PROXY)", complaint)
                .hasMessageNotContaining("hunter2");
        assertThat(proxy.asked).hasSize(tries);
    }

    @Test
    void plainHttpNeverGoesThroughAProxy() {
        environment.put("ALL_PROXY", proxy.address());
        assertThat(network().describe(HttpUrl.get("http://127.0.0.1:8"))).isEqualTo("127.0.0.1");
    }

    /** Only the text is judged, and nothing is looked up or sent. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            api.lab.invalid | *                            | true
            api.lab.invalid | localhost, LAB.invalid       | true
            api.lab.invalid | .lab.invalid                 | true
            api.lab.invalid | *.lab.invalid                | true
            api.lab.invalid | api.lab.invalid:443          | true
            api.lab.invalid | api.lab.invalid:8443         | false
            api.lab.invalid | ab.invalid,,.                | false
            api.lab.invalid | 0.0.0.0/0                    | false
            127.0.3.9       | 127.0.2.0/23                 | true
            127.0.4.9       | 127.0.2.0/23                 | false
            [::1]           | ::1                          | true
            """)
    void someHostsAreReachedDirectly(String host, String exceptions, boolean direct) {
        environment.putAll(Map.of("HTTPS_PROXY", proxy.address(), "NO_PROXY", exceptions));
        assertThat(network().describe(HttpUrl.get("https://" + host)).contains("proxy"))
                .isEqualTo(!direct);
    }

    @Test
    void theMoreParticularSettingWins() {
        environment.putAll(
                Map.of("ALL_PROXY", "a.invalid:1", "HTTPS_PROXY", "b.invalid:2", "HTTP_PROXY", "c.invalid:3"));
        assertThat(network().describe(FAR)).contains("b.invalid:2");
        environment.put("https_proxy", "d.invalid");
        assertThat(network().describe(FAR)).contains("d.invalid:80");
        environment.put("NO_PROXY", "*");
        preferences = new Network.Preferences(
                Map.of("https", "e.invalid:5", "https://" + FAR.host(), "f.invalid:6"), Optional.empty(), true);
        assertThat(network().describe(FAR)).contains("f.invalid:6");
        assertThat(network().describe(near)).contains("e.invalid:5 (from the saved account's proxies)");
    }

    @ParameterizedTest
    @CsvSource({
        "http://al:hunter2#x@lab.invalid:1, must be like",
        "http://al:hunter2@lab.invalid:port, must be like",
        "https://al:hunter2@lab.invalid:1, reached by http://",
        "socks5://al:hunter2@lab.invalid:1, with a password",
        "socks4://lab.invalid, takes only"
    })
    void aProxyThatCannotBeUsedIsRefusedAndNotPassedBy(String address, String complaint) {
        environment.put("HTTPS_PROXY", address);
        assertThatThrownBy(() -> create(near))
                .hasMessageContainingAll("HTTPS_PROXY", complaint)
                .hasMessageNotContaining("hunter2");
    }

    private void trust() throws IOException {
        environment.put(
                "SSL_CERT_FILE", server.bundle(folder.resolve("lab.pem")).toString());
    }

    private Network network() {
        return new Network(new Settings(Map.of(), environment), new Secrets(), preferences);
    }

    private String create(HttpUrl base) {
        Http.Signer signer = (request, body) ->
                request.newBuilder().header("Authorization", "made-up-key").build();
        return new Http(network(), signer, 0).create(Http.under(base, "jobs"), "{}", "id");
    }
}
