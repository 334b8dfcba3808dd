package dev.qfid.qasm;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Reset;
import dev.qfid.circuit.Sequence;
import dev.qfid.support.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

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

    /** The unitary state preparation in this program: leading resets and final measurements go, with a note. */
    public Program preparation() {
        List<Operation> kept = new ArrayList<>();
        List<Position> keptAt = new ArrayList<>();
        Notes dropped = new Notes();
        BitSet touched = new BitSet();
        Map<Integer, Position> measuredAt = new HashMap<>();
        for (int i = 0; i < positions.size(); i++) {
            Operation operation = circuit.body().operations().get(i);
            Position at = positions.get(i);
            if (operation instanceof Measure measure) {
                measuredAt.putIfAbsent(measure.qubit(), at);
                dropped.once(at, "final measurements are dropped");
                if (measure.qubit() != measure.bit()) {
                    dropped.once(
                            at,
                            "the dropped measurements permute the bits; the state is read in the order of its qubits");
                }
            } else if (operation instanceof Reset reset && !touched.get(reset.qubit())) {
                dropped.once(at, "resets of qubits that are still zero are dropped");
            } else if (!operation.isUnitary()) {
                throw notInvertible(
                        at,
                        operation instanceof Reset
                                ? "this resets a qubit that gates have acted on"
                                : "this depends on a classical bit");
            } else {
                for (int qubit : operation instanceof Fence ? new int[0] : operation.qubits()) {
                    Position measurement = measuredAt.get(qubit);
                    if (measurement != null) {
                        throw notInvertible(
                                measurement, "line " + at.line() + " acts on the qubit after this measurement");
                    }
                    touched.set(qubit);
                }
                kept.add(operation);
                keptAt.add(at);
            }
        }
        int end = kept.size();
        while (end > 0 && kept.get(end - 1) instanceof Fence) {
            end--;
        }
        List<String> allNotes =
                Stream.concat(notes.stream(), dropped.toList().stream()).toList();
        return new Program(
                new Circuit(circuit.qubits(), 0, Sequence.of(kept.subList(0, end))),
                keptAt.subList(0, end),
                physicalQubits,
                allNotes);
    }

    private static InvalidInputException notInvertible(Position at, String cause) {
        return at.error(cause + ", so the circuit cannot be inverted; a state preparation must be unitary");
    }
}
