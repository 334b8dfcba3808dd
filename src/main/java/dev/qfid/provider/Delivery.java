package dev.qfid.provider;

import java.math.BigInteger;
import java.util.List;

/** What came back for one circuit: an outcome for each shot, whose bit j is classical bit j, or why there is none. */
public record Delivery(List<BigInteger> outcomes, String failure, boolean retryable) {
    public static Delivery of(List<BigInteger> outcomes) {
        // To run such a circuit again would favour the copies of the state that do not leak.
        return outcomes.isEmpty()
                ? failed("the device discarded every shot", false)
                : new Delivery(outcomes, "", false);
    }

    public static Delivery failed(String reason, boolean retryable) {
        return new Delivery(List.of(), reason, retryable);
    }

    public boolean arrived() {
        return !outcomes.isEmpty();
    }
}
