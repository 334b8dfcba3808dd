package dev.qfid.protocol;

import dev.qfid.api.Method;
import dev.qfid.support.Json;
import java.math.BigInteger;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A method with its parameters: all that is needed to judge the values that it gives. */
public sealed interface Design permits Design.Plain, QaeSettings, GroverDesign {
    Method method();

    /** The size of the estimate's bias on a faultless device, if the fidelity is about as given. */
    double bias(int qubits, double fidelity);

    /** Runs of the target's circuit or its inverse in the deepest circuit. */
    BigInteger targetUses();

    /** Its part of a manifest. */
    Map<String, @Nullable Object> fields();

    /** The variance of one basis's value is below 3 for every state, where Alice adds none. */
    default double greatestVariance(int qubits) {
        return 3;
    }

    /** For the methods that count a kind of outcome: by how much one more of it changes the value of one copy. */
    default double worthOfOneShot() {
        return method() == Method.PAULI ? 2 : 0;
    }

    /** A method that has no parameters and no bias. */
    record Plain(Method method) implements Design {
        @Override
        public double bias(int qubits, double fidelity) {
            return 0;
        }

        @Override
        public BigInteger targetUses() {
            return BigInteger.ZERO;
        }

        @Override
        public Map<String, @Nullable Object> fields() {
            return Json.object();
        }
    }
}
