package dev.qfid.compile;

import dev.qfid.circuit.Delay;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** Counts the one-qubit gates and the delays of {@link CompileLosses}, without unrolling long loops. */
final class LossCount {
    // Less than this share of a tick is the rounding of decimal digits, not of the grid.
    private static final double NEGLIGIBLE_TICKS = 1e-6;

    private LossCount() {}

    static CompileLosses of(Sequence written, Device device, long twoQubitGates, boolean merging) {
        double[] largest = {0};
        long rounded = total(written, new HashMap<>(), operations -> {
            long count = 0;
            for (Operation operation : operations) {
                if (operation instanceof Delay delay) {
                    double change = Math.abs(device.seconds(device.onGrid(delay)) - device.seconds(delay));
                    if (change > NEGLIGIBLE_TICKS * device.timing().dtSeconds()) {
                        count++;
                        largest[0] = Math.max(largest[0], change);
                    }
                }
            }
            return count;
        });
        long identities = total(
                written,
                new HashMap<>(),
                operations -> operations.stream()
                        .filter(operation -> operation instanceof GateOp gate && gate.gate() == Gate.ID)
                        .count());
        return new CompileLosses(
                twoQubitGates, merging ? merged(written, device.gates()) : 0, identities, rounded, largest[0]);
    }

    private static long merged(Sequence written, NativeGates gates) {
        // Fences stand in for the wider gates, whose translation has one-qubit gates that are not the user's.
        Sequence own = written.rewrite(operation ->
                List.of(operation instanceof GateOp gate && gate.width() > 1 ? Fence.on(gate.qubits()) : operation));
        return total(
                Bodies.rewriteEach(Flattening.apply(own), Branches::joined),
                new HashMap<>(),
                operations -> mergedIn(operations, gates));
    }

    private static long mergedIn(List<Operation> operations, NativeGates gates) {
        Map<Integer, List<Matrix>> runs = new HashMap<>();
        long count = 0;
        for (Operation operation : operations) {
            for (int qubit : operation.qubits()) {
                List<Matrix> run = runs.computeIfAbsent(qubit, unseen -> new ArrayList<>());
                if (operation instanceof GateOp gate) {
                    run.add(gate.matrix());
                } else {
                    count += lostFrom(run, gates);
                    run.clear();
                }
            }
        }
        return count
                + runs.values().stream().mapToLong(run -> lostFrom(run, gates)).sum();
    }

    /** No more gates are lost than pulses: sx, rz, sx is one rotation, and still takes both of its pulses. */
    private static long lostFrom(List<Matrix> run, NativeGates gates) {
        if (run.size() < 2) {
            return 0;
        }
        Matrix product = Gate.ID.matrix();
        long pulses = 0;
        long pulsed = 0;
        for (Matrix gate : run) {
            int own = Rebase.pulses(gate, gates);
            pulses += own;
            pulsed += Math.min(1, own);
            product = gate.times(product);
        }
        int left = Rebase.pulses(product, gates);
        return Math.max(0, Math.min(pulses - left, pulsed - Math.min(1, left)));
    }

    private static long total(Sequence sequence, Map<Sequence, Long> known, ToLongFunction<List<Operation>> count) {
        Long remembered = known.get(sequence);
        if (remembered != null) {
            return remembered;
        }
        // A double, so that nested loops saturate instead of overflowing.
        double sum = (double) count.applyAsLong(sequence.operations());
        for (Operation operation : sequence.operations()) {
            for (Sequence part : operation.parts()) {
                sum += (operation instanceof Repeat repeat ? (double) repeat.count() : 1)
                        * (double) total(part, known, count);
            }
        }
        known.put(sequence, (long) sum);
        return (long) sum;
    }
}
