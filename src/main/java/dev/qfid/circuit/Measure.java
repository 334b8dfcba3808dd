package dev.qfid.circuit;

/** Measures a qubit in the Z basis and stores the result in a classical bit. */
public record Measure(int qubit, int bit) implements Operation {
    @Override
    public int[] qubits() {
        return new int[] {qubit};
    }

    @Override
    public boolean isUnitary() {
        return false;
    }
}
