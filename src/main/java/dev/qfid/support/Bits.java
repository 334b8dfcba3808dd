package dev.qfid.support;

import java.math.BigInteger;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;

/** Outcomes as text. An outcome is a whole number whose bit i is written as character i, leftmost first. */
public final class Bits {
    private Bits() {}

    public static BigInteger of(int width, IntPredicate isSet) {
        BigInteger outcome = BigInteger.ZERO;
        for (int i = 0; i < width; i++) {
            outcome = isSet.test(i) ? outcome.setBit(i) : outcome;
        }
        return outcome;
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
        BigInteger outcome = BigInteger.ZERO;
        for (int i = 0; i < text.length(); i++) {
            char digit = text.charAt(i);
            if (digit == '1') {
                outcome = outcome.setBit(i);
            } else if (digit != '0') {
                throw new InvalidInputException("expected only 0 and 1, but found '" + digit + "'");
            }
        }
        return outcome;
    }
}
