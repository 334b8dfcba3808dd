package dev.qfid.compile;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Cancels two CZ on the same pair when all that lies between them commutes with it, up to X gates. */
final class Cancellation {
    private static final double NEGLIGIBLE = 1e-12;

    /** A qubit's history, in stretches along which its Z axis stays put or is only flipped. */
    private static final class Wire {
        Matrix sinceLastCz = Gate.ID.matrix();
        int stretch = -1;
        boolean flipped;
    }

    private record Open(int index, boolean lowFlipped, boolean highFlipped) {}

    private final Map<Integer, Wire> wires = new HashMap<>();
    private int stretches;

    private Cancellation() {}

    static List<Operation> apply(List<Operation> operations) {
        return new Cancellation().run(operations);
    }

    private List<Operation> run(List<Operation> operations) {
        List<Operation> out = new ArrayList<>(operations.size());
        BitSet cancelled = new BitSet();
        Map<List<Integer>, Open> open = new HashMap<>();
        for (Operation operation : operations) {
            if (operation instanceof GateOp gate && gate.width() == 1) {
                Wire wire = wire(gate.qubit(0));
                wire.sinceLastCz = gate.matrix().times(wire.sinceLastCz);
            } else if (operation instanceof GateOp gate && gate.gate() == Gate.CZ) {
                int lowQubit = Math.min(gate.qubit(0), gate.qubit(1));
                int highQubit = Math.max(gate.qubit(0), gate.qubit(1));
                Wire low = advanced(lowQubit);
                Wire high = advanced(highQubit);
                List<Integer> key = List.of(low.stretch, high.stretch);
                Open earlier = open.remove(key);
                if (earlier != null) {
                    cancelled.set(earlier.index());
                    // An X on one side of a CZ leaves a Z on the other.
                    out.add((earlier.lowFlipped() == low.flipped ? Gate.ID : Gate.Z).on(highQubit));
                    out.add((earlier.highFlipped() == high.flipped ? Gate.ID : Gate.Z).on(lowQubit));
                    continue;
                }
                open.put(key, new Open(out.size(), low.flipped, high.flipped));
            } else {
                Arrays.stream(operation.qubits()).forEach(wires::remove);
            }
            out.add(operation);
        }
        return cancelled.isEmpty()
                ? out
                : IntStream.range(0, out.size())
                        .filter(i -> !cancelled.get(i))
                        .mapToObj(out::get)
                        .toList();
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
