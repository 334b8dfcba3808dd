package dev.qfid.draw;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Conjugated;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Repeats;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Folds the repeats at every level of a circuit. Equal bodies come out as one and the same sequence. */
final class Folding {
    /** Shorter runs are easier to read as gates. */
    private static final int LEAST_SAVED = 8;

    private final Map<Sequence, Sequence> done = new HashMap<>();
    private final Map<List<Operation>, Sequence> byContent = new HashMap<>();

    Sequence fold(Sequence sequence) {
        Sequence known = done.get(sequence);
        if (known == null) {
            List<Operation> operations = new ArrayList<>();
            sequence.operations().forEach(operation -> add(operation, operations));
            known = shared(operations);
            done.put(sequence, known);
        }
        return known;
    }

    private void add(Operation operation, List<Operation> out) {
        if (operation instanceof Conjugated || (operation instanceof Repeat repeat && repeat.count() == 1)) {
            operation.parts().forEach(part -> part.operations().forEach(inner -> add(inner, out)));
        } else if (!(operation instanceof Block || operation instanceof Repeat) || operation.qubits().length > 0) {
            out.add(operation.mapParts(this::fold));
        }
    }

    private Sequence shared(List<Operation> operations) {
        Sequence known = byContent.get(operations);
        if (known == null) {
            known = Sequence.of(Repeats.fold(operations, LEAST_SAVED, this::shared));
            byContent.put(List.copyOf(operations), known);
        }
        return known;
    }
}
