package dev.qfid.sim;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Device;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * How likely a shot is to escape the errors that {@link NoisySimulator} draws. Conditional gates count as if they ran.
 * Safe to share between threads.
 */
public final class NoiseModel {
    private final Device device;

    public NoiseModel(Device device) {
        this.device = device;
    }

    /** The logarithm of the chance that no gate, idle or readout error strikes. Long loops are extrapolated. */
    public double logChanceOfNoError(Circuit compiled) {
        return logChance(compiled, false);
    }

    /** The same for what follows the last top-level fence, or for the whole circuit if it has none. */
    public double logChanceOfNoErrorAfterFence(Circuit compiled) {
        return logChance(compiled, true);
    }

    private double logChance(Circuit compiled, boolean afterFence) {
        Ending ending = Ending.of(compiled.body());
        Tally tally = new Tally(device, compiled);
        for (Operation operation : ending.early()) {
            tally.run(operation);
            if (afterFence && operation instanceof Fence) {
                tally.logChance = 0;
            }
        }
        tally.awaitReadout(ending.finalMeasurements());
        ending.finalMeasurements().forEach(tally::run);
        return tally.logChance;
    }

    private static final class Tally extends Timeline {
        private static final int ROUNDS_TO_WALK = 8;
        private static final double LONGEST_TO_WALK_AGAIN = 20_000;

        private final UnrolledSizes sizes = new UnrolledSizes();
        private final Map<Sequence, Cost> costs = new HashMap<>();
        private double logChance;

        private record Cost(double logChance, double seconds) {}

        Tally(Device device, Circuit circuit) {
            super(device, circuit);
        }

        @Override
        void add(Event event) {
            if (event instanceof Fault fault) {
                logChance += Math.log1p(-fault.chance());
            }
        }

        /** A schedule soon settles into a rhythm, so the last round that is walked stands for the rest. */
        @Override
        void repeat(Repeat repeat) {
            long walked = Math.min(repeat.count(), ROUNDS_TO_WALK);
            for (long round = 1; round < walked; round++) {
                run(repeat.body());
            }
            double[] clocksBefore = clocks.clone();
            double logChanceBefore = logChance;
            run(repeat.body());
            double left = (double) (repeat.count() - walked);
            logChance += left * (logChance - logChanceBefore);
            Arrays.setAll(clocks, qubit -> clocks[qubit] + left * (clocks[qubit] - clocksBefore[qubit]));
        }

        /** A long block that recurs is taken to stand between fences, so nesting cannot multiply the work. */
        @Override
        void run(Sequence sequence) {
            if (sizes.of(sequence) <= LONGEST_TO_WALK_AGAIN) {
                super.run(sequence);
                return;
            }
            int[] qubits = sequence.qubits();
            Cost cost = costs.get(sequence);
            if (cost == null) {
                double start = latest(qubits);
                double logChanceBefore = logChance;
                super.run(sequence);
                costs.put(sequence, new Cost(logChance - logChanceBefore, latest(qubits) - start));
            } else {
                align(qubits, 0);
                logChance += cost.logChance();
                Arrays.stream(qubits).forEach(qubit -> clocks[qubit] += cost.seconds());
            }
        }

        private double latest(int[] qubits) {
            return Arrays.stream(qubits)
                    .mapToDouble(qubit -> clocks[qubit])
                    .max()
                    .orElse(0);
        }
    }
}
