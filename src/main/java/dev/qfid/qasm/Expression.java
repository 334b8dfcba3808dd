package dev.qfid.qasm;

import java.util.function.Function;

/** A parsed arithmetic expression, waiting for the values of its names. */
record Expression(Position at, Function<Scope, Value> formula) {
    /** A number, and whether it is of an integer type, which decides how it divides in OpenQASM 3. */
    record Value(double number, boolean whole) {
        static Value real(double number) {
            return new Value(number, false);
        }

        static Value whole(double number) {
            return new Value(number, true);
        }
    }

    /** The value, which may be infinite or not a number. */
    Value unchecked(Scope scope) {
        scope.budget.spend(1, at);
        return formula.apply(scope);
    }

    Value evaluate(Scope scope) {
        Value value = unchecked(scope);
        if (!Double.isFinite(value.number())) {
            throw at.error("expected a finite number that is real, but this comes to " + value.number());
        }
        return value;
    }

    /** For an angle or an exponent. Further out, a double cannot tell one turn from the next. */
    double bounded(Scope scope) {
        double number = evaluate(scope).number();
        if (Math.abs(number) > 0x1p53) {
            throw at.error("expected a number up to 2^53, but this comes to " + number);
        }
        return number;
    }

    long whole(Scope scope) {
        double number = bounded(scope);
        if (number != Math.rint(number)) {
            throw at.error("expected a whole number, but this comes to " + number);
        }
        return (long) number;
    }
}
