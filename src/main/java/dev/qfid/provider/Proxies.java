package dev.qfid.provider;

import dev.qfid.support.InvalidInputException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.Credentials;
import okhttp3.HttpUrl;

/** Which proxy leads to a host, by the conventions of Python's requests, on which the vendors' tools are built. */
final class Proxies {
    private static final List<String> VARIABLES = List.of("https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY");
    private static final Pattern SCHEME = Pattern.compile("(?s)(?:([a-zA-Z][a-zA-Z0-9]*)://)?(.*)");
    private static final String IPV4 = "\\d{1,3}(\\.\\d{1,3}){3}";

    /** {@code source} is where it was named, and {@code login} the value of the header that signs in to it. */
    record Gateway(String source, Proxy.Type type, String host, int port, Optional<String> login) {
        Proxy proxy() {
            return new Proxy(
                    type,
                    type == Proxy.Type.HTTP
                            ? InetSocketAddress.createUnresolved(host, port)
                            : new InetSocketAddress(host, port));
        }

        /** Leaves out the password. */
        @Override
        public String toString() {
            return "the proxy " + host + ":" + port + " (from " + source + ")";
        }
    }

    private Proxies() {}

    /**
     * Nothing where the choice is Java's own, which is a direct connection unless a system property names a proxy.
     *
     * @param saved an account's proxies, by scheme or by scheme and host
     */
    static Optional<Gateway> leadingTo(HttpUrl url, Settings settings, Map<String, String> saved) {
        // Plain http goes to loopback only, and a proxy would see its credentials.
        if (!url.isHttps() || isSetInJava()) {
            return Optional.empty();
        }
        Optional<String> key = Stream.of("https://" + url.host(), "https", "all://" + url.host(), "all")
                .filter(saved::containsKey)
                .findFirst();
        if (key.isPresent()) {
            return key.map(saved::get)
                    .filter(address -> !address.isBlank())
                    .map(address -> parse(address.strip(), "the saved account's proxies"));
        }
        if (Arrays.stream(settings.variable("no_proxy", "NO_PROXY").orElse("").split("[,\\s]+", -1))
                .anyMatch(entry -> covers(entry.toLowerCase(Locale.ROOT), url))) {
            return Optional.empty();
        }
        return VARIABLES.stream()
                .flatMap(name -> settings.variable(name).map(address -> parse(address, name)).stream())
                .findFirst();
    }

    static boolean isSetInJava() {
        return System.getProperty("https.proxyHost") != null;
    }

    /** No message shows the address, as it may hold a password. */
    private static Gateway parse(String address, String source) {
        Matcher parts = SCHEME.matcher(address);
        String scheme =
                parts.matches() && parts.group(1) != null ? parts.group(1).toLowerCase(Locale.ROOT) : "http";
        HttpUrl url = HttpUrl.parse("http://" + parts.group(2));
        if (url == null || !url.encodedPath().equals("/") || url.query() != null || url.fragment() != null) {
            throw new InvalidInputException(source + " must be like http://HOST:PORT or http://USER:PASSWORD@HOST:PORT,"
                    + " with any of / ? # in the password written as %2F %3F %23");
        }
        Optional<String> login = Optional.of(Credentials.basic(url.username(), url.password(), StandardCharsets.UTF_8))
                .filter(header -> !url.username().isEmpty());
        if (scheme.equals("http")) {
            return new Gateway(source, Proxy.Type.HTTP, url.host(), url.port(), login);
        }
        if (scheme.matches("socks5h?") && login.isEmpty()) {
            int port = address.matches(".*:\\d+/?") ? url.port() : 1080;
            return new Gateway(source, Proxy.Type.SOCKS, url.host(), port, login);
        }
        throw new InvalidInputException(source + " names a proxy by " + scheme + "://"
                + (scheme.matches("socks5h?") ? " with a password" : "")
                + ", but qfid takes only http://, and socks5:// with no password"
                + (scheme.equals("https") ? "; most proxies for https are themselves reached by http://" : ""));
    }

    private static boolean covers(String entry, HttpUrl url) {
        if (entry.matches(IPV4 + "/\\d{1,2}")) {
            String[] block = entry.split("/", -1);
            int free = Math.max(0, 32 - Integer.parseInt(block[1]));
            return url.host().matches(IPV4) && (number(block[0]) >> free) == (number(url.host()) >> free);
        }
        String domain = "." + entry.replaceFirst("^\\*?\\.", "").replaceAll("[\\[\\]]", "");
        String host = "." + url.host();
        return entry.equals("*")
                || (!entry.isEmpty() && (host.endsWith(domain) || (host + ":" + url.port()).endsWith(domain)));
    }

    private static long number(String address) {
        return Arrays.stream(address.split("\\.", -1))
                .mapToLong(Long::parseLong)
                .reduce(0, (high, low) -> 256 * high + low);
    }
}
