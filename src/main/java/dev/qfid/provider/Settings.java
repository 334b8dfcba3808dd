package dev.qfid.provider;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.RunFailedException;
import dev.qfid.support.Text;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import okhttp3.HttpUrl;

/**
 * How to reach the providers. Options are kept with a run. Credentials and endpoints come only from the environment and
 * the home folder, so a run folder from someone else cannot send them anywhere.
 */
public record Settings(Map<String, String> options, Map<String, String> environment) {
    private static final Map<String, String> OPTION_VALUES = Map.of(
            "circuits-per-job", "[1-9]\\d{0,8}",
            "ibm-account", ".+",
            "ibm-program", "sampler|executor",
            "ibm-megabytes", "[1-9]\\d{0,2}",
            "ibm-dollars-per-minute", "\\d{1,6}(\\.\\d+)?",
            "s3-bucket", "[a-z0-9][-.a-z0-9]{1,61}[a-z0-9]",
            "braket-shot-floor", "circuit|task",
            "ionq-pairing", "name|order");

    public static String checkedOption(String name, String value) {
        String allowed = OPTION_VALUES.get(name);
        if (allowed == null) {
            throw new InvalidInputException("expected one of the provider options "
                    + String.join(", ", new TreeSet<>(OPTION_VALUES.keySet())) + ", but found " + Text.quoted(name));
        }
        if (!value.matches(allowed)) {
            throw new InvalidInputException("the provider option " + name + " cannot be " + Text.quoted(value)
                    + (allowed.matches("[a-z|]+") ? "; it takes " + allowed.replace("|", " or ") : ""));
        }
        return value;
    }

    public Optional<String> option(String name) {
        return Optional.ofNullable(options.get(name)).map(value -> checkedOption(name, value));
    }

    /** The first of these variables that is set and not blank. */
    public Optional<String> variable(String... names) {
        return Arrays.stream(names)
                .map(name -> environment.getOrDefault(name, "").strip())
                .filter(value -> !value.isEmpty())
                .findFirst();
    }

    /** Java's own idea of the home folder ignores HOME, which the vendors' tools obey. */
    public Path home() {
        return Path.of(variable("HOME", "USERPROFILE").orElse(System.getProperty("user.home")));
    }

    /** A path from a variable or a profile, where no shell has expanded the tilde. */
    public Path file(String path) {
        return path.startsWith("~/") ? home().resolve(path.substring(2)) : Path.of(path);
    }

    /** The URL in the first of these variables that is set, or else {@code usual}. */
    public HttpUrl endpoint(String usual, String... names) {
        String source = Arrays.stream(names)
                .filter(name -> variable(name).isPresent())
                .findFirst()
                .orElse("the endpoint");
        HttpUrl url = HttpUrl.parse(variable(names).orElse(usual));
        // The value is not shown, as it may hold a password.
        if (url == null || !url.username().isEmpty() || !url.password().isEmpty() || url.query() != null) {
            throw new InvalidInputException(source + " must be an https URL with no user, password or query");
        }
        if (!url.isHttps() && !url.host().matches("localhost|::1|127(\\.(0|[1-9]\\d?|1\\d\\d|2[0-4]\\d|25[0-5])){3}")) {
            throw new InvalidInputException(source + " would send credentials to " + url.host()
                    + " unencrypted; plain http is allowed for loopback only");
        }
        return url;
    }

    /** Sleeps. QFID_WAIT_SCALE shortens every wait, for tests against a stand-in. */
    public void pause(double seconds) {
        String scale = variable("QFID_WAIT_SCALE").orElse("1");
        if (!scale.matches("\\d+(\\.\\d+)?")) {
            throw new InvalidInputException(
                    "QFID_WAIT_SCALE must be a number such as 0.01, but is " + Text.quoted(scale));
        }
        try {
            Thread.sleep((long) Math.max(0, 1000 * seconds * Double.parseDouble(scale)));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RunFailedException("the run was interrupted", e);
        }
    }
}
