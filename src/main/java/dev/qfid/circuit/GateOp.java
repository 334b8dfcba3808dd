package dev.qfid.circuit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A gate from the table, with its angles, on distinct qubits. */
public final class GateOp implements Operation {
    private final Gate gate;
    private final double[] angles;
    private final int[] qubits;

    public GateOp(Gate gate, double[] angles, int... qubits) {
        this.gate = gate;
        this.angles = angles.length == 0 ? angles : angles.clone();
        this.qubits = qubits.clone();
        boolean valid = angles.length == gate.angles() && qubits.length == gate.qubits();
        for (double angle : angles) {
            valid &= Double.isFinite(angle);
        }
        for (int i = 0; i < qubits.length; i++) {
            valid &= qubits[i] >= 0;
            for (int j = 0; j < i; j++) {
                valid &= qubits[i] != qubits[j];
            }
        }
        if (!valid) {
            throw new IllegalArgumentException(gate.label() + " takes " + gate.angles() + " finite angles and "
                    + gate.qubits() + " distinct qubits, not " + this);
        }
    }

    public Gate gate() {
        return gate;
    }

    public double angle(int index) {
        return angles[index];
    }

    public double[] angles() {
        return angles.clone();
    }

    public int width() {
        return qubits.length;
    }

    public int qubit(int operand) {
        return qubits[operand];
    }

    @Override
    public int[] qubits() {
        return qubits.clone();
    }

    public Matrix matrix() {
        return gate.matrix(angles);
    }

    @Override
    public boolean isUnitary() {
        return true;
    }

    @Override
    public GateOp inverse() {
        return angles.length == 0 && gate.inverse() == gate
                ? this
                : new GateOp(gate.inverse(), gate.inverseAngles(angles), qubits);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this
                || (other instanceof GateOp op
                        && gate == op.gate
                        && Arrays.equals(angles, op.angles)
                        && Arrays.equals(qubits, op.qubits));
    }

    @Override
    public int hashCode() {
        return 31 * (31 * gate.label().hashCode() + Arrays.hashCode(angles)) + Arrays.hashCode(qubits);
    }

    @Override
    public String toString() {
        return gate.label() + (angles.length == 0 ? "" : Arrays.toString(angles)) + " on " + Arrays.toString(qubits);
    }
}
