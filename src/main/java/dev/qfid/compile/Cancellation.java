package dev.qfid.compile;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.synth.Euler;
import dev.qfid.synth.MultiControlled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Brings two CZ on the same pair together through gates that commute with them, up to X gates. They cancel, or they
 * become one if only one-qubit gates that turn Z through a right angle lie between them on one of the two qubits.
 */
final class Cancellation {
    private static final double NEGLIGIBLE = 1e-12;

    /** A qubit's history, in stretches along which its Z axis stays put or is only flipped. */
    private static final class Wire {
        Matrix sinceLastCz = Gate.ID.matrix();
        int stretch = -1;
        boolean flipped;
        // The latest CZ here, as its other qubit stood.
        @Nullable
        End last;
    }

    /** A CZ that has been written, as one of its qubits stood at the time. */
    private record End(int index, int stretch, boolean flipped) {}

    private final Map<Integer, Wire> wires = new HashMap<>();
    // By the stretches of its lower and its higher qubit.
    private final Map<List<Integer>, List<End>> open = new HashMap<>();
    private final List<Operation> out = new ArrayList<>();
    private final BitSet removed = new BitSet();
    private int stretches;

    private Cancellation() {}

    static List<Operation> apply(List<Operation> operations) {
        return new Cancellation().run(operations);
    }

    private List<Operation> run(List<Operation> operations) {
        for (Operation operation : operations) {
            if (operation instanceof GateOp gate && gate.width() == 1) {
                Wire wire = wire(gate.qubit(0));
                wire.sinceLastCz = gate.matrix().times(wire.sinceLastCz);
            } else if (!(operation instanceof GateOp gate && gate.gate() == Gate.CZ)) {
                Arrays.stream(operation.qubits()).forEach(wires::remove);
            } else if (absorbed(Math.min(gate.qubit(0), gate.qubit(1)), Math.max(gate.qubit(0), gate.qubit(1)))) {
                continue;
            }
            out.add(operation);
        }
        return removed.isEmpty()
                ? out
                : IntStream.range(0, out.size())
                        .filter(i -> !removed.get(i))
                        .mapToObj(out::get)
                        .toList();
    }

    /** Whether this CZ has been dealt with. If not, it is remembered as the next operation to be written. */
    private boolean absorbed(int lowQubit, int highQubit) {
        Matrix beforeLow = wire(lowQubit).sinceLastCz;
        Matrix beforeHigh = wire(highQubit).sinceLastCz;
        Wire low = advanced(lowQubit);
        Wire high = advanced(highQubit);
        List<End> earlier = open.remove(List.of(low.stretch, high.stretch));
        if (earlier != null && !removed.get(earlier.get(0).index())) {
            removed.set(earlier.get(0).index());
            // An X on one side of a CZ leaves a Z on the other.
            leave(earlier.get(0).flipped() != low.flipped, highQubit);
            leave(earlier.get(1).flipped() != high.flipped, lowQubit);
            return true;
        }
        if (merged(lowQubit, highQubit, beforeHigh) || merged(highQubit, lowQubit, beforeLow)) {
            return true;
        }
        low.last = new End(out.size(), high.stretch, high.flipped);
        high.last = new End(out.size(), low.stretch, low.flipped);
        open.put(List.of(low.stretch, high.stretch), List.of(high.last, low.last));
        return false;
    }

    private void leave(boolean z, int qubit) {
        if (z) {
            out.add(Gate.Z.on(qubit));
        }
        wire(qubit).last = null;
    }

    /** Seen from here, the earlier CZ is a controlled N, for N = between·Z·between†; and Z·N is again a half turn. */
    private boolean merged(int control, int target, Matrix between) {
        End earlier = wire(target).last;
        if (earlier == null
                || earlier.stretch() != wire(control).stretch
                || removed.get(earlier.index())
                || Math.abs(between.abs(0, 0) - between.abs(1, 0)) > NEGLIGIBLE / 100) {
            return false;
        }
        removed.set(earlier.index());
        Matrix turned = between.times(Gate.Z.matrix()).times(between.adjoint());
        if (earlier.flipped() != wire(control).flipped) {
            out.add(Euler.of(turned).on(target));
        }
        out.addAll(Flattening.apply(
                        Sequence.of(MultiControlled.gate(Gate.Z.matrix().times(turned), new int[] {control}, target)))
                .operations());
        wires.remove(target);
        wire(control).last = null;
        return true;
    }

    private Wire advanced(int qubit) {
        Wire wire = wire(qubit);
        boolean flips = wire.sinceLastCz.abs(0, 0) < NEGLIGIBLE;
        if (wire.stretch < 0 || !(flips || wire.sinceLastCz.abs(1, 0) < NEGLIGIBLE)) {
            wire.stretch = stretches++;
        }
        wire.flipped ^= flips;
        wire.sinceLastCz = Gate.ID.matrix();
        return wire;
    }

    private Wire wire(int qubit) {
        return wires.computeIfAbsent(qubit, unseen -> new Wire());
    }
}
