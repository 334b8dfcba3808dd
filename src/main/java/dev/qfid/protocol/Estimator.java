package dev.qfid.protocol;

import dev.qfid.api.Estimate;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Turns a shadow and Alice's overlaps into a fidelity: the mean of (d + 1)·overlap − 1. */
public record Estimator(Shadow shadow, Alice alice, int groups) {
    // Smaller biases are within what the prediction itself can tell.
    private static final double NOTABLE_BIAS = 0.02;

    public Estimator {
        if (groups > shadow.rounds()) {
            throw new InvalidInputException(
                    "P cannot exceed the number of bases, but is " + groups + " for " + shadow.rounds());
        }
    }

    /** The figures of an estimate that come from the data. */
    public record Result(
            double fidelity,
            double standardError,
            double halfWidth,
            double bias,
            Estimate.Cost cost,
            List<String> warnings) {}

    /** Calls {@code finished} after each round. */
    public Result run(Workers workers, Runnable finished) {
        double scale = Math.scalb(1.0, shadow.qubits()) + 1;
        Tally tally = new Tally(shadow.rounds(), groups);
        // Shots in one basis are correlated, so their mean counts as one value.
        shadow.map(
                workers,
                round -> round.snapshots().stream()
                        .mapToDouble(alice::overlap)
                        .average()
                        .orElseThrow(),
                overlap -> {
                    tally.add(scale * overlap - 1);
                    finished.run();
                });
        double resolutionBias = alice.bias(tally.estimate());
        double bias = resolutionBias + tally.medianBias();
        if (!Double.isFinite(bias + tally.standardError())) {
            throw new InvalidInputException(
                    "M is far too small for " + shadow.qubits() + " qubits: the estimate overflows");
        }
        List<String> warnings = new ArrayList<>();
        if (resolutionBias > Math.max(NOTABLE_BIAS, tally.standardError() / 2)) {
            warnings.add(
                    "QAE's resolution may bias this estimate by " + Text.fixed(resolutionBias, 3)
                            + ", and the interval is widened for that; a larger -M, with dither and -K of 10 or so, shrinks it");
        }
        if (tally.medianBias() > Math.max(NOTABLE_BIAS, tally.standardError() / 2)) {
            warnings.add("groups this small bias the median of means by about " + Text.fixed(tally.medianBias(), 3)
                    + ", and the interval is widened for that; lower -P");
        }
        if (shadow.rounds() < Tally.FEW) {
            warnings.add("with fewer than " + Tally.FEW + " bases the error bar rests on the worst-case variance");
        }
        BigInteger shots = BigInteger.valueOf(shadow.copies()).multiply(BigInteger.valueOf(alice.shotsPerSnapshot()));
        Estimate.Cost cost = new Estimate.Cost(
                shadow.copies(), shots.multiply(alice.deepestTargetUses()), alice.deepestTargetUses());
        return new Result(tally.estimate(), tally.standardError(), tally.halfWidth(bias), bias, cost, warnings);
    }
}
