package dev.qfid.qasm;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Reset;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A circuit as read from a file.
 *
 * @param positions where each top-level operation was written
 * @param physicalQubits the device's label for each qubit, or empty if the file declares its own
 * @param notes what the user should be told about how it was read
 */
public record Program(Circuit circuit, List<Position> positions, List<Integer> physicalQubits, List<String> notes) {
    public Program {
        positions = List.copyOf(positions);
        physicalQubits = List.copyOf(physicalQubits);
        notes = List.copyOf(notes);
    }

    /** The circuit without the resets of qubits that nothing has touched, which not every device could run. */
    public Circuit withoutLeadingResets() {
        List<Operation> kept = new ArrayList<>();
        BitSet touched = new BitSet();
        for (Operation operation : circuit.body().operations()) {
            if (!(operation instanceof Reset reset) || touched.get(reset.qubit())) {
                kept.add(operation);
                Arrays.stream(operation instanceof Fence ? new int[0] : operation.qubits())
                        .forEach(touched::set);
            }
        }
        return circuit.with(Sequence.of(kept));
    }
}
