package dev.qfid.ingest;

import dev.qfid.provider.Shots;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cells as a spreadsheet may have saved them. What it has lost, or left open to two readings, is refused. */
final class Cells {
    private static final int LONGEST_COUNT = 30;
    // Three decimals would be a group of thousands in another country.
    private static final Pattern WHOLE = Pattern.compile("(\\d+)([.,]0{1,2})?");
    private static final Pattern GROUPED =
            Pattern.compile("[1-9]\\d{0,2}(([ '\u2019]\\d{3})+|(,\\d{3}){2,}|(\\.\\d{3}){2,})");
    private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern SCIENTIFIC = Pattern.compile("\\d([.,]\\d+)?[eE]\\+?\\d{1,3}");
    private static final Pattern PUNCTUATED_BITS = Pattern.compile("[01]++[.,][01.,]++");
    private static final Pattern BITS = Pattern.compile("[01]++");
    private static final Pattern KEPT_AS_TEXT = Pattern.compile("^'|^=\"(.*)\"$");

    static final String KEEP_AS_TEXT = "use the file as it was first written, or import that column as text";

    private Cells() {}

    static String cleaned(String cell) {
        return cell.replace('\u00a0', ' ').replace('\u202f', ' ').strip();
    }

    static long count(String cell, JsonValue place) {
        if (cell.length() > LONGEST_COUNT) {
            throw notACount(cell, place, "");
        }
        BigDecimal count = number(cell, place);
        Shots.requireWithinLimit((long) count.doubleValue(), place);
        if (count.scale() < 0) {
            throw notACount(cell, place, ", which may have been rounded; save the counts with all their digits");
        }
        if (count.stripTrailingZeros().scale() > 0) {
            throw notACount(cell, place, "");
        }
        return count.longValueExact();
    }

    private static BigDecimal number(String cell, JsonValue place) {
        Matcher whole = WHOLE.matcher(cell);
        if (whole.matches()) {
            return new BigDecimal(whole.group(1));
        }
        if (GROUPED.matcher(cell).matches()) {
            return new BigDecimal(cell.replaceAll("\\D", ""));
        }
        if (SCIENTIFIC.matcher(cell).matches()) {
            return new BigDecimal(cell.replace(',', '.'));
        }
        throw notACount(
                cell,
                place,
                AMBIGUOUS.matcher(cell).matches()
                        ? ", whose mark may be for thousands or for decimals; save the counts without it"
                        : "");
    }

    private static InvalidInputException notACount(String cell, JsonValue place, String cause) {
        return place.error("expected a whole number of shots, but found " + Text.quoted(cell) + cause);
    }

    /** Spreadsheets keep a string as text behind a quote, or as a formula. */
    static String bits(String cell, int width, JsonValue place) {
        String bits = KEPT_AS_TEXT.matcher(cell).replaceFirst("$1");
        String damage = "";
        if (bits.length() < width && BITS.matcher(bits).matches()) {
            damage = "may have dropped leading zeros";
        } else if (SCIENTIFIC.matcher(bits).matches()
                || PUNCTUATED_BITS.matcher(bits).matches()) {
            damage = "has taken the bits for a number";
        }
        if (!damage.isEmpty()) {
            throw place.error("expected " + Text.count(width, "bit") + ", but found " + Text.quoted(bits)
                    + "; a spreadsheet " + damage + ", so " + KEEP_AS_TEXT);
        }
        return bits;
    }

    static boolean isBits(String cell) {
        return BITS.matcher(cell).matches();
    }

    static boolean looksLikeOutcome(String cell) {
        return cell.startsWith("0x") || isBits(KEPT_AS_TEXT.matcher(cell).replaceFirst("$1"));
    }
}
