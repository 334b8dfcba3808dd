package dev.qfid.statistics;

import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Provenance;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;

/** The factor λ by which Bob's measurement shrinks the signal of each block, and what dividing by them adds to the error. */
public final class BlockCalibration implements Mitigation {
    // A correlation that is fewer standard errors from zero would add more noise than it takes away bias.
    private static final double CORRELATION_ERRORS = 2.5;

    private final List<List<Integer>> blocks;
    private final List<Calibration> calibrations;
    private final Optional<InitError> init;
    private final BobCalibration whole;
    private final BobCalibration typical;
    // For each block, each calibration's agreement with the wrong starts taken out.
    private final double[][] best;
    private final double[] cautious;
    private final Correlation correlation;

    /** The logarithm of the blocks' joint survival over the product of their own. */
    private record Correlation(double excess, double error) {
        double clear() {
            return Math.abs(excess) > CORRELATION_ERRORS * error ? excess : 0;
        }
    }

    public BlockCalibration(int qubits, Provenance provenance, List<Calibration> all) {
        blocks = provenance.ensemble().blocks();
        calibrations = all.stream()
                .filter(found -> found.blocks()
                        .filter(each -> each.agreements().size() == blocks.size())
                        .isPresent())
                .toList();
        whole = new BobCalibration(qubits, provenance, calibrations, false);
        init = whole.init();
        // The product over many blocks is near zero on any device, so slips must show in the mean block.
        typical = new BobCalibration(
                qubits,
                provenance.ofTypicalBlock(),
                calibrations.stream()
                        .map(found -> new Calibration(StatUtils.mean(agreements(found))))
                        .toList(),
                false);
        best = corrected(false);
        cautious = Arrays.stream(corrected(true)).mapToDouble(StatUtils::mean).toArray();
        correlation = correlation();
    }

    private static double[] agreements(Calibration calibration) {
        return calibration.blocks().orElseThrow().agreements().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    private double[][] corrected(boolean isCautious) {
        double[][] starts = blocks.stream()
                .map(block -> calibrations.stream()
                        .mapToDouble(found -> init.map(known -> known.factor(found.support(), block, isCautious))
                                .orElse(1.0))
                        .toArray())
                .toArray(double[][]::new);
        // Qubits cannot start better than perfectly. Holding each block to that would turn the probes' noise into a
        // bias.
        boolean perfect = Arrays.stream(starts)
                        .mapToDouble(each -> Math.log(StatUtils.mean(each)))
                        .sum()
                > 0;
        double[][] corrected = new double[blocks.size()][calibrations.size()];
        for (int i = 0; i < calibrations.size(); i++) {
            double[] found = agreements(calibrations.get(i));
            for (int block = 0; block < found.length; block++) {
                corrected[block][i] = found[block] / (perfect ? 1 : starts[block][i]);
            }
        }
        return corrected;
    }

    /** From the variance of the sum of a shot's ±1 values, less what each block has on its own. */
    private Correlation correlation() {
        double[] means = new double[blocks.size()];
        calibrations.stream()
                .map(BlockCalibration::agreements)
                .forEach(found -> Arrays.setAll(means, block -> means[block] + found[block] / calibrations.size()));
        double total = StatUtils.sum(means);
        double[] covariances = calibrations.stream()
                .mapToDouble(found -> {
                    double[] own = agreements(found);
                    double ofSum =
                            found.blocks().orElseThrow().meanSquare() - 2 * total * StatUtils.sum(own) + total * total;
                    double ofEach =
                            means.length - 2 * MathArrays.linearCombination(own, means) + StatUtils.sumSq(means);
                    return (ofSum - ofEach) / 2 / Math.pow(total / means.length, 2);
                })
                .toArray();
        return covariances.length < 2 || blocks.size() < 2
                ? new Correlation(0, 0)
                : new Correlation(
                        StatUtils.mean(covariances),
                        1e-9 + Math.sqrt(StatUtils.variance(covariances) / covariances.length));
    }

    public double[] survivals() {
        return Arrays.stream(best).mapToDouble(StatUtils::mean).toArray();
    }

    /** The variance of the logarithm of one block's λ. */
    public double relativeVariance(int block) {
        return StatUtils.variance(best[block]) / calibrations.size() / Math.pow(StatUtils.mean(best[block]), 2);
    }

    @Override
    public List<String> slips() {
        return typical.slips();
    }

    @Override
    public boolean looksScrambled() {
        return typical.looksScrambled();
    }

    @Override
    public boolean isUsable() {
        return IntStream.range(0, blocks.size())
                .allMatch(block -> byWeight(block).isClearlyAbove(0));
    }

    @Override
    public OptionalDouble initError() {
        return whole.initError();
    }

    @Override
    public double uncorrectedSurvival() {
        return whole.uncorrectedSurvival() * Math.exp(Math.min(0, correlation.clear()));
    }

    @Override
    public String assumption() {
        return whole.assumption();
    }

    @Override
    public List<String> warnings(Finding mitigated) {
        List<String> warnings = new ArrayList<>(whole.warnings(mitigated));
        if (Math.abs(correlation.clear()) > Statistics.NOTABLE_BIAS) {
            warnings.add("the measurements of different blocks err together, which is worth "
                    + Text.fixed(100 * Math.abs(correlation.excess), 1)
                    + "% of the estimate; the interval allows for that");
        }
        return warnings;
    }

    /** One block's agreements against the weight of its Pauli. */
    private Covariance byWeight(int block) {
        Covariance agreements = new Covariance();
        for (int i = 0; i < calibrations.size(); i++) {
            String support = calibrations.get(i).support();
            agreements.add(
                    support.isEmpty()
                            ? 0
                            : (double) blocks.get(block).stream()
                                    .filter(qubit -> support.charAt(qubit) == '1')
                                    .count(),
                    best[block][i]);
        }
        return agreements;
    }

    /**
     * Adds the calibration's own uncertainty to an estimate that was made with the {@link #survivals}.
     *
     * @param powers the estimate goes as the product of each block's λ to minus this power
     * @param ofWhole the same for an overlap on all blocks. The calibrations' Paulis are drawn for that one
     * @param spansAllBlocks whether it multiplies all blocks within one shot, and so feels every correlation between them
     */
    public Finding applied(Finding divided, Finding raw, double[] powers, double[] ofWhole, boolean spansAllBlocks) {
        double[] survivals = survivals();
        double[] influences = new double[calibrations.size()];
        double[] shares = whole.shares();
        double unevenness = 0;
        double caution = 1;
        double surplus = 0;
        for (int block = 0; block < powers.length; block++) {
            // Windows hold lighter Paulis, which lose less. In a product of windows their weights add up to the
            // whole's.
            double power = ofWhole[block];
            surplus += (powers[block] - power) * Math.log(survivals[block]);
            for (int i = 0; i < influences.length; i++) {
                influences[i] += power * best[block][i] / survivals[block];
            }
            blocks.get(block).forEach(qubit -> shares[qubit] *= power);
            unevenness += Math.sqrt(byWeight(block).varianceExplainedByX()) / survivals[block] / powers.length;
            caution *= Math.pow(survivals[block] / cautious[block], power);
        }
        double pairPower = Math.pow(StatUtils.mean(powers), 2);
        double joint = Math.exp(-pairPower * correlation.clear());
        double variance = StatUtils.variance(influences) / influences.length
                + init.map(known -> known.variance(shares)).orElse(0.0)
                + (correlation.clear() == 0 ? 0 : Math.pow(pairPower * correlation.error, 2));
        // Light Paulis best survive both the preparation and the measurement, so a block's loss is a little
        // understated.
        double clipped = Math.max(Double.MIN_NORMAL, Math.min(1, divided.fidelity()));
        double residue = -clipped
                * Math.log(clipped)
                * Math.max(unevenness, BobCalibration.RESIDUE * (1 - StatUtils.mean(survivals)));
        // A loss that does not grow with the weight would have needed the windows' own powers.
        Finding finding = divided.times(Math.exp(surplus)).widened(variance, residue + clipped * Math.abs(surplus) / 2);
        Finding estimate = spansAllBlocks ? finding.times(joint) : finding;
        double unseen =
                Finding.UNSEEN_GRAINS * init.map(known -> known.grain(shares)).orElse(0.0);
        Finding wary = finding.cautious()
                .orElse(finding)
                .widened(unseen * unseen, 0)
                .times(caution * (spansAllBlocks ? joint : Math.min(1, joint)));
        return init.isEmpty() ? estimate.boundedBy(wary).boundedBy(raw) : estimate.boundedBy(wary);
    }
}
