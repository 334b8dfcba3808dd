package dev.qfid.statistics;

import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.InitProbe;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How often each of the state's qubits starts in 1, as the factor s = 1 − 2p that it leaves on a Pauli. The calibrations
 * start from the same imperfect zeros, so s is in their agreement. It belongs to the state, and must not be divided out.
 */
final class InitError {
    // The spread of fewer says too little.
    private static final int FEWEST_PROBES = 4;
    // Below this a probe's bits are too near random to divide by.
    private static final double FAINTEST_SIGNAL = 0.2;

    private final double[] best;
    private final double[] cautious;
    private final List<Pooled> pooled;
    private final List<Calibration> calibrations;

    private InitError(double[] best, double[] cautious, List<Pooled> pooled, List<Calibration> calibrations) {
        this.best = best;
        this.cautious = cautious;
        this.pooled = pooled;
        this.calibrations = calibrations;
    }

    static InitError given(int qubits, double probability) {
        double[] factors = new double[qubits];
        Arrays.fill(factors, 1 - 2 * probability);
        return new InitError(factors, factors, List.of(), List.of());
    }

    /** Empty if some qubit's probes are missing, too few or too noisy. */
    static Optional<InitError> measured(int qubits, List<Calibration> calibrations) {
        List<Pooled> pooled = Stream.generate(Pooled::new).limit(qubits).toList();
        calibrations.forEach(calibration ->
                calibration.probes().forEach(probe -> pooled.get(probe.qubit()).add(probe)));
        if (!pooled.stream()
                .allMatch(
                        qubit -> qubit.probes >= FEWEST_PROBES && qubit.copy.isClear() && qubit.reference.isClear())) {
            return Optional.empty();
        }
        double[] cautious = pooled.stream()
                .mapToDouble(qubit -> Math.sqrt(qubit.copy.ratio() / qubit.reference.ratio()))
                .toArray();
        double[] best = IntStream.range(0, qubits)
                .mapToDouble(qubit -> cautious[qubit] / (1 - 2 * pooled.get(qubit).gateShare))
                .toArray();
        return Optional.of(new InitError(best, cautious, pooled, calibrations));
    }

    /** The mean probability over the qubits. Noise can take a measured one below zero. */
    double mean() {
        return Math.max(0, (1 - Arrays.stream(best).average().orElseThrow()) / 2);
    }

    double factor(int qubit) {
        return best[qubit];
    }

    /** On a Pauli of this support. The cautious one takes the errors of the probe's own gates for wrong starts too. */
    double factor(String support, boolean isCautious) {
        double[] factors = isCautious ? cautious : best;
        if (support.isEmpty()) {
            // No pure state's Paulis act on more than three quarters of the qubits, on average.
            double weight = 0.75 / (1 - Math.scalb(1.0, -factors.length));
            return Math.pow(Arrays.stream(factors).reduce(1, (a, b) -> a * b), Math.min(1, weight));
        }
        return SupportModel.product(support, factors);
    }

    /** The same for its part in one block, which is all of the block if the support is not known. */
    double factor(String support, List<Integer> block, boolean isCautious) {
        double product = 1;
        for (int qubit : block) {
            double own = isCautious ? cautious[qubit] : best[qubit];
            product *= support.isEmpty() || support.charAt(qubit) == '1' ? own : 1;
        }
        return product;
    }

    /** Of the logarithm of the mean factor, if each qubit is in this share of the supports. A probe is the unit. */
    double variance(double[] shares) {
        double squares = 0;
        for (Calibration calibration : calibrations) {
            double influence = calibration.probes().stream()
                    .mapToDouble(probe ->
                            shares[probe.qubit()] * pooled.get(probe.qubit()).influence(probe))
                    .sum();
            squares += influence * influence;
        }
        return squares;
    }

    /** Those in which any one qubit was copied. */
    long fewestShots() {
        return pooled.stream().mapToLong(qubit -> (long) qubit.copy.shots).min().orElse(0);
    }

    /** What one more wrong start would take off that logarithm. */
    double grain(double[] shares) {
        return IntStream.range(0, pooled.size())
                .mapToDouble(qubit -> 2 * shares[qubit] / pooled.get(qubit).copy.shots)
                .max()
                .orElse(0);
    }

    /** How much more often both bits are wrong after the probe's first flip than without it, if that is clear of noise. */
    double flipError() {
        double[] wrong = new double[2];
        double[] shots = new double[2];
        calibrations.stream()
                .flatMap(calibration -> calibration.probes().stream())
                .forEach(probe -> {
                    wrong[probe.flipped() ? 1 : 0] += probe.copy().get(3);
                    shots[probe.flipped() ? 1 : 0] += Parities.total(probe.copy());
                });
        double excess = wrong[1] / shots[1] - wrong[0] / shots[0];
        return excess > 2 * Math.sqrt((wrong[1] + 1) / shots[1] / shots[1] + (wrong[0] + 1) / shots[0] / shots[0])
                ? excess
                : 0;
    }

    /** All of one qubit's probes. */
    private static final class Pooled {
        final Parities copy = new Parities();
        final Parities reference = new Parities();
        int probes;
        double gateShare;

        void add(InitProbe.Counts probe) {
            copy.add(probe.copy());
            reference.add(probe.reference());
            gateShare += (probe.gateShare() - gateShare) / ++probes;
        }

        double influence(InitProbe.Counts probe) {
            return (copy.influence(probe.copy()) - reference.influence(probe.reference()))
                    / 2
                    * Math.sqrt(probes / (probes - 1.0));
        }
    }

    /**
     * Sums of ±1 for the qubit's bit, the witness's and their product. In ⟨a⟩⟨b⟩/⟨ab⟩ each bit's own errors cancel, and
     * what is left is the square of the factor of an error that strikes both.
     */
    private static final class Parities {
        private static final int[][] SIGNS = {{1, -1, 1, -1}, {1, 1, -1, -1}, {1, -1, -1, 1}};

        private final double[] sums = new double[3];
        double shots;

        void add(List<Integer> counts) {
            Arrays.setAll(sums, i -> sums[i] + sum(counts, i));
            shots += total(counts);
        }

        boolean isClear() {
            return Arrays.stream(sums).allMatch(sum -> sum > FAINTEST_SIGNAL * shots);
        }

        double ratio() {
            return sums[0] * sums[1] / sums[2] / shots;
        }

        /** How far one circuit's counts move the logarithm of the ratio. */
        double influence(List<Integer> counts) {
            return sum(counts, 0) / sums[0]
                    + sum(counts, 1) / sums[1]
                    - sum(counts, 2) / sums[2]
                    - total(counts) / shots;
        }

        private static double sum(List<Integer> counts, int parity) {
            return IntStream.range(0, 4)
                    .mapToDouble(cell -> (double) SIGNS[parity][cell] * counts.get(cell))
                    .sum();
        }

        private static double total(List<Integer> counts) {
            return counts.stream().mapToDouble(Integer::doubleValue).sum();
        }
    }
}
