package dev.qfid.qasm;

import dev.qfid.qasm.Expression.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;

/** Arithmetic, by the rules of the file's version: they differ in the sign for powers and in division. */
final class ExpressionParser {
    private static final Map<String, Double> CONSTANTS = Map.of("pi", Math.PI, "π", Math.PI);
    // In version 2 these are free names, such as pytket writes for a symbol.
    private static final Map<String, Double> NEW_CONSTANTS =
            Map.of("tau", 2 * Math.PI, "τ", 2 * Math.PI, "euler", Math.E, "ℇ", Math.E);

    private record Term(Token operator, Expression operand) {}

    private final Lexer lexer;
    private final boolean version3;
    private int depth;

    ExpressionParser(Lexer lexer, boolean version3) {
        this.lexer = lexer;
        this.version3 = version3;
    }

    Expression parse() {
        return chain(this::product, "+-");
    }

    private Expression product() {
        return chain(this::nested, "*/%");
    }

    /** Evaluated in a loop, so that a long sum needs no deep stack. */
    private Expression chain(Supplier<Expression> operand, String operators) {
        Expression first = operand.get();
        List<Term> rest = new ArrayList<>();
        while (lexer.peek().kind() == Token.Kind.SYMBOL
                && lexer.peek().text().length() == 1
                && operators.contains(lexer.peek().text())) {
            rest.add(new Term(lexer.take(), operand.get()));
        }
        return rest.isEmpty() ? first : combined(first, rest);
    }

    private Expression nested() {
        Limit.EXPRESSION_DEPTH.check(depth++, lexer.peek().at());
        Expression expression = signed();
        depth--;
        return expression;
    }

    private Expression signed() {
        if (lexer.peek().is("-") || lexer.peek().is("+")) {
            Token sign = lexer.take();
            return combined(new Expression(sign.at(), scope -> Value.whole(0)), List.of(new Term(sign, nested())));
        }
        Expression base = atom();
        if (version3 && lexer.peek().is("^")) {
            throw lexer.peek()
                    .at()
                    .error("in OpenQASM 3 '^' is exclusive or, which qfid does not read; a power is '**'");
        }
        return lexer.peek().is("**") || lexer.peek().is("^")
                ? combined(base, List.of(new Term(lexer.take(), nested())))
                : base;
    }

    private Expression atom() {
        Token token = lexer.peek();
        if (lexer.takeIf("(")) {
            return closed(parse());
        }
        if (token.kind() == Token.Kind.NUMBER) {
            lexer.take();
            // Qiskit gives complex amplitudes to gates that ignore them. Any use of one is refused as not a number.
            Value value = new Value(
                    lexer.takeIf("j") || lexer.takeIf("im") ? Double.NaN : token.number(),
                    token.text().chars().allMatch(c -> c == '_' || Character.isDigit(c)));
            return new Expression(token.at(), scope -> value);
        }
        String name = lexer.expect(Token.Kind.NAME, "a number, a name or '('").text();
        if (lexer.takeIf("(")) {
            DoubleUnaryOperator function = function(token);
            Expression argument = closed(parse());
            return new Expression(
                    token.at(),
                    scope -> Value.real(
                            function.applyAsDouble(argument.evaluate(scope).number())));
        }
        Double constant = CONSTANTS.getOrDefault(name, version3 ? NEW_CONSTANTS.get(name) : null);
        return new Expression(token.at(), scope -> {
            Value value = scope.find(name);
            return value != null
                    ? value
                    : Value.real(constant != null ? constant : scope.parameters.valueOf(name, token.at()));
        });
    }

    private Expression closed(Expression inner) {
        lexer.expect(")");
        return inner;
    }

    private Expression combined(Expression first, List<Term> rest) {
        boolean typed = version3;
        return new Expression(first.at(), scope -> {
            Value value = first.unchecked(scope);
            for (Term term : rest) {
                Value operand = term.operand().unchecked(scope);
                boolean whole = typed && value.whole() && operand.whole();
                double result = apply(value.number(), term.operator(), operand.number(), whole);
                value = new Value(result, whole && result == Math.rint(result));
            }
            return value;
        });
    }

    private static double apply(double a, Token operator, double b, boolean whole) {
        if (whole && operator.is("/") && Math.abs(a % b) > 0) {
            String exact = (long) a + ".0/" + (long) b;
            throw operator.at()
                    .error("this divides whole numbers with a remainder, which OpenQASM 3 rounds towards zero and some"
                            + " libraries do not; write " + exact + " for the fraction, or "
                            + (a / b < 0 ? "ceiling(" : "floor(") + exact + ") for the whole number");
        }
        if (operator.is("%") && a * b < 0 && Math.abs(a % b) > 0) {
            throw operator.at().error("readers differ on the sign of this remainder; give both numbers one sign");
        }
        return switch (operator.text()) {
            case "+" -> a + b;
            case "-" -> a - b;
            case "*" -> a * b;
            case "/" -> a / b;
            case "%" -> a % b;
            default -> Double.isNaN(a) ? Double.NaN : Math.pow(a, b);
        };
    }

    private static DoubleUnaryOperator function(Token name) {
        return switch (name.text()) {
            case "sin" -> Math::sin;
            case "cos" -> Math::cos;
            case "tan" -> Math::tan;
            case "asin", "arcsin" -> Math::asin;
            case "acos", "arccos" -> Math::acos;
            case "atan", "arctan" -> Math::atan;
            case "exp" -> Math::exp;
            case "ln", "log" -> Math::log;
            case "sqrt" -> Math::sqrt;
            case "floor" -> Math::floor;
            case "ceiling" -> Math::ceil;
            case "float" -> number -> number;
            default -> throw name.expected("a function such as sin, cos, exp or sqrt");
        };
    }
}
