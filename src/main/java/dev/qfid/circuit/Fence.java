package dev.qfid.circuit;

import java.util.Arrays;
import java.util.List;

/** A barrier: no compiler may merge, cancel or move gates across it on these qubits. */
public record Fence(List<Integer> across) implements Operation {
    public Fence {
        across = List.copyOf(across);
    }

    public static Fence on(int... qubits) {
        return new Fence(Arrays.stream(qubits).boxed().toList());
    }

    @Override
    public int[] qubits() {
        return across.stream().mapToInt(Integer::intValue).toArray();
    }

    @Override
    public Fence inverse() {
        return this;
    }
}
