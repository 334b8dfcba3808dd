package dev.qfid.circuit;

import java.util.ArrayList;
import java.util.List;

/** Operations on qubits that start at zero, with one classical register that starts at zero. */
public record Circuit(int qubits, int bits, Sequence body) {
    public Circuit {
        if (body.qubitSpan() > qubits || body.bitSpan() > bits) {
            throw new IllegalArgumentException("the operations need " + body.qubitSpan() + " qubits and "
                    + body.bitSpan() + " bits, but the circuit has " + qubits + " and " + bits);
        }
    }

    public Circuit with(Sequence newBody) {
        return new Circuit(qubits, bits, newBody);
    }

    /** This circuit if it measures anything, and otherwise one that ends by measuring qubit i into bit i. */
    public Circuit measured() {
        boolean[] measures = {false};
        body.forEachDistinct(operation -> measures[0] |= operation instanceof Measure);
        if (measures[0]) {
            return this;
        }
        List<Operation> operations = new ArrayList<>(body.operations());
        for (int qubit = 0; qubit < qubits; qubit++) {
            operations.add(new Measure(qubit, qubit));
        }
        return new Circuit(qubits, Math.max(qubits, body.bitSpan()), Sequence.of(operations));
    }
}
