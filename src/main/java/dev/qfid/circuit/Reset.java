package dev.qfid.circuit;

/** Returns a qubit to zero, whatever its state. */
public record Reset(int qubit) implements Operation {
    @Override
    public int[] qubits() {
        return new int[] {qubit};
    }

    @Override
    public boolean isUnitary() {
        return false;
    }
}
