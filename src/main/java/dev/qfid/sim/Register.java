package dev.qfid.sim;

import dev.qfid.circuit.Sequence;

/** The mutable state of a running circuit's qubits. */
interface Register {
    void apply(Sequence unitary);

    double chanceOfOne(int qubit);

    /** Keeps the part in which the qubit reads as given, which must have a chance above zero. */
    void collapse(int qubit, boolean one);

    Register copy();

    /** A register that can give the joint law of many qubits at once. */
    interface Dense extends Register {
        /** Valid until the register next changes. Bit i of an outcome is {@code qubits[i]}. */
        Marginal chances(int[] qubits);

        default double[] marginal(int[] qubits) {
            return chances(qubits).toArray();
        }

        @Override
        default double chanceOfOne(int qubit) {
            double[] both = marginal(new int[] {qubit});
            return both[1] / (both[0] + both[1]);
        }
    }
}
