package dev.qfid.qasm;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the parser makes of a file. Nothing here is checked against the declarations yet. */
sealed interface Statement {
    Position at();

    record Declaration(
            Position at,
            String name,
            boolean quantum,
            @Nullable Expression size) implements Statement {}

    record Constant(Position at, String name, boolean whole, Expression value) implements Statement {}

    record Alias(Position at, String name, List<Operand> parts) implements Statement {}

    /** An opaque gate has no body. */
    record Definition(
            Position at,
            String name,
            List<String> parameters,
            List<String> qubits,
            @Nullable List<Statement> body) implements Statement {}

    record Call(Position at, List<Modifier> modifiers, String name, List<Expression> angles, List<Operand> operands)
            implements Statement {}

    /** The text of an earlier call once more, with only calls between, so that it means the same. */
    record Echo(Position at, Call call) implements Statement {}

    record Measurement(Position at, Operand qubits, Operand bits) implements Statement {}

    record Zeroing(Position at, List<Operand> qubits) implements Statement {}

    record Barrier(Position at, List<Operand> qubits) implements Statement {}

    record Branch(Position at, Operand bits, BigInteger value, List<Statement> ifEqual, List<Statement> otherwise)
            implements Statement {}

    record Loop(Position at, String variable, boolean variableUsed, List<Range> values, List<Statement> body)
            implements Statement {}

    record Modifier(Token word, @Nullable Expression argument) {}

    /** A register, or with a selection some of its members. */
    record Operand(Token name, List<Range> selection) {}

    /** Both ends are included. A single index has no last. */
    record Range(
            Expression first,
            @Nullable Expression step,
            @Nullable Expression last) {
        long count(Map<String, Expression.Value> scope) {
            return last == null
                    ? 1
                    : Math.max(0, Math.floorDiv(last.whole(scope) - first.whole(scope), stride(scope)) + 1);
        }

        long member(long index, Map<String, Expression.Value> scope) {
            return first.whole(scope) + index * stride(scope);
        }

        private long stride(Map<String, Expression.Value> scope) {
            if (step != null && step.whole(scope) == 0) {
                throw step.at().error("a range cannot have a step of zero");
            }
            return step == null ? 1 : step.whole(scope);
        }
    }
}
