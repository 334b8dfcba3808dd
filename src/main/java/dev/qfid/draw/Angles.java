package dev.qfid.draw;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Angles as fractions of π where they are such to rounding error, and otherwise to four digits. */
final class Angles {
    private static final int EVERY_DENOMINATOR_TO = 16;
    private static final int POWERS_OF_TWO_TO = 1 << 20;
    private static final int LARGEST_NUMERATOR = 999;
    private static final MathContext DIGITS = new MathContext(4);

    private Angles() {}

    /** In brackets, or nothing if there are none. */
    static String list(double... angles) {
        return angles.length == 0
                ? ""
                : Arrays.stream(angles).mapToObj(Angles::text).collect(Collectors.joining(",", "(", ")"));
    }

    static String text(double angle) {
        if (!Double.isFinite(angle)) {
            return Double.toString(angle);
        }
        for (int below = 1; below <= POWERS_OF_TWO_TO; below += below < EVERY_DENOMINATOR_TO ? 1 : below) {
            double multiple = Math.abs(angle) / Math.PI * below;
            long above = Math.round(multiple);
            if (above > 0 && above <= LARGEST_NUMERATOR && Math.abs(multiple - (double) above) < 1e-12 * multiple) {
                return (angle < 0 ? "-" : "") + (above == 1 ? "" : above) + "π" + (below == 1 ? "" : "/" + below);
            }
        }
        BigDecimal rounded = BigDecimal.valueOf(angle).round(DIGITS).stripTrailingZeros();
        return Math.abs(angle) >= 1 && Math.abs(angle) < 1e4
                ? rounded.toPlainString()
                : rounded.toString().replace('E', 'e');
    }
}
