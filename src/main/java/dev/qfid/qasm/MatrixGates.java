package dev.qfid.qasm;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.synth.Euler;
import dev.qfid.synth.TwoQubit;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Gates for a unitary that a file gives as a matrix, up to a global phase. */
final class MatrixGates {
    private static final double NEGLIGIBLE = 1e-13;

    private MatrixGates() {}

    static Operation of(Matrix unitary, int[] operands) {
        return new Block("unitary", gates(unitary, operands));
    }

    /** As in Braket, the first operand is the highest bit of the row and column index. */
    static Sequence gates(Matrix unitary, int[] operands) {
        int width = operands.length;
        Sequence gates = width == 1
                ? Sequence.of(Euler.of(unitary).on(0))
                : shortest(unitary).orElseGet(() -> byTwoLevels(unitary));
        return gates.onQubits(bit -> operands[width - 1 - bit]);
    }

    /** The Cartan form needs a matrix that was not rounded. */
    private static Optional<Sequence> shortest(Matrix unitary) {
        return unitary.qubits() == 2 && unitary.times(unitary.adjoint()).distance(Matrix.identity(2)) < 1e-12
                ? TwoQubit.synthesise(unitary, false).map(Sequence::of)
                : Optional.empty();
    }

    /** Clears each column by rotations between neighbours in Gray code, each a controlled one-qubit gate. */
    private static Sequence byTwoLevels(Matrix unitary) {
        Deque<Applied> steps = new ArrayDeque<>();
        int width = unitary.qubits();
        Matrix left = unitary;
        for (int done = 0; done < unitary.size(); done++) {
            int column = gray(done);
            for (int row = unitary.size() - 1; row > done; row--) {
                int kept = gray(row - 1);
                int cleared = gray(row);
                if (left.abs(cleared, column) > NEGLIGIBLE) {
                    Matrix rotation = clearing(left, kept, cleared, column);
                    left = between(rotation, kept, cleared, width).times(left);
                    int bit = Integer.numberOfTrailingZeros(kept ^ cleared);
                    Euler undo = Euler.of(rotation.adjoint());
                    steps.push(where(new Applied(Sequence.of(undo.on(bit)), undo.phase(), false), kept, bit, width));
                }
            }
        }
        for (int state = 0; state < unitary.size(); state++) {
            if (Math.abs(left.arg(state, state)) > NEGLIGIBLE) {
                steps.push(where(new Applied(Sequence.of(), left.arg(state, state), false), state, -1, width));
            }
        }
        return Sequence.of(steps.stream()
                .flatMap(step -> step.gates().operations().stream())
                .toList());
    }

    /** The rotation of the two states, the lower one first, that moves a column's weight into {@code kept}. */
    private static Matrix clearing(Matrix matrix, int kept, int cleared, int column) {
        double norm = Math.hypot(matrix.abs(kept, column), matrix.abs(cleared, column));
        double ar = matrix.re(kept, column) / norm;
        double ai = matrix.im(kept, column) / norm;
        double br = matrix.re(cleared, column) / norm;
        double bi = matrix.im(cleared, column) / norm;
        return kept < cleared
                ? Matrix.of(ar, -ai, br, -bi, -br, -bi, ar, ai)
                : Matrix.of(ar, ai, -br, -bi, br, -bi, ar, -ai);
    }

    private static Matrix between(Matrix rotation, int one, int other, int width) {
        int size = 1 << width;
        int[] states = {Math.min(one, other), Math.max(one, other)};
        double[] entries = new double[2 * size * size];
        for (int i = 0; i < size; i++) {
            entries[2 * i * (size + 1)] = 1;
        }
        for (int i = 0; i < 4; i++) {
            int at = 2 * (states[i / 2] * size + states[i % 2]);
            entries[at] = rotation.re(i / 2, i % 2);
            entries[at + 1] = rotation.im(i / 2, i % 2);
        }
        return Matrix.of(entries);
    }

    /** Acts only where every qubit but {@code free} is as in {@code state}. */
    private static Applied where(Applied action, int state, int free, int width) {
        int[] controls = IntStream.range(0, width).filter(bit -> bit != free).toArray();
        List<Integer> open = Arrays.stream(controls)
                .filter(bit -> (state >> bit & 1) == 0)
                .boxed()
                .toList();
        return action.controlled(controls, open);
    }

    private static int gray(int index) {
        return index ^ (index >> 1);
    }
}
