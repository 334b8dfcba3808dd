package dev.qfid.overlap;

import dev.qfid.scheme.BobCircuits;

/** What the estimators that pool their rounds assume when they predict a variance. */
public final class PredictedVariance {
    /** The share of the state that is not the target's. Its values vary from basis to basis about as the target's do. */
    public static final double TYPICAL_LOSS = 0.2;

    private PredictedVariance() {}

    /** What measuring one factor λ adds to the relative variance of each basis. */
    public static double ofCalibration(double survival, int shots) {
        double square = survival * survival;
        // One basis circuit differs from the next by about a third of its errors.
        return BobCircuits.ROUNDS_PER_CALIBRATION * ((1 - square) / shots + Math.pow((1 - survival) / 3, 2)) / square;
    }
}
