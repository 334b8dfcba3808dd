package dev.qfid.qasm;

import dev.qfid.qasm.Statement.Operand;
import dev.qfid.qasm.Statement.Range;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Registers and what stands in square brackets after them. */
record OperandParser(Lexer lexer, ExpressionParser expressions) {
    Operand operand() {
        return operand(lexer.expect(Token.Kind.NAME, "a qubit or a register"));
    }

    Operand operand(Token name) {
        if (!lexer.takeIf("[")) {
            return new Operand(name, List.of());
        }
        List<Range> selection = lexer.takeIf("{") ? lexer.listUntil("}", this::range) : List.of(range());
        if (selection.isEmpty()) {
            throw name.at().error("this selects nothing");
        }
        lexer.expect("]");
        return new Operand(name, selection);
    }

    /** Through the semicolon. */
    List<Operand> list() {
        return lexer.listUntil(";", this::operand);
    }

    Range range() {
        Expression first = expressions.parse();
        if (!lexer.takeIf(":")) {
            return new Range(first, null, null);
        }
        Expression second = expressions.parse();
        return lexer.takeIf(":") ? new Range(first, second, expressions.parse()) : new Range(first, null, second);
    }

    @Nullable
    Expression size() {
        if (!lexer.takeIf("[")) {
            return null;
        }
        Expression size = expressions.parse();
        lexer.expect("]");
        return size;
    }
}
