package dev.qfid.api;

import java.math.BigInteger;
import java.util.List;

/**
 * How far the outcome laws of Alice's gate-level circuits lie from the closed form.
 *
 * @param iterations QAE's M, or the Grover steps of the deepest circuit
 */
public record Crosscheck(int circuits, BigInteger iterations, long seed, double tolerance, Comparison worst) {
    public double maxTotalVariation() {
        return worst.totalVariation();
    }

    public boolean passed() {
        return maxTotalVariation() <= tolerance;
    }

    /** The two laws of one snapshot's circuit, each listed by outcome y. For the Grover method, 0 is a hit and 1 a miss. */
    public record Comparison(
            int snapshot,
            double overlap,
            double dither,
            double totalVariation,
            List<Double> gateLevel,
            List<Double> closedForm) {}
}
