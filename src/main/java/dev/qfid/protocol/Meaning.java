package dev.qfid.protocol;

import dev.qfid.stabilizer.Pauli;
import dev.qfid.state.Target;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the outcomes of one circuit mean. It is all in the circuit's manifest entry, so results need no seed to be read. */
public interface Meaning {
    /** The basis that the circuit belongs to, from zero. */
    int round();

    /** What ends the name of its file. */
    default String suffix() {
        return "";
    }

    /** Its part of the manifest's entry, for a circuit with this many bits. */
    Map<String, @Nullable Object> fields(int bits);

    /** One of Bob's measurements of the prepared state. */
    interface Setting extends Meaning {
        /** The bits that flip if {@code error} strikes the state. */
        BigInteger flippedBy(Pauli error);

        /** The qubits whose errors alone reach its value, as {@link Pauli#support} gives them, or nothing if it has no such few. */
        default String support() {
            return "";
        }

        /** Those of a stabilizer target that it measures, if it was drawn from one. */
        default List<GeneratorCheck> generators() {
            return List.of();
        }
    }

    /** A setting whose shots give a value on their own, with no word from the other rounds. */
    interface Valued extends Setting {
        /** The fidelity as these shots alone would have it. A setting that was drawn from the target need not ask for it. */
        double value(List<BigInteger> outcomes, Supplier<Target> target);
    }

    /** A circuit in which the bits of a mask multiply to a Pauli, whose value would be the expectation if all were ideal. */
    interface Parity extends Meaning {
        BigInteger mask();

        double expectation();

        /** The mean of ±1, for an even or odd number of ones under the mask. */
        default double mean(List<BigInteger> outcomes) {
            long odd = outcomes.stream()
                    .filter(outcome -> outcome.and(mask()).bitCount() % 2 == 1)
                    .count();
            return 1 - 2.0 * (double) odd / outcomes.size();
        }

        /** How well these agree with what is known beforehand. It is near zero for random bits. */
        default double fit(List<BigInteger> outcomes) {
            return expectation() * mean(outcomes);
        }
    }
}
