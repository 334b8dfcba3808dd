package dev.qfid.support;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Locale;

/** Wording and numbers for messages, the same in every locale. */
public final class Text {
    private static final String[] SIZE_UNITS = {"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    private static final int LONGEST_QUOTE = 60;

    private Text() {}

    public static String fixed(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    /** The shortest text that reads back as the same number, with no exponent, which not every provider takes. */
    public static String plain(double value) {
        String text = Double.toString(value);
        return text.indexOf('E') < 0 ? text : new BigDecimal(text).toPlainString();
    }

    /** How a constant is spelled on the command line and in files: TWO_WAY is two-way. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static String dollars(double amount) {
        String cents = fixed(amount, 2);
        return "$" + grouped(new BigInteger(cents.substring(0, cents.length() - 3)))
                + cents.substring(cents.length() - 3);
    }

    public static String scientific(double value) {
        return String.format(Locale.ROOT, "%.1e", value);
    }

    /** A whole number with commas between its thousands. */
    public static String grouped(Number whole) {
        StringBuilder digits = new StringBuilder(whole.toString());
        for (int at = digits.length() - 3; at > 0 && digits.charAt(at - 1) != '-'; at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    /** "1 qubit", "1,000 qubits". */
    public static String count(Number whole, String noun) {
        return grouped(whole) + " " + noun + (whole.doubleValue() == 1 ? "" : "s");
    }

    public static String size(double bytes) {
        int unit = 0;
        double scaled = bytes;
        while (scaled >= 1024 && unit < SIZE_UNITS.length - 1) {
            scaled /= 1024;
            unit++;
        }
        if (scaled >= 1024) {
            return "2^" + Math.getExponent(bytes) + " bytes";
        }
        return fixed(scaled, unit == 0 ? 0 : 1) + " " + SIZE_UNITS[unit];
    }

    /** A user's text, cut short and with control characters spelled out so that they cannot steer a terminal. */
    public static String quoted(String text) {
        String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return "'" + oneLine(start) + "'";
    }

    static String oneLine(String text) {
        return printable(text).replace("\n", "\\n");
    }

    public static String printable(String text) {
        StringBuilder safe = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isISOControl(c) && c != '\n') {
                safe.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }
}
