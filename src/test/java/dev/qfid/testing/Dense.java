package dev.qfid.testing;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Sequence;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The slow, obvious simulator that the fast paths answer to. */
public final class Dense {
    private Dense() {}

    public static Matrix unitary(Sequence sequence, int qubits) {
        Matrix[] product = {Matrix.identity(qubits)};
        sequence.unroll(operation -> {
            if (operation instanceof GateOp gate) {
                product[0] = product[0].then(gate.matrix(), gate.qubits());
            }
        });
        return product[0];
    }

    /** Amplitudes as {real parts, imaginary parts}, from the basis state {@code start}. Only gates are run. */
    public static double[][] state(Sequence sequence, int qubits, int start) {
        double[][] state = new double[2][1 << qubits];
        state[0][start] = 1;
        sequence.unroll(operation -> {
            if (operation instanceof GateOp gate) {
                apply(gate.matrix(), gate.qubits(), state);
            }
        });
        return state;
    }

    public static void apply(Matrix gate, int[] qubits, double[][] state) {
        // The bits of the state's index that each index of the gate stands for.
        int[] spread = new int[gate.size()];
        for (int row = 0; row < spread.length; row++) {
            for (int i = 0; i < qubits.length; i++) {
                spread[row] |= (row >> i & 1) << qubits[i];
            }
        }
        int operands = spread[spread.length - 1];
        double[][] next = new double[2][state[0].length];
        for (int row = 0; row < spread.length; row++) {
            for (int column = 0; column < spread.length; column++) {
                double re = gate.re(row, column);
                double im = gate.im(row, column);
                if (re == 0 && im == 0) {
                    continue;
                }
                // Counts through the values of all other qubits.
                for (int rest = 0; rest < state[0].length; rest = ((rest | operands) + 1) & ~operands) {
                    int from = rest | spread[column];
                    int to = rest | spread[row];
                    next[0][to] += re * state[0][from] - im * state[1][from];
                    next[1][to] += re * state[1][from] + im * state[0][from];
                }
            }
        }
        state[0] = next[0];
        state[1] = next[1];
    }

    public static double distance(double[][] state, double[] re, double[] im) {
        return IntStream.range(0, re.length)
                .mapToDouble(i -> Math.abs(re[i] - state[0][i]) + Math.abs(im[i] - state[1][i]))
                .max()
                .orElseThrow();
    }

    public static double fidelity(Sequence a, Sequence b, int qubits) {
        double[][] state = state(Sequence.of(new Block("a", a), new Block("b", b.inverse())), qubits, 0);
        return state[0][0] * state[0][0] + state[1][0] * state[1][0];
    }

    /** The distribution of the bits of a circuit whose measurements all come last. */
    public static Map<BigInteger, Double> distribution(Circuit circuit) {
        List<Measure> measures = new ArrayList<>();
        circuit.measured().body().unroll(operation -> {
            if (operation instanceof Measure measure) {
                measures.add(measure);
            }
        });
        double[][] state = state(circuit.body(), circuit.qubits(), 0);
        Map<BigInteger, Double> distribution = new HashMap<>();
        for (int index = 0; index < state[0].length; index++) {
            BigInteger bits = BigInteger.ZERO;
            for (Measure measure : measures) {
                bits = (index >> measure.qubit() & 1) == 1 ? bits.setBit(measure.bit()) : bits.clearBit(measure.bit());
            }
            distribution.merge(
                    bits, state[0][index] * state[0][index] + state[1][index] * state[1][index], Double::sum);
        }
        return distribution;
    }
}
