package dev.qfid.api;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * What it takes to be within ε of the fidelity, in all but a share δ of runs.
 *
 * @param theorem what the paper proves sufficient, with N bases in each of P groups
 * @param practical what suffices for the same method in practice
 * @param methods one for each: its plainest form that is feasible
 * @param variants the other forms of those methods, such as exact overlaps on blocks
 * @param choice the recommended one of all these
 * @param mitigate whether the sizes and prices are those of a run with mitigation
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
        List<String> notes,
        List<Choice> variants,
        Optional<Choice> choice,
        boolean mitigate) {
    public Plan {
        methods = List.copyOf(methods);
        notes = List.copyOf(notes);
        variants = List.copyOf(variants);
    }

    /** With no mitigation. */
    public Plan(
            int qubits,
            double epsilon,
            double delta,
            Qae theorem,
            Qae practical,
            List<Choice> methods,
            Method recommended,
            String reason,
            List<String> notes,
            List<Choice> variants,
            Optional<Choice> choice) {
        this(qubits, epsilon, delta, theorem, practical, methods, recommended, reason, notes, variants, choice, false);
    }

    /** With no variants. */
    public Plan(
            int qubits,
            double epsilon,
            double delta,
            Qae theorem,
            Qae practical,
            List<Choice> methods,
            Method recommended,
            String reason,
            List<String> notes) {
        this(
                qubits,
                epsilon,
                delta,
                theorem,
                practical,
                methods,
                recommended,
                reason,
                notes,
                List.of(),
                methods.stream().filter(row -> row.method() == recommended).findFirst());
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
     * @param dollars for the parties that run on a device, at list prices
     * @param circuits Bob's, with those of his calibration, or 0 if an obstacle left the method with no sizes
     * @param shots the least in each of them
     */
    public record Choice(
            Method method,
            long bases,
            BigInteger copies,
            Optional<BigInteger> targetUses,
            Optional<BigInteger> deepestTargetUses,
            String obstacle,
            OptionalLong deepestTwoQubitGates,
            OptionalDouble dollars,
            long circuits,
            int shots,
            OptionalInt blockSize,
            boolean controlVariate) {
        /** With one circuit of one shot for each basis, and no blocks. */
        public Choice(
                Method method,
                long bases,
                BigInteger copies,
                Optional<BigInteger> targetUses,
                Optional<BigInteger> deepestTargetUses,
                String obstacle,
                OptionalLong deepestTwoQubitGates,
                OptionalDouble dollars) {
            this(
                    method,
                    bases,
                    copies,
                    targetUses,
                    deepestTargetUses,
                    obstacle,
                    deepestTwoQubitGates,
                    dollars,
                    bases,
                    1,
                    OptionalInt.empty(),
                    false);
        }

        /** The flags of {@code qfid estimate} that choose this form of the method. */
        public String flags() {
            return "--method " + method
                    + (blockSize.isPresent() ? " --block-size " + blockSize.getAsInt() : "")
                    + (controlVariate && blockSize.isEmpty() ? " --control-variate" : "");
        }

        public boolean feasible() {
            return obstacle.isEmpty();
        }
    }
}
