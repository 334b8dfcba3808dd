package dev.qfid.circuit;

import java.math.BigInteger;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Runs its body if the listed classical bits, read with the first as the lowest, equal {@code value}. */
public record Conditional(List<Integer> bits, BigInteger value, Sequence body) implements Operation {
    public Conditional {
        bits = List.copyOf(bits);
        if (bits.isEmpty() || value.signum() < 0 || value.bitLength() > bits.size()) {
            throw new IllegalArgumentException(bits.size() + " bits cannot equal " + value);
        }
    }

    public static Conditional ifSet(int bit, Operation body) {
        return new Conditional(List.of(bit), BigInteger.ONE, Sequence.of(body));
    }

    /** Whether it compares all of a register of this size, in order. */
    public boolean readsWhole(int registerSize) {
        return bits.equals(IntStream.range(0, registerSize).boxed().toList());
    }

    /** Whether the body runs, given all classical bits of the circuit. */
    public boolean holds(BigInteger register) {
        return IntStream.range(0, bits.size()).allMatch(i -> register.testBit(bits.get(i)) == value.testBit(i));
    }

    @Override
    public List<Sequence> parts() {
        return List.of(body);
    }

    @Override
    public boolean isUnitary() {
        return false;
    }

    @Override
    public Conditional mapParts(UnaryOperator<Sequence> rewrite) {
        return new Conditional(bits, value, rewrite.apply(body));
    }
}
