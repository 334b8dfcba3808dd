package dev.qfid.circuit;

import java.util.List;
import java.util.function.UnaryOperator;

/** A named sequence. OpenQASM 3 output keeps it as a gate definition, and its uses can be counted. */
public record Block(String name, Sequence body) implements Operation {
    private static final String INVERSE_SUFFIX = "_dg";

    @Override
    public List<Sequence> parts() {
        return List.of(body);
    }

    @Override
    public Block inverse() {
        boolean inverted = name.endsWith(INVERSE_SUFFIX);
        return new Block(
                inverted ? name.substring(0, name.length() - INVERSE_SUFFIX.length()) : name + INVERSE_SUFFIX,
                body.inverse());
    }

    @Override
    public Block mapParts(UnaryOperator<Sequence> rewrite) {
        return new Block(name, rewrite.apply(body));
    }
}
