package dev.qfid.provider;

import dev.qfid.support.InvalidInputException;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;
import okhttp3.Challenge;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.tls.HandshakeCertificates;
import org.jspecify.annotations.Nullable;

/** How one account's calls leave the machine: through which proxy, and trusting which certificates. */
public final class Network {
    private static final String[] BUNDLES = {"REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE", "SSL_CERT_DIR"};
    private static final OkHttpClient PLAIN = new OkHttpClient.Builder()
            .followRedirects(false)
            .followSslRedirects(false)
            .retryOnConnectionFailure(false)
            .connectTimeout(Duration.ofSeconds(30))
            .readTimeout(Duration.ofMinutes(5))
            .writeTimeout(Duration.ofMinutes(5))
            .callTimeout(Duration.ofMinutes(15))
            // These run only once there is a connection, past any proxy and handshake.
            .addNetworkInterceptor(chain -> {
                Objects.requireNonNull(chain.request().tag(Attempt.class)).connected = true;
                return chain.proceed(chain.request());
            })
            .build();

    /** What the vendor's own account or variables say, which comes before the general variables. */
    public record Preferences(Map<String, String> proxies, Optional<CaBundle> bundle, boolean verifies) {
        public static final Preferences NONE = new Preferences(Map.of(), Optional.empty(), true);

        /** Leaves out the proxies' passwords. */
        @Override
        public String toString() {
            return "Preferences[" + proxies.keySet() + ", " + bundle + ", " + verifies + "]";
        }
    }

    /** A failure before any of the request had left. One that is {@code lasting} would only come again. */
    static final class UnsentException extends IOException {
        private static final long serialVersionUID = 1;

        final boolean lasting;

        UnsentException(String message, boolean lasting) {
            super(message);
            this.lasting = lasting;
        }
    }

    private static final class Attempt {
        volatile boolean connected;
    }

    private record Way(OkHttpClient client, Optional<Proxies.Gateway> gateway) {}

    final Settings settings;
    final Secrets secrets;
    private final Preferences preferences;
    private final Optional<CaBundle> bundle;
    private final Map<HttpUrl, Way> ways = new ConcurrentHashMap<>();

    public Network(Settings settings, Secrets secrets, Preferences preferences) {
        this.settings = settings;
        this.secrets = secrets;
        this.preferences = preferences;
        bundle = preferences.bundle().or(() -> CaBundle.in(settings, BUNDLES));
    }

    /** The way to a host, in words. This sends nothing. */
    public String describe(HttpUrl url) {
        String checks = !preferences.verifies()
                ? ", with no check of its certificate"
                : bundle.map(own -> ", trusting " + own.path() + " too").orElse("");
        return url.host() + via(way(url)) + (url.isHttps() ? checks : "");
    }

    /** Refuses a proxy or a bundle that cannot be used, before anything depends on it. This sends nothing. */
    public void prepare(HttpUrl url) {
        Objects.requireNonNull(way(url));
    }

    Response send(Request request) throws IOException {
        Way way;
        try {
            way = way(request.url());
        } catch (InvalidInputException e) {
            // Callers would take it for a reply that cannot be read.
            throw new UnsentException(" was not sent: " + e.getMessage(), true);
        }
        Attempt attempt = new Attempt();
        try {
            return way.client()
                    .newCall(request.newBuilder().tag(Attempt.class, attempt).build())
                    .execute();
        } catch (IOException e) {
            throw attempt.connected ? e : unsent(e, way, request.url());
        }
    }

    void dropIdleConnections() {
        PLAIN.connectionPool().evictAll();
    }

    private Way way(HttpUrl url) {
        return ways.computeIfAbsent(Objects.requireNonNull(url.resolve("/")), this::open);
    }

    private Way open(HttpUrl root) {
        OkHttpClient.Builder client = PLAIN.newBuilder();
        Optional<Proxies.Gateway> gateway = Proxies.leadingTo(root, settings, preferences.proxies());
        gateway.ifPresent(proxy ->
                client.proxy(proxy.proxy()).proxyAuthenticator((route, response) -> signedIn(proxy, response)));
        if (!preferences.verifies()) {
            BlindTrust.applyTo(client);
        } else if (root.isHttps() && bundle.isPresent()) {
            HandshakeCertificates.Builder trusted =
                    new HandshakeCertificates.Builder().addPlatformTrustedCertificates();
            bundle.get().certificates(settings).forEach(trusted::addTrustedCertificate);
            HandshakeCertificates certificates = trusted.build();
            client.sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager());
        }
        return new Way(client.build(), gateway);
    }

    /** OkHttp asks once before it opens a tunnel, and again if the proxy answers 407. */
    private static @Nullable Request signedIn(Proxies.Gateway proxy, Response response) throws UnsentException {
        String schemes = response.challenges().stream().map(Challenge::scheme).collect(Collectors.joining(" or "));
        if (schemes.equals("OkHttp-Preemptive")) {
            return proxy.login()
                    .map(login -> response.request()
                            .newBuilder()
                            .header("Proxy-Authorization", login)
                            .build())
                    .orElse(null);
        }
        if (!schemes.isEmpty() && !schemes.matches("(?i).*\\bbasic\\b.*")) {
            throw new UnsentException(
                    "the proxy asks for a sign-in by " + schemes
                            + ", and qfid knows only Basic; go through a local relay that signs in for you",
                    true);
        }
        throw new UnsentException(
                proxy.login().isPresent()
                        ? "the proxy did not take the user and password"
                        : "the proxy asks for a password; name it as http://USER:PASSWORD@HOST:PORT",
                true);
    }

    private UnsentException unsent(IOException failure, Way way, HttpUrl url) {
        String failed = via(way) + " failed: ";
        if (failure instanceof UnsentException known) {
            return new UnsentException(failed + known.getMessage(), known.lasting);
        }
        if (failure instanceof SSLPeerUnverifiedException) {
            return new UnsentException(failed + "its certificate is for another host", true);
        }
        if (causes(failure).anyMatch(CertificateException.class::isInstance)) {
            String reason = causes(failure)
                    .reduce((outer, inner) -> inner)
                    .orElseThrow()
                    .getMessage();
            return new UnsentException(
                    failed + "its certificate is not trusted (" + reason + "); if your network inspects TLS, "
                            + bundle.map(own -> "add its authority's certificate to " + own.path() + ", which "
                                            + own.source() + " names")
                                    .orElse("name a PEM file with its authority's certificate in " + BUNDLES[0]),
                    true);
        }
        // OkHttp has no type for a tunnel that was refused.
        String refused = String.valueOf(failure.getMessage()).replace("Unexpected response code for CONNECT: ", "");
        if (refused.matches("\\d{3}")) {
            return new UnsentException(
                    failed + "the proxy answered " + refused
                            + (refused.equals("401")
                                    ? " to the user and password"
                                    : ", and did not connect to that host"),
                    refused.matches("40[0-7]"));
        }
        boolean direct = url.isHttps() && way.gateway().isEmpty() && !Proxies.isSetInJava();
        return new UnsentException(
                failed + failure + (direct ? "; if your network needs a proxy, set HTTPS_PROXY" : ""), false);
    }

    private static Stream<Throwable> causes(Throwable failure) {
        return Stream.concat(
                Stream.of(failure), Stream.ofNullable(failure.getCause()).flatMap(Network::causes));
    }

    private static String via(Way way) {
        return way.gateway().map(proxy -> " through " + proxy).orElse("");
    }
}
