package dev.qfid.api;

import dev.qfid.support.Text;
import java.math.BigDecimal;
import java.util.OptionalLong;

/**
 * Whether the fidelity is above a threshold. It is decided when the interval at this confidence lies wholly on one side.
 *
 * @param moreSnapshots for an undecided one, how many further bases would decide it four times in five if the estimate
 *     is right; absent if no number would
 */
public record Verdict(double threshold, double confidence, Outcome outcome, OptionalLong moreSnapshots) {
    /** In words, such as "certified above 0.8 at 95% confidence". */
    public String describe() {
        String claim = Text.plain(threshold) + " at "
                + BigDecimal.valueOf(confidence).movePointRight(2).toPlainString() + "% confidence";
        return switch (outcome) {
            case ABOVE -> "certified above " + claim;
            case BELOW -> "below " + claim;
            case UNDECIDED ->
                "undecided about " + claim + "; "
                        + (moreSnapshots.isPresent()
                                ? "about " + Text.grouped(moreSnapshots.getAsLong()) + " more snapshots would settle it"
                                : "more snapshots alone would not settle it");
        };
    }

    public enum Outcome {
        ABOVE,
        BELOW,
        UNDECIDED
    }
}
