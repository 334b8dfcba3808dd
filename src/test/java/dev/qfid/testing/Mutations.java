package dev.qfid.testing;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Damages sound files by the byte, the token and the line, for fuzzing a reader. A case depends only on its seed.
 * {@code -Dqfid.fuzz.seconds} runs for that long in place of a fixed count, and {@code -Dqfid.fuzz.seed} sets the first seed.
 *
 * @param words what the format gives meaning to, to be put in place of tokens and between them
 */
public record Mutations(List<String> samples, List<String> words) {
    private static final Pattern TOKEN = Pattern.compile("(?s)\\w+|\\s+|.");
    private static final Pattern LINE = Pattern.compile("[^\n]*\n|[^\n]+");
    private static final List<String> NUMBERS =
            List.of("0", "1", "-1", "64", "1001", "0.5", "1e999", "1e-999", "2147483647", "2147483648", "9".repeat(30));
    private static final int MOST_EDITS = 4;
    private static final int LONGEST_RUN = 1 << 16;

    public record Summary(long cases, double slowestSeconds, long slowestSeed) {}

    /** Gives each case to {@code check}. Whatever that throws fails the run, with the seed and the input. */
    public Summary run(long seed, int cases, Consumer<byte[]> check) {
        long first = Long.getLong("qfid.fuzz.seed", seed);
        long nanos = Long.getLong("qfid.fuzz.seconds", 0) * 1_000_000_000;
        long start = System.nanoTime();
        long done = 0;
        long slowest = 0;
        long slowestSeed = first;
        for (; nanos > 0 ? System.nanoTime() - start < nanos : done < cases; done++) {
            byte[] input = mutant(first + done);
            long before = System.nanoTime();
            try {
                check.accept(input);
            } catch (RuntimeException | Error e) {
                throw new AssertionError("seed " + (first + done) + " fails on " + shown(input), e);
            }
            long took = System.nanoTime() - before;
            if (took > slowest) {
                slowest = took;
                slowestSeed = first + done;
            }
        }
        return new Summary(done, slowest / 1e9, slowestSeed);
    }

    public byte[] mutant(long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        String bytes = asBytes(pick(samples, random));
        // Mostly one edit, so that many cases get past the first check.
        for (int edits = random.nextBoolean() ? 1 : random.nextInt(1, MOST_EDITS + 1); edits > 0; edits--) {
            bytes = switch (random.nextInt(4)) {
                case 0 -> byteEdited(bytes, random);
                case 1 -> pieceEdited(bytes, LINE, random);
                default -> pieceEdited(bytes, TOKEN, random);
            };
        }
        return bytes.getBytes(StandardCharsets.ISO_8859_1);
    }

    private static String byteEdited(String bytes, RandomGenerator random) {
        if (bytes.isEmpty()) {
            return bytes;
        }
        int at = random.nextInt(bytes.length());
        String head = bytes.substring(0, at);
        String tail = bytes.substring(at + 1);
        return switch (random.nextInt(6)) {
            case 0 -> head;
            case 1 -> head + tail;
            case 2 -> head + (char) random.nextInt(256) + bytes.substring(at);
            case 3 -> head + (char) (bytes.charAt(at) ^ (1 << random.nextInt(8))) + tail;
            default -> head + bytes.charAt(random.nextInt(bytes.length())) + tail;
        };
    }

    private String pieceEdited(String bytes, Pattern piece, RandomGenerator random) {
        List<String> pieces = pieces(bytes, piece);
        if (pieces.isEmpty()) {
            return bytes;
        }
        int at = random.nextInt(pieces.size());
        String old = pieces.get(at);
        switch (random.nextInt(8)) {
            case 0 -> pieces.remove(at);
            case 1 -> Collections.swap(pieces, at, random.nextInt(pieces.size()));
            case 2 -> pieces.set(at, old.repeat(2 + Math.min(1 << random.nextInt(14), LONGEST_RUN / old.length())));
            case 3 -> pieces.add(at, old);
            case 4 -> pieces.set(at, pick(pieces(asBytes(pick(samples, random)), piece), random));
            case 5 -> pieces.set(at, pick(NUMBERS, random));
            case 6 -> pieces.set(at, asBytes(pick(words, random)));
            default -> pieces.add(at, asBytes(pick(words, random)));
        }
        return String.join("", pieces);
    }

    private static List<String> pieces(String bytes, Pattern piece) {
        return new ArrayList<>(
                piece.matcher(bytes).results().map(MatchResult::group).toList());
    }

    /** A character for each byte of the UTF-8, so that edits can break the encoding too. */
    private static String asBytes(String text) {
        return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    }

    private static String pick(List<String> choices, RandomGenerator random) {
        return choices.isEmpty() ? "" : choices.get(random.nextInt(choices.size()));
    }

    private static String shown(byte[] input) {
        return input.length > 2000
                ? input.length + " bytes"
                : "base64 " + Base64.getEncoder().encodeToString(input);
    }
}
