package dev.qfid.qasm;

import dev.qfid.qasm.Expression.Value;
import dev.qfid.support.Text;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** Arithmetic, by the rules of the file's version: they differ in the sign for powers and in division. */
final class ExpressionParser {
    private static final Map<String, Double> CONSTANTS =
            Map.of("pi", Math.PI, "π", Math.PI, "tau", 2 * Math.PI, "τ", 2 * Math.PI, "euler", Math.E, "ℇ", Math.E);

    private final Lexer lexer;
    private final boolean version3;

    ExpressionParser(Lexer lexer, boolean version3) {
        this.lexer = lexer;
        this.version3 = version3;
    }

    Expression parse() {
        Expression sum = product();
        while (lexer.peek().is("+") || lexer.peek().is("-")) {
            sum = combine(sum, lexer.take(), product());
        }
        return sum;
    }

    private Expression product() {
        Expression product = signed();
        while (lexer.peek().is("*") || lexer.peek().is("/") || lexer.peek().is("%")) {
            product = combine(product, lexer.take(), signed());
        }
        return product;
    }

    private Expression signed() {
        if (lexer.peek().is("-") || lexer.peek().is("+")) {
            Token sign = lexer.take();
            return combine(new Expression(sign.at(), scope -> Value.whole(0)), sign, signed());
        }
        Expression base = atom();
        if (version3 && lexer.peek().is("^")) {
            throw lexer.peek()
                    .at()
                    .error("in OpenQASM 3 '^' is exclusive or, which qfid does not read; a power is '**'");
        }
        return lexer.peek().is("**") || lexer.peek().is("^") ? combine(base, lexer.take(), signed()) : base;
    }

    private Expression atom() {
        Token token = lexer.peek();
        if (lexer.takeIf("(")) {
            return closed(parse());
        }
        if (token.kind() == Token.Kind.NUMBER) {
            String digits = lexer.take().text().replace("_", "");
            // Qiskit gives complex amplitudes to gates that ignore them. Any use of one is refused as not a number.
            Value value = new Value(
                    lexer.takeIf("j") || lexer.takeIf("im") ? Double.NaN : Double.parseDouble(digits),
                    digits.chars().allMatch(Character::isDigit),
                    false);
            return new Expression(token.at(), scope -> value);
        }
        String name = lexer.expect(Token.Kind.NAME, "a number, a name or '('").text();
        if (lexer.takeIf("(")) {
            DoubleUnaryOperator function = function(token);
            Expression argument = closed(parse());
            return new Expression(token.at(), scope -> {
                Value value = argument.evaluate(scope);
                return new Value(function.applyAsDouble(value.number()), false, value.truncated());
            });
        }
        return new Expression(token.at(), scope -> {
            Value value = scope.get(name);
            if (value != null) {
                return value;
            }
            Double constant = CONSTANTS.get(name);
            if (constant == null) {
                throw token.at()
                        .error(Text.quoted(name) + " has no value; bind every parameter before exporting the circuit");
            }
            return Value.real(constant);
        });
    }

    private Expression closed(Expression inner) {
        lexer.expect(")");
        return inner;
    }

    private Expression combine(Expression left, Token operator, Expression right) {
        return new Expression(left.at(), scope -> {
            Value a = left.formula().apply(scope);
            Value b = right.formula().apply(scope);
            double exact =
                    switch (operator.text()) {
                        case "+" -> a.number() + b.number();
                        case "-" -> a.number() - b.number();
                        case "*" -> a.number() * b.number();
                        case "/" -> a.number() / b.number();
                        case "%" -> a.number() % b.number();
                        default -> Double.isNaN(a.number()) ? Double.NaN : Math.pow(a.number(), b.number());
                    };
            boolean whole = version3 && a.whole() && b.whole();
            double fraction = Double.isFinite(exact) ? exact % 1 : 0;
            boolean truncates = whole && operator.is("/") && fraction != 0;
            return new Value(
                    truncates ? exact - fraction : exact,
                    whole && (truncates || fraction == 0),
                    truncates || a.truncated() || b.truncated());
        });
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
