package dev.qfid.circuit;

import java.util.List;
import java.util.function.UnaryOperator;

/** A sequence run {@code count} times. It is stored, counted and compiled once. */
public record Repeat(long count, Sequence body) implements Operation {
    public Repeat {
        if (count < 1) {
            throw new IllegalArgumentException("a block must run at least once, not " + count + " times");
        }
    }

    @Override
    public List<Sequence> parts() {
        return List.of(body);
    }

    @Override
    public Repeat inverse() {
        return new Repeat(count, body.inverse());
    }

    @Override
    public Repeat mapParts(UnaryOperator<Sequence> rewrite) {
        return new Repeat(count, rewrite.apply(body));
    }
}
