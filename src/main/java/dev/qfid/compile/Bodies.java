package dev.qfid.compile;

import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Applies a rewrite of straight-line code to a sequence and to each sequence inside it, once each. */
final class Bodies {
    private final UnaryOperator<List<Operation>> rewrite;
    private final Map<Sequence, Sequence> done = new HashMap<>();

    private Bodies(UnaryOperator<List<Operation>> rewrite) {
        this.rewrite = rewrite;
    }

    static Sequence rewriteEach(Sequence sequence, UnaryOperator<List<Operation>> rewrite) {
        return new Bodies(rewrite).visit(sequence);
    }

    private Sequence visit(Sequence sequence) {
        Sequence known = done.get(sequence);
        if (known == null) {
            List<Operation> operations = new ArrayList<>(sequence.operations().size());
            for (Operation operation : sequence.operations()) {
                Operation rewritten = operation instanceof GateOp ? operation : operation.mapParts(this::visit);
                if (rewritten.parts().isEmpty() || !rewritten.parts().stream().allMatch(Sequence::isEmpty)) {
                    operations.add(rewritten);
                }
            }
            known = Sequence.of(rewrite.apply(operations));
            done.put(sequence, known);
        }
        return known;
    }
}
