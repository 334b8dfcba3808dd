package dev.qfid.scheme.pauli;

import dev.qfid.protocol.GeneratorCheck;
import dev.qfid.protocol.Meaning;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.state.Target;
import dev.qfid.support.Bits;
import dev.qfid.support.Json;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The bits of {@code mask} multiply to a Pauli, whose value in the target is {@code expectation}.
 *
 * @param basis the Pauli of each bit, which a manifest does not have
 */
record PauliSetting(
        int round,
        Pauli pauli,
        BigInteger mask,
        double expectation,
        List<GeneratorCheck> generators,
        Optional<Basis> basis)
        implements Meaning.Valued, Meaning.Parity {
    @Override
    public Map<String, @Nullable Object> fields(int bits) {
        Map<String, @Nullable Object> fields = Json.object(
                "snapshot",
                round,
                "pauli",
                pauli.toString(),
                "parityBits",
                Bits.format(mask, bits),
                "expectation",
                expectation);
        fields.putAll(GeneratorCheck.fields(generators));
        return fields;
    }

    @Override
    public BigInteger flippedBy(Pauli error) {
        return basis.orElseThrow().flippedBy(error);
    }

    @Override
    public String support() {
        return pauli.support();
    }

    /** Any outcome of this parity. */
    BigInteger outcome(boolean even) {
        return even ? BigInteger.ZERO : BigInteger.ONE.shiftLeft(mask.getLowestSetBit());
    }

    /** The identity is never drawn, and adds its 1/d exactly. */
    @Override
    public double value(List<BigInteger> outcomes, Supplier<Target> target) {
        double floor = Math.scalb(1.0, -pauli.qubits());
        return floor + (1 - floor) * (mean(outcomes) / expectation);
    }
}
