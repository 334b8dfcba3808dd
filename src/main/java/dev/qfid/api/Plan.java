package dev.qfid.api;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * What it takes to be within ε of the fidelity, in all but a share δ of runs.
 *
 * @param theorem what the paper proves sufficient, with N bases in each of P groups
 * @param practical what suffices for the same method in practice
 */
public record Plan(
        int qubits,
        double epsilon,
        double delta,
        Qae theorem,
        Qae practical,
        List<Choice> methods,
        Method recommended,
        String reason,
        List<String> notes) {
    public Plan {
        methods = List.copyOf(methods);
        notes = List.copyOf(notes);
    }

    /** N, M, K and P, and their cost. */
    public record Qae(
            long bases, BigInteger iterations, int repeats, int groups, BigInteger copies, BigInteger targetUses) {}

    /**
     * One method at its practical size.
     *
     * @param targetUses absent, like the deepest circuit's, if the obstacle came before Alice could be sized
     * @param obstacle why it cannot be run, or "" if it can
     * @param deepestTwoQubitGates on the device, in a typical deepest circuit of either party
     * @param dollars for both parties on the device, at list prices
     */
    public record Choice(
            Method method,
            long bases,
            BigInteger copies,
            Optional<BigInteger> targetUses,
            Optional<BigInteger> deepestTargetUses,
            String obstacle,
            OptionalLong deepestTwoQubitGates,
            OptionalDouble dollars) {
        public boolean feasible() {
            return obstacle.isEmpty();
        }
    }
}
