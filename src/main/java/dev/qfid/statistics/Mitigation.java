package dev.qfid.statistics;

import java.util.List;
import java.util.OptionalDouble;

/** What Bob's calibration circuits found, as far as a result has to speak of it. */
public interface Mitigation {
    /** Reasons to think that results were paired with the wrong circuits, or read from the wrong end. */
    List<String> slips();

    /** Short of this, a device that is worse than its profile is mitigated like any other. */
    boolean looksScrambled();

    /** Whether there is enough of it, and enough signal, to divide by. */
    boolean isUsable();

    /** The mean probability that a qubit starts in 1, if it is known. */
    OptionalDouble initError();

    /** The share of the signal that may be all that is left by errors which the calibration cannot see. */
    double uncorrectedSurvival();

    /** What the correction rests on, as the end of a clause. */
    String assumption();

    /** {@code mitigated} is what the correction gave. */
    List<String> warnings(Finding mitigated);
}
