package dev.qfid.sim;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A state vector that leaves each qubit outside, as two amplitudes of its own, until a gate first entangles it. It
 * then joins as the highest bit of the index.
 */
abstract class LazyRegister implements Register.Dense {
    private static final int OUTSIDE = -1;

    /** Each qubit's bit in the amplitude's index. */
    protected final int[] bits;

    protected int joined;
    private final Stage.Planner planner;
    // The first column is the state of a qubit that is still outside.
    private final Matrix[] alone;

    LazyRegister(int qubits, Stage.Planner planner) {
        this.planner = planner;
        bits = new int[qubits];
        Arrays.fill(bits, OUTSIDE);
        alone = new Matrix[qubits];
        Arrays.fill(alone, Gate.ID.matrix());
    }

    LazyRegister(LazyRegister original) {
        planner = original.planner;
        bits = original.bits.clone();
        alone = original.alone.clone();
        joined = original.joined;
    }

    /** Doubles the state: the lower half is scaled by entry (0, 0), and the upper half is it times entry (1, 0). */
    protected abstract void grow(Matrix state);

    /** Runs blocks whose qubits have all joined, {@code count} times over. */
    protected abstract void run(List<Fused> blocks, long count);

    protected abstract double chance(int index);

    @Override
    public final void apply(Sequence unitary) {
        run(planner.plan(unitary, 1));
    }

    @Override
    public final void collapse(int qubit, boolean one) {
        double scale = 1 / Math.sqrt(marginal(new int[] {qubit})[one ? 1 : 0]);
        run(List.of(new Fused(Matrix.of(one ? 0 : scale, 0, 0, 0, 0, 0, one ? scale : 0, 0), qubit)), 1);
    }

    @Override
    public final double[] marginal(int[] qubits) {
        Arrays.stream(qubits).forEach(this::join);
        // What adding one does to the outcome, by the number of carries.
        int[] steps = new int[joined + 1];
        for (int i = 0; i < qubits.length; i++) {
            for (int carries = bits[qubits[i]]; carries < joined; carries++) {
                steps[carries] |= 1 << i;
            }
        }
        double[] law = new double[1 << qubits.length];
        for (int index = 0, outcome = 0; index < 1 << joined; index++) {
            law[outcome] += chance(index);
            outcome ^= steps[Integer.numberOfTrailingZeros(index + 1)];
        }
        return law;
    }

    protected final void join(int qubit) {
        if (bits[qubit] == OUTSIDE) {
            grow(alone[qubit]);
            bits[qubit] = joined++;
        }
    }

    private void run(Stage stage) {
        for (long round = 0; round < stage.count() && !stage.stages().isEmpty(); round++) {
            stage.stages().forEach(this::run);
        }
        List<Fused> ready = new ArrayList<>();
        for (Fused block : stage.blocks()) {
            if (stage.count() == 1 && Arrays.stream(block.qubits).anyMatch(qubit -> bits[qubit] == OUTSIDE)) {
                if (block.qubits.length == 1) {
                    alone[block.qubits[0]] = block.matrix.times(alone[block.qubits[0]]);
                    continue;
                }
                // What came before runs on the smaller state.
                run(ready, 1);
                ready.clear();
            }
            Arrays.stream(block.qubits).forEach(this::join);
            ready.add(block);
        }
        run(ready, stage.count());
    }
}
