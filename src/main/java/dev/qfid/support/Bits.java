package dev.qfid.support;

import java.math.BigInteger;

/** Outcomes as text. An outcome is a whole number whose bit i is written as character i, leftmost first. */
public final class Bits {
    private Bits() {}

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
