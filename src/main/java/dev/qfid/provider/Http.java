package dev.qfid.provider;

import dev.qfid.support.RunFailedException;
import dev.qfid.support.SizeLimit;
import dev.qfid.support.Text;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.BufferedSink;
import org.jspecify.annotations.Nullable;

/** Calls to one service. It follows no redirect, and never sends a second time what may have made a job. */
public final class Http {
    private static final int ATTEMPTS = 7;
    private static final int MOST_RENEWALS = 2;
    private static final double LONGEST_WAIT_SECONDS = 600;
    private static final SizeLimit LONGEST_REPLY = new SizeLimit(512 << 20);
    private static final MediaType JSON = MediaType.get("application/json");

    /** Adds credentials to a request, anew for each attempt. */
    public interface Signer {
        Request sign(Request request, byte[] body);

        /** The service has said that the credentials are out of date. */
        default void renew() {}
    }

    private static final class OversizeException extends IOException {
        private static final long serialVersionUID = 1;

        OversizeException(String message) {
            super(message);
        }
    }

    private final Network network;
    private final Signer signer;
    private final double throttledSeconds;

    /** {@code throttledSeconds} is the wait after a 429 that names none. */
    public Http(Network network, Signer signer, double throttledSeconds) {
        this.network = network;
        this.signer = signer;
        this.throttledSeconds = throttledSeconds;
    }

    /** Each of {@code segments} stays one segment, so that an id from a reply cannot change the host or the route. */
    public static HttpUrl.Builder under(HttpUrl base, String... segments) {
        HttpUrl.Builder url = base.newBuilder();
        for (String segment : segments) {
            if (segment.matches("\\.{0,2}")) {
                throw new RunFailedException("a reply names " + Text.quoted(segment) + " as part of a path");
            }
            url.addEncodedPathSegment(URLEncoder.encode(segment, StandardCharsets.UTF_8)
                    .replace("+", "%20")
                    .replace("*", "%2A")
                    .replace("%7E", "~"));
        }
        return url;
    }

    public Reply get(HttpUrl.Builder url) {
        return successful(call("GET", url, null));
    }

    public static Reply successful(Reply reply) {
        if (!reply.succeeded()) {
            throw reply.status() == 404 || reply.status() == 410
                    ? new MissingException(reply.describe())
                    : new RunFailedException(reply.describe());
        }
        return reply;
    }

    /** For a call that is safe to repeat. Returns the first answer that is not a passing fault. */
    public Reply call(String method, HttpUrl.Builder url, @Nullable String body) {
        return exchange(method, url.build(), body, true);
    }

    /** Posts what must not be acted on twice, and returns a field of the reply. */
    public String create(HttpUrl.Builder url, String body, String field) {
        // A pooled connection that has died would look like a lost reply.
        network.dropIdleConnections();
        Reply reply = exchange("POST", url.build(), body, false);
        if (reply.status() / 100 == 4) {
            throw new RunFailedException(reply.describe());
        }
        if (reply.succeeded()
                && reply.isJson()
                && reply.json().value() instanceof Map<?, ?> fields
                && fields.get(field) instanceof String id
                && !id.isBlank()) {
            return id;
        }
        throw new UnansweredException(reply.describe());
    }

    private Reply exchange(String method, HttpUrl url, @Nullable String body, boolean repeatable) {
        String call = method + " " + url.encodedPath();
        int renewals = 0;
        for (int attempt = 1; ; attempt++) {
            double wait = Math.scalb(0.5 + new SplittableRandom().nextDouble() / 2, attempt - 1);
            String fault;
            boolean mayHaveActed;
            try {
                Reply reply = send(call, method, url, body);
                if (hasExpired(reply) && renewals++ < MOST_RENEWALS) {
                    signer.renew();
                    continue;
                }
                if (!isPassingFault(reply)) {
                    return reply;
                }
                fault = reply.describe();
                mayHaveActed = reply.status() != 429;
                wait = retryAfter(reply).orElse(mayHaveActed ? wait : Math.max(wait, throttledSeconds));
            } catch (OversizeException e) {
                // Asking again would bring as much again.
                String complaint = String.valueOf(e.getMessage());
                throw repeatable ? new RunFailedException(complaint, e) : new UnansweredException(complaint);
            } catch (Network.UnsentException e) {
                fault = call + " to " + url.host() + e.getMessage();
                if (e.lasting || attempt >= ATTEMPTS) {
                    throw new UnreachableException((attempt > 1 ? "after " + attempt + " tries, " : "") + fault);
                }
                mayHaveActed = false;
            } catch (IOException e) {
                fault = call + " to " + url.host() + " failed: " + network.secrets.blanked(e.toString());
                mayHaveActed = true;
            }
            if (mayHaveActed && !repeatable) {
                throw new UnansweredException(fault);
            }
            if (attempt >= ATTEMPTS) {
                throw new RunFailedException("after " + attempt + " tries, " + fault);
            }
            network.settings.pause(Math.min(wait, LONGEST_WAIT_SECONDS));
        }
    }

    private Reply send(String call, String method, HttpUrl url, @Nullable String body) throws IOException {
        byte[] bytes = Objects.requireNonNullElse(body, "").getBytes(StandardCharsets.UTF_8);
        Request request = new Request.Builder()
                .url(url)
                .header("Accept", "application/json")
                .header("User-Agent", "qfid")
                .method(method, method.equals("GET") ? null : sentOnce(bytes))
                .build();
        try (Response response = network.send(signer.sign(request, bytes))) {
            // This counts what gzip has expanded.
            if (response.body().source().request(LONGEST_REPLY.allowed() + 1)) {
                throw new OversizeException("the reply to " + call + " "
                        + LONGEST_REPLY.complaint(Math.max(
                                LONGEST_REPLY.allowed() + 1, response.body().contentLength())));
            }
            return new Reply(
                    call,
                    response.code(),
                    response.headers(),
                    network.secrets.blanked(response.body().source().readUtf8()));
        }
    }

    /** Even with its retries off, OkHttp repeats a request after some 503s, unless the body can be sent only once. */
    private static RequestBody sentOnce(byte[] bytes) {
        return new RequestBody() {
            @Override
            public MediaType contentType() {
                return JSON;
            }

            @Override
            public long contentLength() {
                return bytes.length;
            }

            @Override
            public boolean isOneShot() {
                return true;
            }

            @Override
            public void writeTo(BufferedSink sink) throws IOException {
                sink.write(bytes);
            }
        };
    }

    private static boolean hasExpired(Reply reply) {
        return reply.status() == 401
                || (reply.status() / 100 == 4
                        && (reply.body() + reply.headers().get("x-amzn-ErrorType")).contains("ExpiredToken"));
    }

    /** Proxies answer with a page of their own, at times under status 200. */
    private static boolean isPassingFault(Reply reply) {
        boolean garbled = reply.succeeded()
                && (!reply.body().isEmpty()
                        || (reply.status() == 200 && reply.call().startsWith("GET")))
                && !reply.isJson()
                && !reply.body().contains("<GetCallerIdentityResponse");
        return garbled || reply.status() == 408 || reply.status() == 429 || reply.status() >= 500;
    }

    private static OptionalDouble retryAfter(Reply reply) {
        String seconds = Objects.requireNonNullElse(reply.headers().get("Retry-After"), "");
        Instant until = reply.headers().getInstant("Retry-After");
        if (seconds.matches("\\d{1,9}")) {
            return OptionalDouble.of(Integer.parseInt(seconds));
        }
        return until == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(
                        (double) Duration.between(Instant.now(), until).toSeconds());
    }
}
