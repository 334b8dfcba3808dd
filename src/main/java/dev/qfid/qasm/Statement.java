package dev.qfid.qasm;

import dev.qfid.circuit.Matrix;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the parser makes of a file. Nothing here is checked against the declarations yet. */
sealed interface Statement
        permits Variable,
                Statement.Declaration,
                Statement.Alias,
                Statement.Definition,
                Statement.Call,
                Statement.Echo,
                Statement.Rounds,
                Statement.Unitary,
                Statement.Measurement,
                Statement.Zeroing,
                Statement.Barrier,
                Statement.Delay,
                Statement.Branch,
                Statement.Loop {
    Position at();

    record Declaration(
            Position at,
            String name,
            boolean quantum,
            @Nullable Expression size) implements Statement {}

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

    /** Echoes that the text has {@code count} times in a row. */
    record Rounds(Position at, int count, List<Statement> body) implements Statement {}

    record Unitary(Position at, Matrix matrix, List<Operand> qubits) implements Statement {}

    record Measurement(Position at, Operand qubits, Operand bits) implements Statement {}

    record Zeroing(Position at, List<Operand> qubits) implements Statement {}

    record Barrier(Position at, List<Operand> qubits) implements Statement {}

    record Delay(Position at, List<Operand> qubits) implements Statement {}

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
        Steps steps(Scope scope) {
            long stride = step == null ? 1 : step.whole(scope);
            if (stride == 0) {
                throw first.at().error("a range cannot have a step of zero");
            }
            long start = first.whole(scope);
            return new Steps(start, stride, last == null ? start : last.whole(scope));
        }
    }

    /** A range with its numbers worked out. */
    record Steps(long first, long stride, long last) {
        long count() {
            return Math.max(0, Math.floorDiv(last - first, stride) + 1);
        }

        long member(long index) {
            return first + index * stride;
        }

        /** As indices into a register, where a negative one counts from the end. */
        Steps within(int size) {
            return new Steps(first < 0 ? first + size : first, stride, last < 0 ? last + size : last);
        }
    }
}
