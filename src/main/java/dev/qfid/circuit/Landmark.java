package dev.qfid.circuit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The parts of Alice's circuits, whose names stay in the files that qfid writes. */
public enum Landmark {
    TARGET,
    SNAPSHOT,
    SNAPSHOT_READOUT,
    REFLECT_ZERO,
    REFLECT_TARGET,
    REFLECT_SNAPSHOT,
    GROVER_STEP,
    PHASE_GATES,
    INVERSE_QFT;

    public static Optional<Landmark> named(String stem) {
        return Arrays.stream(values()).filter(part -> part.stem().equals(stem)).findFirst();
    }

    public String stem() {
        return name().toLowerCase(Locale.ROOT);
    }

    public Block of(Sequence body) {
        return new Block(stem(), body);
    }

    /** For a body that acts only where {@code control} is 1, or only where it is 0. */
    public Block controlled(Sequence body, int control, boolean onOne) {
        return new Block(stem() + BlockName.control(body, control, onOne), body);
    }

    /**
     * The gates as one block, and then the measurements, which must stay outside it. Unchanged if a gate follows a
     * measurement on its qubit.
     */
    public Sequence beforeMeasuring(Sequence ending) {
        List<Operation> gates = new ArrayList<>();
        List<Operation> result = new ArrayList<>();
        BitSet measured = new BitSet();
        for (Operation operation : ending.operations()) {
            if (operation instanceof Measure measure) {
                measured.set(measure.qubit());
                result.add(measure);
            } else if (operation.isUnitary()
                    && Arrays.stream(operation.qubits()).noneMatch(measured::get)) {
                gates.add(operation);
            } else {
                return ending;
            }
        }
        result.addAll(0, gates.isEmpty() ? List.of() : List.of(of(Sequence.of(gates))));
        return Sequence.of(result);
    }
}
