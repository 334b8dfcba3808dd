package dev.qfid.qasm;

import dev.qfid.qasm.Expression.Value;
import dev.qfid.support.Text;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A named number: a constant, or without a value an input. {@code width} is its type's number of bits. */
record Variable(
        Position at,
        String type,
        @Nullable Expression width,
        String name,
        @Nullable Expression value) implements Statement {
    static final Set<String> TYPES = Set.of("int", "uint", "float", "angle");
    private static final double NEGLIGIBLE_ROUNDING = 1e-6;

    void define(Scope scope) {
        double number = value == null
                ? scope.parameters.valueOf(name, at)
                : value.evaluate(scope).number();
        long bits = width == null ? 64 : width.whole(scope);
        // Readers differ on whether to round and wrap, so a value that would need either has no one meaning.
        if (!holds(number, Math.pow(2, (double) bits))) {
            throw at.error(Text.quoted(name) + " is of type " + type + (width == null ? "" : "[" + bits + "]")
                    + ", which cannot hold " + number + " as it is; a float can");
        }
        scope.define(name, new Value(number, type.endsWith("int")), at);
    }

    private boolean holds(double number, double values) {
        return switch (type) {
            case "int" -> number == Math.rint(number) && number >= -values / 2 && number < values / 2;
            case "uint" -> number == Math.rint(number) && number >= 0 && number < values;
            case "angle" ->
                number >= 0
                        && number < 2 * Math.PI
                        && !(Math.abs(Math.IEEEremainder(number, 2 * Math.PI / values)) > NEGLIGIBLE_ROUNDING);
            default -> true;
        };
    }
}
