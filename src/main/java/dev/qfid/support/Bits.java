package dev.qfid.support;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;

/** Outcomes as text. An outcome is a whole number whose bit i is written as character i, leftmost first. */
public final class Bits {
    private Bits() {}

    public static BigInteger of(int width, IntPredicate isSet) {
        long[] words = new long[wordsFor(width)];
        for (int i = 0; i < width; i++) {
            words[i >> 6] |= (isSet.test(i) ? 1L : 0L) << i;
        }
        return ofWords(words);
    }

    /** Bit i is bit i mod 64 of word i / 64. */
    public static BigInteger ofWords(long[] words) {
        if (words.length == 1 && words[0] >= 0) {
            return BigInteger.valueOf(words[0]);
        }
        ByteBuffer bytes = ByteBuffer.allocate(words.length * Long.BYTES);
        for (int word = words.length - 1; word >= 0; word--) {
            bytes.putLong(words[word]);
        }
        return new BigInteger(1, bytes.array());
    }

    /** The inverse of {@link #ofWords}, for an outcome of at most {@code width} bits. */
    public static long[] words(BigInteger outcome, int width) {
        long[] words = new long[wordsFor(width)];
        for (int word = 0; word < words.length; word++) {
            words[word] = outcome.shiftRight(word * Long.SIZE).longValue();
        }
        return words;
    }

    public static BigInteger random(int width, RandomGenerator random) {
        return of(width, bit -> random.nextBoolean());
    }

    public static String format(BigInteger outcome, int width) {
        char[] text = new char[width];
        for (int i = 0; i < width; i++) {
            text[i] = outcome.testBit(i) ? '1' : '0';
        }
        return new String(text);
    }

    public static BigInteger parse(String text) {
        return of(text.length(), i -> {
            char digit = text.charAt(i);
            if (digit < '0' || digit > '1') {
                throw new InvalidInputException("expected only 0 and 1, but found '" + digit + "'");
            }
            return digit == '1';
        });
    }

    private static int wordsFor(int width) {
        return (width + Long.SIZE - 1) / Long.SIZE;
    }
}
