package dev.qfid.api;

import java.util.OptionalLong;

/**
 * Whether the fidelity is above a threshold. It is decided when the interval at this confidence lies wholly on one side.
 *
 * @param moreSnapshots for an undecided one, how many further bases would decide it four times in five if the estimate
 *     is right; absent if no number would
 */
public record Verdict(double threshold, double confidence, Outcome outcome, OptionalLong moreSnapshots) {
    public enum Outcome {
        ABOVE,
        BELOW,
        UNDECIDED
    }
}
