package dev.qfid.api;

import java.util.List;

/**
 * The paper's figures, redrawn.
 *
 * @param files the page and its tables, by their names in the run's folder
 * @param largestDeviation how far a mean of runs lies from the true fidelity at most, over the closed form's points at M = 500, and at M = 512 with dither
 * @param alpha with {@code beta}, the fit α·d^β to the least sufficient M
 */
public record Reproduction(List<String> files, double largestDeviation, double alpha, double beta, long seed)
        implements Outcome {
    public Reproduction {
        files = List.copyOf(files);
    }
}
