package dev.qfid.circuit;

import java.util.List;
import java.util.function.UnaryOperator;

/** Compute, act, uncompute. Controlling or inverting it touches the action alone. */
public record Conjugated(Sequence compute, Sequence action) implements Operation {
    public Conjugated {
        if (!compute.isUnitary()) {
            throw new IllegalArgumentException("only a unitary sequence can be uncomputed");
        }
    }

    public static Conjugated of(Operation compute, Operation action) {
        return new Conjugated(Sequence.of(compute), Sequence.of(action));
    }

    @Override
    public List<Sequence> parts() {
        return List.of(compute, action, compute.inverse());
    }

    @Override
    public Conjugated inverse() {
        return new Conjugated(compute, action.inverse());
    }

    @Override
    public Conjugated mapParts(UnaryOperator<Sequence> rewrite) {
        return new Conjugated(rewrite.apply(compute), rewrite.apply(action));
    }
}
