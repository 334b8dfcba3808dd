package dev.qfid.qasm;

import java.util.Set;

/** Passes over lengths of time, which leave the ideal state alone, strictly enough that no gate goes with them. */
record Timing(Lexer lexer) {
    private static final Set<String> UNITS = Set.of("dt", "ns", "us", "µs", "μs", "ms", "s");

    /** What follows {@code stretch} or {@code duration}. */
    void skipDeclaration() {
        lexer.expect(Token.Kind.NAME, "a name");
        if (lexer.takeIf("=")) {
            skipDuration();
        }
        lexer.expect(";");
    }

    void skipBracketed() {
        lexer.expect("[");
        skipDuration();
        lexer.expect("]");
    }

    private void skipDuration() {
        int open = 0;
        do {
            while (lexer.peek().is("(") || lexer.peek().is("-")) {
                open += lexer.take().is("(") ? 1 : 0;
            }
            if (lexer.peek().kind() != Token.Kind.NUMBER) {
                lexer.expect(Token.Kind.NAME, "a length of time");
            } else {
                lexer.take();
                if (UNITS.contains(lexer.peek().text())) {
                    lexer.take();
                }
            }
            while (open > 0 && lexer.takeIf(")")) {
                open--;
            }
        } while (lexer.takeIf("+") || lexer.takeIf("-") || lexer.takeIf("*") || lexer.takeIf("/"));
        if (open > 0) {
            throw lexer.peek().expected("')'");
        }
    }
}
