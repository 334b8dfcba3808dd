package dev.qfid.qasm;

import dev.qfid.qasm.Statement.Operand;
import dev.qfid.qasm.Statement.Range;
import dev.qfid.support.Text;
import dev.qfid.support.TextInput;
import java.io.File;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the text of either OpenQASM version into statements. Each version may use the other's forms. */
final class Parser {

    private static final Set<String> MODIFIERS = Set.of("ctrl", "negctrl", "inv", "pow");
    private static final Pattern SAME_STATE_PRAGMA =
            Pattern.compile("#?\\s*pragma\\b(?!\\s+braket\\s+(unitary|noise)).*");
    private static final int DEEPEST_INCLUDE = 16;
    private static final int MOST_CALLS_KEPT = 1 << 14;

    private final Lexer lexer;
    private final Path file;
    private final int includeDepth;
    private final boolean version3;
    private final ExpressionParser expressions;

    private Parser(String text, Path file, boolean version3ByDefault, int includeDepth) {
        this.file = file;
        this.includeDepth = includeDepth;
        lexer = new Lexer(text, file.toString());
        version3 = lexer.takeIf("OPENQASM") ? readVersion() : version3ByDefault;
        expressions = new ExpressionParser(lexer, version3);
    }

    /** A file without a version line counts as version 2, unless it has the declarations of version 3. */
    static List<Statement> parse(String text, Path file) {
        boolean looksNew = !text.contains("OPENQASM")
                && Pattern.compile("(?m)^\\s*(qubit\\b|include\\s+\"stdgates)")
                        .matcher(text)
                        .find();
        return new Parser(text, file, looksNew, 0).statements();
    }

    private boolean readVersion() {
        Token version = lexer.take();
        if (version.kind() != Token.Kind.NUMBER || !version.text().matches("[23](\\.\\d+)?")) {
            throw version.expected("version 2 or 3");
        }
        lexer.expect(";");
        return version.text().startsWith("3");
    }

    /** An unrolled circuit is a few hundred calls over and over, and each of them is parsed once. */
    private List<Statement> statements() {
        List<Statement> statements = new ArrayList<>();
        Map<String, Statement.Call> calls = new HashMap<>();
        while (lexer.peek().kind() != Token.Kind.END) {
            Position at = lexer.peek().at();
            String text = includeDepth == 0 ? lexer.shortStatement() : "";
            Statement.Call known = calls.get(text);
            if (known != null) {
                lexer.skip(text);
                statements.add(new Statement.Echo(at, known));
                continue;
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
        List<Statement> statements = new ArrayList<>();
        if (!lexer.takeIf("{")) {
            statement(statements);
            return statements;
        }
        while (!lexer.takeIf("}")) {
            if (lexer.peek().kind() == Token.Kind.END) {
                throw lexer.peek().expected("'}'");
            }
            statement(statements);
        }
        return statements;
    }

    private void statement(List<Statement> out) {
        if (lexer.takeIf(";")) {
            return;
        }
        if (lexer.peek().kind() == Token.Kind.PRAGMA) {
            Token pragma = lexer.take();
            if (!SAME_STATE_PRAGMA.matcher(pragma.text()).matches()) {
                throw pragma.at().error("qfid cannot apply " + Text.quoted(pragma.text()) + "; write it as gates");
            }
            return;
        }
        Token word = name("a statement");
        Position at = word.at();
        switch (word.text()) {
            case "include" -> out.addAll(include());
            case "qreg", "creg" ->
                out.add(ended(
                        new Statement.Declaration(at, name("a register name").text(), word.is("qreg"), size())));
            case "qubit", "bit" -> declaration(word, out);
            case "const" -> out.add(constant(name("a type")));
            case "int", "uint", "float", "angle" -> out.add(constant(word));
            case "let" -> out.add(alias(at));
            case "gate", "opaque" -> out.add(definition(word));
            case "measure" -> {
                Operand qubits = operand();
                lexer.expect("->");
                out.add(ended(new Statement.Measurement(at, qubits, operand())));
            }
            case "reset" -> out.add(new Statement.Zeroing(at, lexer.listUntil(";", this::operand)));
            case "barrier" -> out.add(new Statement.Barrier(at, lexer.listUntil(";", this::operand)));
            case "if" -> out.add(branch(at));
            case "for" -> out.add(loop(at));
            case "box" -> {
                if (lexer.peek().is("[")) {
                    skipThrough("]");
                }
                out.addAll(body());
            }
            // Time and unbound inputs leave the ideal state alone. Using an input fails where it is used.
            case "delay", "stretch", "duration", "input" -> skipThrough(";");
            case "def",
                    "defcal",
                    "cal",
                    "while",
                    "switch",
                    "extern",
                    "array",
                    "output",
                    "bool",
                    "complex",
                    "else",
                    "break",
                    "continue",
                    "end",
                    "OPENQASM" -> throw at.error("qfid does not read " + Text.quoted(word.text()) + " here");
            default -> out.add(lexer.peek().is("=") || lexer.peek().is("[") ? assignment(operand(word)) : call(word));
        }
    }

    private List<Statement> include() {
        Token name = ended(lexer.expect(Token.Kind.STRING, "a file name in quotes"));
        if (Includes.BUILT_IN.contains(name.text())) {
            return List.of();
        }
        if (includeDepth == DEEPEST_INCLUDE) {
            throw name.at().error("these files include each other without end");
        }
        if (!new File(file.toFile().getParentFile(), name.text()).isFile()) {
            throw name.at().error("there is no file " + Text.quoted(name.text()) + " beside this one to include");
        }
        Path included = file.resolveSibling(name.text());
        return new Parser(TextInput.read(included), included, version3, includeDepth + 1).statements();
    }

    private void declaration(Token type, List<Statement> out) {
        Expression size = size();
        Token name = name("a register name");
        out.add(new Statement.Declaration(type.at(), name.text(), type.is("qubit"), size));
        if (lexer.peek().is("=")) {
            out.add(assignment(new Operand(name, List.of())));
        } else {
            lexer.expect(";");
        }
    }

    private Statement constant(Token type) {
        size();
        String name = name("a name").text();
        lexer.expect("=");
        return ended(new Statement.Constant(type.at(), name, type.text().endsWith("int"), expressions.parse()));
    }

    private Statement alias(Position at) {
        String name = name("a name").text();
        lexer.expect("=");
        List<Operand> parts = new ArrayList<>();
        do {
            parts.addAll(lexer.takeIf("{") ? lexer.listUntil("}", this::operand) : List.of(operand()));
        } while (lexer.takeIf("++"));
        return ended(new Statement.Alias(at, name, parts));
    }

    private Statement definition(Token word) {
        String name = name("a gate name").text();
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
        lexer.expect("measure");
        return ended(new Statement.Measurement(bits.name().at(), operand(), bits));
    }

    private Statement call(Token first) {
        List<Statement.Modifier> modifiers = new ArrayList<>();
        for (Token word = first; ; word = name("a gate name")) {
            List<Expression> arguments = lexer.takeIf("(") ? lexer.listUntil(")", expressions::parse) : List.of();
            if (!MODIFIERS.contains(word.text()) || !lexer.takeIf("@")) {
                return new Statement.Call(
                        first.at(), modifiers, word.text(), arguments, lexer.listUntil(";", this::operand));
            }
            if (arguments.size() > (word.is("inv") ? 0 : 1) || (word.is("pow") && arguments.isEmpty())) {
                throw word.at().error("'" + word.text() + "' cannot take " + Text.count(arguments.size(), "argument"));
            }
            modifiers.add(new Statement.Modifier(word, arguments.isEmpty() ? null : arguments.get(0)));
        }
    }

    private Statement branch(Position at) {
        lexer.expect("(");
        boolean negated = lexer.takeIf("!");
        Operand bits = operand();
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
            size();
        }
        String variable = name("a loop variable").text();
        lexer.expect("in");
        if (!lexer.peek().is("{")) {
            lexer.expect("[");
        }
        List<Range> values = lexer.takeIf("{") ? lexer.listUntil("}", this::range) : lexer.listUntil("]", this::range);
        int mentionsBefore = lexer.mentions(variable);
        List<Statement> body = body();
        return new Statement.Loop(at, variable, lexer.mentions(variable) > mentionsBefore, values, body);
    }

    private Operand operand() {
        return operand(name("a qubit or a register"));
    }

    private Operand operand(Token name) {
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

    private Range range() {
        Expression first = expressions.parse();
        if (!lexer.takeIf(":")) {
            return new Range(first, null, null);
        }
        Expression second = expressions.parse();
        return lexer.takeIf(":") ? new Range(first, second, expressions.parse()) : new Range(first, null, second);
    }

    private @Nullable Expression size() {
        if (!lexer.takeIf("[")) {
            return null;
        }
        Expression size = expressions.parse();
        lexer.expect("]");
        return size;
    }

    private Token name(String wanted) {
        return lexer.expect(Token.Kind.NAME, wanted);
    }

    private <T> T ended(T parsed) {
        lexer.expect(";");
        return parsed;
    }

    private void skipThrough(String closer) {
        int line = lexer.peek().at().line();
        while (!lexer.takeIf(closer)) {
            // Staying on the line keeps a missing semicolon from swallowing the next gate.
            if (lexer.peek().kind() == Token.Kind.END || lexer.peek().at().line() > line) {
                throw lexer.peek().expected("'" + closer + "'");
            }
            lexer.take();
        }
    }
}
