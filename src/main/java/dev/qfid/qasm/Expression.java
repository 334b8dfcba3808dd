package dev.qfid.qasm;

import java.util.Map;
import java.util.function.Function;

/** A parsed arithmetic expression, waiting for the values of its names. */
record Expression(Position at, Function<Map<String, Value>, Value> formula) {
    /** A number. Whole numbers divide as such in OpenQASM 3; {@code truncated} says that one lost a remainder. */
    record Value(double number, boolean whole, boolean truncated) {
        static Value real(double number) {
            return new Value(number, false, false);
        }

        static Value whole(double number) {
            return new Value(number, true, false);
        }
    }

    Value evaluate(Map<String, Value> scope) {
        Value value = formula.apply(scope);
        if (!Double.isFinite(value.number())) {
            throw at.error("expected a finite number, but this comes to " + value.number());
        }
        return value;
    }

    long whole(Map<String, Value> scope) {
        double number = evaluate(scope).number();
        if (number != Math.rint(number) || Math.abs(number) > 0x1p53) {
            throw at.error("expected a whole number up to 2^53, but this comes to " + number);
        }
        return (long) number;
    }
}
