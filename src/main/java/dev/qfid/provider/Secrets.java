package dev.qfid.provider;

import dev.qfid.support.InvalidInputException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The credentials in use, so that a reply which repeats one cannot carry it into a message or a file. */
public final class Secrets {
    public static final String BLANK = "(secret)";
    // No service issues a shorter secret, and blanking a made-up one could damage results.
    private static final int SHORTEST = 6;

    private final Set<String> known = ConcurrentHashMap.newKeySet();

    /** Remembers a secret, and returns it without the white space that pasting adds. */
    public String keep(String name, String value) {
        String secret = value.strip();
        if (!secret.matches("[!-~]+")) {
            throw new InvalidInputException(name + " is empty, or has a space or a character that is not ASCII");
        }
        if (secret.length() >= SHORTEST) {
            known.addAll(
                    List.of(secret, secret.replace("/", "\\/"), URLEncoder.encode(secret, StandardCharsets.UTF_8)));
        }
        return secret;
    }

    String blanked(String text) {
        String safe = text;
        for (String secret : known.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList()) {
            safe = safe.replace(secret, BLANK);
        }
        return safe;
    }

    /** Enough of a hash to tell two names apart. */
    public static String fingerprint(String name) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(name.getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(hash, 0, 6);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
