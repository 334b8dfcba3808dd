package dev.qfid.compile;

import dev.qfid.circuit.Sequence;
import java.util.Set;
import java.util.function.UnaryOperator;

/** A rewrite, with what it needs to hold before it and all that it promises afterwards. */
record Pass(
        String name,
        Set<Contract> needs,
        Set<Contract> establishes,
        Set<Contract> keeps,
        UnaryOperator<Draft> rewrite) {
    /** A pass that moves no qubit. */
    static Pass onBody(
            String name,
            Set<Contract> needs,
            Set<Contract> establishes,
            Set<Contract> keeps,
            UnaryOperator<Sequence> rewrite) {
        return new Pass(
                name,
                needs,
                establishes,
                keeps,
                draft -> draft.with(rewrite.apply(draft.circuit().body())));
    }
}
