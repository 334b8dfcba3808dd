package dev.qfid.qasm;

import dev.qfid.qasm.Statement.Operand;
import dev.qfid.qasm.Statement.Range;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the text of either OpenQASM version into statements. Each version may use the other's forms. */
final class Parser {
    private static final Set<String> MODIFIERS = Set.of("ctrl", "negctrl", "inv", "pow");
    private static final Set<String> KEYWORDS_OF_BOTH =
            Set.of("OPENQASM", "include", "qreg", "creg", "gate", "opaque", "measure", "reset", "barrier", "if");
    private static final Set<String> UNREAD = Set.of(
            "def defcal defcalgrammar cal while switch extern array output bool complex else break continue end OPENQASM"
                    .split(" ", -1));
    private static final int MOST_CALLS_KEPT = 1 << 14;

    /** A file with its includes. {@code characters} is the length of them all. */
    record Parsed(List<Statement> statements, Dialect dialect, Notes notes, long characters) {}

    private final Lexer lexer;
    private final Path file;
    private final Dialect dialect;
    private final Includes includes;
    private final Notes notes;
    private final ExpressionParser expressions;
    private final OperandParser operands;
    private final Timing timing;
    private int depth;

    private Parser(String text, Path file, Dialect dialect, Includes includes, Notes notes) {
        this.file = file;
        this.dialect = dialect;
        this.includes = includes;
        this.notes = notes;
        lexer = new Lexer(text, file.toString());
        expressions = new ExpressionParser(lexer, dialect.version3);
        operands = new OperandParser(lexer, expressions);
        timing = new Timing(lexer);
        Position start = lexer.peek().at();
        if (lexer.takeIf("OPENQASM") && Dialect.readVersion(lexer) != dialect.version3) {
            throw start.error("this is not the version of the file that includes it");
        }
    }

    static Parsed parse(String text, Path file) {
        return parse(text, file, false);
    }

    static Parsed parse(String text, Path file, boolean findLoops) {
        Parser parser =
                new Parser(text, file, Dialect.of(text, file.toString()), new Includes(file, text), new Notes());
        List<Statement> statements = new ArrayList<>();
        parser.statements(statements, true, findLoops ? new TextLoops(text, statements) : null);
        return new Parsed(statements, parser.dialect, parser.notes, parser.includes.characters());
    }

    /** An unrolled circuit is a few hundred calls over and over, and each of them is parsed once. */
    private List<Statement> statements(List<Statement> statements, boolean outermost, @Nullable TextLoops loops) {
        Map<String, Statement.Call> calls = new HashMap<>();
        while (lexer.peek().kind() != Token.Kind.END) {
            Position at = lexer.peek().at();
            String text = outermost ? lexer.shortStatement() : "";
            Statement.Call known = calls.get(text);
            if (known != null) {
                statements.add(new Statement.Echo(at, known));
                int end = lexer.nextOffset() + text.length();
                lexer.skipTo(loops == null ? end : loops.afterEcho(known, lexer.nextOffset(), end));
                continue;
            }
            if (loops != null) {
                loops.interrupt();
            }
            int index = statements.size();
            statement(statements);
            if (index < statements.size()
                    && statements.get(index) instanceof Statement.Call call
                    && call.at().equals(at)
                    && calls.size() < MOST_CALLS_KEPT) {
                // A comment may hide a semicolon.
                if (!text.isEmpty() && !text.contains("//") && !text.contains("/*")) {
                    calls.put(text, call);
                }
            } else if (!calls.isEmpty()) {
                calls = new HashMap<>();
            }
        }
        return statements;
    }

    private List<Statement> body() {
        Limit.BLOCK_DEPTH.check(++depth, lexer.peek().at());
        List<Statement> statements = new ArrayList<>();
        if (lexer.takeIf("{")) {
            while (!lexer.takeIf("}")) {
                if (lexer.peek().kind() == Token.Kind.END) {
                    throw lexer.peek().expected("'}'");
                }
                statement(statements);
            }
        } else {
            statement(statements);
        }
        depth--;
        return statements;
    }

    private void statement(List<Statement> out) {
        if (lexer.takeIf(";")) {
            return;
        }
        if (lexer.peek().kind() == Token.Kind.PRAGMA) {
            Pragmas.parse(lexer.take(), lexer, dialect.version3, notes).ifPresent(out::add);
            return;
        }
        Token word = name("a statement");
        Position at = word.at();
        if (dialect.definedGates.contains(word.text())
                && !lexer.peek().is("=")
                && !lexer.peek().is("[")) {
            out.add(call(word));
            return;
        }
        if (UNREAD.contains(word.text())) {
            throw at.error("qfid does not read " + Text.quoted(word.text()) + " here");
        }
        switch (word.text()) {
            case "include" -> out.addAll(include());
            case "qreg", "creg" ->
                out.add(ended(new Statement.Declaration(
                        at, name("a register name").text(), word.is("qreg"), operands.size())));
            case "qubit", "bit" -> declaration(word, out);
            case "const", "input" -> variable(at, name("a type"), word.is("input"), out);
            case "int", "uint", "float", "angle", "stretch", "duration" -> variable(at, word, false, out);
            case "let" -> out.add(alias(at));
            case "gate", "opaque" -> out.add(definition(word));
            case "measure" -> {
                Operand qubits = operands.operand();
                lexer.expect("->");
                out.add(ended(new Statement.Measurement(at, qubits, operands.operand())));
            }
            case "reset" -> {
                if (lexer.peek().is(";")) {
                    throw lexer.peek().expected("a qubit or a register");
                }
                out.add(new Statement.Zeroing(at, operands.list()));
            }
            case "barrier" -> out.add(new Statement.Barrier(at, operands.list()));
            case "if" -> out.add(branch(at));
            case "for" -> out.add(loop(at));
            case "box" -> {
                if (lexer.peek().is("[")) {
                    timing.skipBracketed();
                }
                out.addAll(body());
            }
            case "delay" -> out.add(lexer.peek().is("[") ? delay(at) : call(word));
            default ->
                out.add(lexer.peek().is("=") || lexer.peek().is("[") ? assignment(operands.operand(word)) : call(word));
        }
    }

    private List<Statement> include() {
        Token name = ended(lexer.expect(Token.Kind.STRING, "a file name in quotes"));
        if (depth > 0) {
            throw name.at().error("an include must stand outside gates and blocks");
        }
        if (Includes.BUILT_IN.contains(name.text())) {
            dialect.libraries.add(name.text());
            return List.of();
        }
        return includes.read(
                name,
                file,
                (text, included) -> new Parser(text, included, dialect, includes, notes)
                        .statements(new ArrayList<>(), false, null));
    }

    private void declaration(Token type, List<Statement> out) {
        Expression size = operands.size();
        Token name = name("a register name");
        out.add(new Statement.Declaration(type.at(), name.text(), type.is("qubit"), size));
        if (lexer.peek().is("=")) {
            out.add(assignment(new Operand(name, List.of())));
        } else {
            lexer.expect(";");
        }
    }

    private void variable(Position at, Token type, boolean input, List<Statement> out) {
        if (type.is("stretch") || type.is("duration")) {
            timing.skipDeclaration();
            return;
        }
        if (!Variable.TYPES.contains(type.text())) {
            throw type.expected("int, uint, float, angle or duration");
        }
        Expression width = operands.size();
        String name = name("a name").text();
        if (!input) {
            lexer.expect("=");
        }
        out.add(ended(new Variable(at, type.text(), width, name, input ? null : expressions.parse())));
    }

    private Statement delay(Position at) {
        timing.skipBracketed();
        return new Statement.Delay(at, operands.list());
    }

    private Statement alias(Position at) {
        String name = name("a name").text();
        lexer.expect("=");
        List<Operand> parts = new ArrayList<>();
        do {
            parts.addAll(lexer.takeIf("{") ? lexer.listUntil("}", operands::operand) : List.of(operands.operand()));
        } while (lexer.takeIf("++"));
        return ended(new Statement.Alias(at, name, parts));
    }

    private Statement definition(Token word) {
        String name = name("a gate name").text();
        if (KEYWORDS_OF_BOTH.contains(name)) {
            throw word.at().error("a gate cannot be called " + Text.quoted(name));
        }
        dialect.definedGates.add(name);
        List<String> parameters = lexer.takeIf("(")
                ? lexer.listUntil(")", () -> name("a parameter name").text())
                : List.of();
        List<String> qubits = new ArrayList<>();
        while (lexer.peek().kind() == Token.Kind.NAME) {
            qubits.add(lexer.take().text());
            lexer.takeIf(",");
        }
        if (Set.copyOf(qubits).size() < qubits.size() || Set.copyOf(parameters).size() < parameters.size()) {
            throw word.at().error("gate " + Text.quoted(name) + " gives two of its arguments the same name");
        }
        if (word.is("opaque")) {
            return ended(new Statement.Definition(word.at(), name, parameters, qubits, null));
        }
        if (!lexer.peek().is("{")) {
            throw lexer.peek().expected("'{'");
        }
        return new Statement.Definition(word.at(), name, parameters, qubits, body());
    }

    private Statement assignment(Operand bits) {
        lexer.expect("=");
        if (!lexer.takeIf("measure")) {
            throw bits.name().at().error("qfid does not read classical assignments, other than of a measurement");
        }
        return ended(new Statement.Measurement(bits.name().at(), operands.operand(), bits));
    }

    private Statement call(Token first) {
        List<Statement.Modifier> modifiers = new ArrayList<>();
        for (Token word = first; ; word = name("a gate name")) {
            List<Expression> arguments = lexer.takeIf("(") ? lexer.listUntil(")", expressions::parse) : List.of();
            if (!MODIFIERS.contains(word.text()) || !lexer.takeIf("@")) {
                return new Statement.Call(first.at(), modifiers, word.text(), arguments, operands.list());
            }
            if (arguments.size() > (word.is("inv") ? 0 : 1) || (word.is("pow") && arguments.isEmpty())) {
                throw word.at().error("'" + word.text() + "' cannot take " + Text.count(arguments.size(), "argument"));
            }
            Limit.MODIFIERS.check(modifiers.size() + 1, word.at());
            modifiers.add(new Statement.Modifier(word, arguments.isEmpty() ? null : arguments.get(0)));
        }
    }

    private Statement branch(Position at) {
        lexer.expect("(");
        boolean negated = lexer.takeIf("!");
        Operand bits = operands.operand();
        // A bare condition asks for anything but zero.
        boolean equal = negated;
        BigInteger value = BigInteger.ZERO;
        if (!negated && (lexer.peek().is("==") || lexer.peek().is("!="))) {
            equal = lexer.take().is("==");
            Token compared = lexer.take();
            if (compared.kind() == Token.Kind.STRING || !compared.text().matches("\\d{1,2000}|true|false")) {
                throw compared.expected("a whole number, true or false");
            }
            value = new BigInteger(compared.text().replace("true", "1").replace("false", "0"));
        }
        lexer.expect(")");
        List<Statement> then = body();
        List<Statement> otherwise = lexer.takeIf("else") ? body() : List.of();
        return new Statement.Branch(at, bits, value, equal ? then : otherwise, equal ? otherwise : then);
    }

    private Statement loop(Position at) {
        if (lexer.takeIf("int") || lexer.takeIf("uint")) {
            operands.size();
        }
        String variable = name("a loop variable").text();
        lexer.expect("in");
        if (!lexer.peek().is("{")) {
            lexer.expect("[");
        }
        List<Range> values =
                lexer.takeIf("{") ? lexer.listUntil("}", operands::range) : lexer.listUntil("]", operands::range);
        int mentionsBefore = lexer.mentions(variable);
        List<Statement> body = body();
        return new Statement.Loop(at, variable, lexer.mentions(variable) > mentionsBefore, values, body);
    }

    private Token name(String wanted) {
        return lexer.expect(Token.Kind.NAME, wanted);
    }

    private <T> T ended(T parsed) {
        lexer.expect(";");
        return parsed;
    }
}
